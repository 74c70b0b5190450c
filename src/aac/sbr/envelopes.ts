// This file reads sbr_dtdf, sbr_envelope and sbr_noise, which hold the energies and noise floors of one channel.
import type { BitReader } from '../../bits/bit-reader.js';
import { HuffmanDecoder } from '../../bits/huffman.js';
import { SBR_CODEBOOKS } from '../tables/sbr-codebooks.js';
import type { Grid } from './sbr-grid.js';
import type { SbrHeader } from './state.js';

export interface Channel {
  grid: Grid;
  /** The second channel of a coupled pair holds the balance, and every other a level. */
  isBalance: boolean;
  /** Bit n is set if envelope n, or noise floor n, is coded along time. */
  envelopesInTime: number;
  noiseInTime: number;
}

type BookName = keyof typeof SBR_CODEBOOKS;
type Coding = readonly [startField: string, startBits: number, time: BookName, frequency: BookName];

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

const DIRECTIONS = ['along frequency', 'along time'];
const decoders = new Map<BookName, HuffmanDecoder>();

export function sbrDtdf(bits: BitReader, grid: Grid, isBalance: boolean): Channel {
  let [envelopesInTime, noiseInTime] = [0, 0];
  bits.open('sbr_dtdf');
  for (let index = 0; index < grid.envelopes; index++)
    envelopesInTime |= bits.field('bs_df_env', 1, DIRECTIONS) << index;
  for (let index = 0; index < grid.noiseFloors; index++)
    noiseInTime |= bits.field('bs_df_noise', 1, DIRECTIONS) << index;
  bits.close();
  return { grid, isBalance, envelopesInTime, noiseInTime };
}

export function sbrEnvelope(bits: BitReader, header: SbrHeader, { grid, isBalance, envelopesInTime }: Channel): void {
  const isCoarse = header.ampRes === 1 && !grid.isSingleFixed;
  const coding = isBalance ? (isCoarse ? COARSE_BALANCE : FINE_BALANCE) : isCoarse ? COARSE_LEVEL : FINE_LEVEL;
  bits.open('sbr_envelope');
  for (let index = 0; index < grid.envelopes; index++) {
    const bands = (grid.highResolution >> index) & 1 ? header.highBands : header.lowBands;
    differences(bits, 'bs_data_env', coding, bands, (envelopesInTime >> index) & 1);
  }
  bits.close();
}

export function sbrNoise(bits: BitReader, header: SbrHeader, { grid, isBalance, noiseInTime }: Channel): void {
  bits.open('sbr_noise');
  for (let index = 0; index < grid.noiseFloors; index++) {
    differences(
      bits,
      'bs_data_noise',
      isBalance ? NOISE_BALANCE : NOISE_LEVEL,
      header.noiseBands,
      (noiseInTime >> index) & 1,
    );
  }
  bits.close();
}

function differences(bits: BitReader, name: string, coding: Coding, bands: number, inTime: number): void {
  if (!inTime) bits.field(coding[0], coding[1]);
  const start = bits.position;
  decoderOf(inTime ? coding[2] : coding[3]).skip(bits, inTime ? bands : bands - 1);
  bits.span(name, start);
}

/** Returns the decoder of a codebook. It is built on first use, since most streams have no SBR. */
function decoderOf(name: BookName): HuffmanDecoder {
  let decoder = decoders.get(name);
  if (!decoder) {
    decoder = new HuffmanDecoder(SBR_CODEBOOKS[name]);
    decoders.set(name, decoder);
  }
  return decoder;
}
