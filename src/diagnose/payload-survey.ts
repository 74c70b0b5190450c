// Verdicts on a stream, which no single frame can bear out: its header is wrong throughout, or it is encrypted.

import { AAC_LC, type AudioConfig, PROFILES, type Profile, plainConfig, SAMPLE_RATES } from '../aac/config.js';
import { rawDataBlock } from '../aac/syntax/raw-data-block.js';
import { BitReader } from '../bits/bit-reader.js';
import { concat, copyOf } from '../bits/bytes.js';
import { isAdts, parseAdtsFrame } from '../framings/adts/frame.js';
import { CRC_BYTES, HEADER_BYTES, setField } from '../framings/adts/header.js';
import { type Frame, type FrameContent, hasProblem, walksCleanly } from '../items/item.js';
import type { FindingCode } from './report.js';
import type { Tally } from './tally.js';

export type PayloadVerdict =
  | { kind: 'encrypted' }
  | { kind: 'wrong-sample-rate'; declaredIndex: number; sampleRates: number[] }
  | { kind: 'wrong-profile'; profile: Profile };

const SAMPLE_FRAMES = 32;
/** Of the sample that must parse another way; of the frames that must fail, for encryption. */
const MOST = 0.8;
const MIN_FRAMES = 4;
/** SAMPLE-AES leaves the start of a frame in the clear, and up to 15 bytes at its end. */
const CLEAR_BYTES = 48;
/** This many such frames in a row do not walk by chance. */
const CLEAR_RUN = 3;

/** What else an unreadable payload makes a frame seem to have. */
const SYMPTOMS: readonly FindingCode[] = [
  'damaged-frame',
  'crc-mismatch',
  'sbr-crc-mismatch',
  'damaged-sbr',
  'wrong-channel-config',
  'merged-frames',
  'padding',
  'config-change',
];

export class PayloadSurvey {
  isDeclaredEncrypted = false;
  readonly #sample: Frame[] = [];
  #damaged = 0;
  /** Frames that walk, and would not if the stream were encrypted. Silent frames walk under any fault. */
  #witnesses = 0;
  #last: { damaged: number; others: PayloadVerdict | undefined; isCipher: boolean } | undefined;
  #run = 0;
  #longestRun = 0;

  add(frame: Frame): void {
    // Only ADTS repeats its claims in every header, and only ADTS is encrypted frame by frame.
    if (!isAdts(frame)) return;
    if (hasProblem(frame, 'damaged-frame') && frame.context.streamSignature === undefined) {
      if (this.#damaged++ < SAMPLE_FRAMES) this.#sample.push({ ...frame, bytes: copyOf(frame.bytes) });
      this.#run = 0;
    } else if ((frame.blocks?.[0]?.elements[0]?.end ?? 8 * frame.length) > 8 * CLEAR_BYTES) {
      this.#witnesses++;
      this.#longestRun = Math.max(this.#longestRun, ++this.#run);
    }
  }

  verdict(): PayloadVerdict | undefined {
    const [damaged, sample] = [this.#damaged, this.#sample];
    if (damaged === 0 || (damaged < MIN_FRAMES && this.#witnesses > 0)) return undefined;
    if (this.#last?.damaged !== sample.length)
      this.#last = {
        damaged: sample.length,
        others: otherHeader(sample),
        isCipher: looksRandom(sample) && !isReadableSomehow(sample),
      };
    const failsThroughout =
      damaged >= MIN_FRAMES && damaged >= MOST * (damaged + this.#witnesses) && this.#longestRun < CLEAR_RUN;
    const isEncrypted = this.isDeclaredEncrypted || (failsThroughout && this.#last.isCipher);
    return this.#last.others ?? (isEncrypted ? { kind: 'encrypted' } : undefined);
  }
}

/** Ciphertext takes on most byte values, and payloads that were zeroed or filled do not. */
function looksRandom(sample: readonly Frame[]): boolean {
  const payloads = concat(sample.map(({ bytes }) => bytes.subarray(HEADER_BYTES + CRC_BYTES)));
  return new Set(payloads).size > Math.min(payloads.length, 256) / 2;
}

/** Whether the payloads walk at some rate from another byte, as they do behind a misplaced CRC field or a second header. */
function isReadableSomehow(sample: readonly Frame[]): boolean {
  const few = sample.slice(-MIN_FRAMES);
  return [7, 9, 14, 16, 18].some((start) =>
    SAMPLE_RATES.some((_, index) =>
      few.every(({ bytes }) => {
        const bits = new BitReader(bytes.subarray(start));
        return !rawDataBlock(bits, plainConfig(AAC_LC, index, 0)).fault && bits.remaining === 0;
      }),
    ),
  );
}

function otherHeader(sample: readonly Frame[]): PayloadVerdict | undefined {
  const config = sample[0]?.config;
  if (!config) return undefined;
  const fits = (objectType: number, index: number): boolean =>
    sample.filter((frame) => walksAs(frame, plainConfig(objectType, index, 0))).length >= MOST * sample.length;
  const declaredIndex = config.samplingFrequencyIndex;
  const sampleRates = SAMPLE_RATES.filter((_, index) => index !== declaredIndex && fits(config.objectType, index));
  if (sampleRates.length) return { kind: 'wrong-sample-rate', declaredIndex, sampleRates };
  const profile = (Object.keys(PROFILES) as Profile[]).find(
    (name) => PROFILES[name] !== config.objectType && fits(PROFILES[name], declaredIndex),
  );
  return profile && { kind: 'wrong-profile', profile };
}

function walksAs(frame: FrameContent, { objectType, samplingFrequencyIndex }: AudioConfig): boolean {
  const bytes = copyOf(frame.bytes);
  setField(bytes, 'profile', objectType - 1);
  setField(bytes, 'sampling_frequency_index', samplingFrequencyIndex);
  return walksCleanly(parseAdtsFrame(bytes, frame.context));
}

export function replaceSymptoms(tallies: Map<FindingCode, Tally>, verdict: PayloadVerdict | undefined): void {
  const damaged = tallies.get('damaged-frame');
  if (!verdict || verdict.kind === 'wrong-profile' || !damaged) return;
  for (const code of SYMPTOMS) tallies.delete(code);
  const locations = damaged.locations.map(({ frame, offset, length, time }) => ({ frame, offset, length, time }));
  tallies.set(verdict.kind, { ...damaged, locations });
}
