// This file reads sbr_dtdf, sbr_envelope and sbr_noise, which hold the energies and noise floors of one channel.
import type { BitReader } from '../../bits/bit-reader.js';
import { SBR_CODEBOOKS } from '../tables/sbr-codebooks.js';
import { DIRECTIONS, decoderOf, differenceNodes, readDifferences } from './differences.js';
import type { SbrHeader } from './state.js';
import type { Grid, SbrValues } from './values.js';

export interface Channel {
  grid: Grid;
  /** This is 1 for the second channel of a pair. */
  index: 0 | 1;
  /** The second channel of a coupled pair holds the balance, and every other a level. */
  isBalance: boolean;
  /** Bit n is set if envelope n, or noise floor n, is coded along time. */
  envelopesInTime: number;
  noiseInTime: number;
}

type BookName = keyof typeof SBR_CODEBOOKS;
export type Coding = readonly [startField: string, startBits: number, time: BookName, frequency: BookName];

const FINE_LEVEL: Coding = ['bs_env_start_value_level', 7, 't_huffman_env_1_5dB', 'f_huffman_env_1_5dB'];
const COARSE_LEVEL: Coding = ['bs_env_start_value_level', 6, 't_huffman_env_3_0dB', 'f_huffman_env_3_0dB'];
const FINE_BALANCE: Coding = ['bs_env_start_value_balance', 6, 't_huffman_env_bal_1_5dB', 'f_huffman_env_bal_1_5dB'];
const COARSE_BALANCE: Coding = ['bs_env_start_value_balance', 5, 't_huffman_env_bal_3_0dB', 'f_huffman_env_bal_3_0dB'];
const NOISE_LEVEL: Coding = ['bs_noise_start_value_level', 5, 't_huffman_noise_3_0dB', 'f_huffman_env_3_0dB'];
const NOISE_BALANCE: Coding = [
  'bs_noise_start_value_balance',
  5,
  't_huffman_noise_bal_3_0dB',
  'f_huffman_env_bal_3_0dB',
];

export function sbrDtdf(bits: BitReader, grid: Grid, channel: 0 | 1, isBalance: boolean): Channel {
  let [envelopesInTime, noiseInTime] = [0, 0];
  bits.open('sbr_dtdf');
  for (let index = 0; index < grid.envelopes; index++)
    envelopesInTime |= bits.field('bs_df_env', 1, DIRECTIONS) << index;
  for (let index = 0; index < grid.noiseFloors; index++)
    noiseInTime |= bits.field('bs_df_noise', 1, DIRECTIONS) << index;
  bits.close();
  return { grid, index: channel, isBalance, envelopesInTime, noiseInTime };
}

export function envelopeCoding(isCoarse: boolean, isBalance: boolean): Coding {
  return isBalance ? (isCoarse ? COARSE_BALANCE : FINE_BALANCE) : isCoarse ? COARSE_LEVEL : FINE_LEVEL;
}

export function noiseCoding(isBalance: boolean): Coding {
  return isBalance ? NOISE_BALANCE : NOISE_LEVEL;
}

export function sbrEnvelope(bits: BitReader, header: SbrHeader, channel: Channel, values?: SbrValues): void {
  const { grid, isBalance, envelopesInTime } = channel;
  const isCoarse = (grid.ampRes ?? header.ampRes) === 1;
  const coding = envelopeCoding(isCoarse, isBalance);
  bits.open('sbr_envelope');
  for (let index = 0; index < grid.envelopes; index++) {
    const bands = (grid.highResolution >> index) & 1 ? header.highBands : header.lowBands;
    const inTime = ((envelopesInTime >> index) & 1) === 1;
    const coded: number[] | undefined = values && [];
    differences(bits, 'bs_data_env', coding, bands, inTime, coded);
    if (coded) values?.vectors.push({ parameter: `envelope ${channel.index}`, inTime, isCoarse, differences: coded });
  }
  bits.close();
}

export function sbrNoise(bits: BitReader, header: SbrHeader, channel: Channel, values?: SbrValues): void {
  const { grid, isBalance, noiseInTime } = channel;
  bits.open('sbr_noise');
  for (let index = 0; index < grid.noiseFloors; index++) {
    const inTime = ((noiseInTime >> index) & 1) === 1;
    const coded: number[] | undefined = values && [];
    differences(bits, 'bs_data_noise', noiseCoding(isBalance), header.noiseBands, inTime, coded);
    if (coded) values?.vectors.push({ parameter: `noise ${channel.index}`, inTime, differences: coded });
  }
  bits.close();
}

/** Steps over the differences, or adds them to `coded` if that is given. */
function differences(
  bits: BitReader,
  name: string,
  coding: Coding,
  bands: number,
  inTime: boolean,
  coded?: number[],
): void {
  if (!inTime) {
    const first = bits.field(coding[0], coding[1]);
    coded?.push(first);
  }
  const start = bits.position;
  const book = SBR_CODEBOOKS[inTime ? coding[2] : coding[3]];
  const count = inTime ? bands : bands - 1;
  if (coded) coded.push(...readDifferences(bits, book, count));
  else decoderOf(book).skip(bits, count);
  if (bits.tree) bits.group(name, start, differenceNodes(bits, book, start));
}
