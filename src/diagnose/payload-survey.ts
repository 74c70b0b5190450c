// This file finds two faults that no single frame can prove: a header that is wrong throughout, and encryption.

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
/** This share of the sample must parse under another header, or this share of the frames must fail for encryption. */
const MIN_SHARE = 0.8;
const MIN_FRAMES = 4;
/** SAMPLE-AES leaves the start of a frame in the clear, and up to 15 bytes at its end. */
const CLEAR_BYTES = 48;
/** This many frames in a row do not parse beyond their clear bytes by chance. */
const CLEAR_RUN = 3;
/** A payload starts at one of these bytes behind one or two ADTS headers, each with or without a CRC. */
const PAYLOAD_OFFSETS = [7, 9, 14, 16, 18];
const BYTE_VALUES = 256;

/** An unreadable payload also causes these findings, so the verdict replaces them. */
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
  /**
   * This counts the frames that parse and would not if the stream were encrypted. Silent frames parse under any fault,
   * so they are left out.
   */
  #clearFrames = 0;
  #last: { sampleSize: number; wrongHeader: PayloadVerdict | undefined; looksEncrypted: boolean } | undefined;
  #run = 0;
  #longestRun = 0;

  add(frame: Frame): void {
    // Only ADTS repeats its configuration in every header, and only ADTS is encrypted frame by frame.
    if (!isAdts(frame)) return;
    if (hasProblem(frame, 'damaged-frame') && frame.context.streamSignature === undefined) {
      if (this.#damaged++ < SAMPLE_FRAMES) this.#sample.push({ ...frame, bytes: copyOf(frame.bytes) });
      this.#run = 0;
    } else if ((frame.blocks?.[0]?.elements[0]?.end ?? 8 * frame.length) > 8 * CLEAR_BYTES) {
      this.#clearFrames++;
      this.#longestRun = Math.max(this.#longestRun, ++this.#run);
    }
  }

  verdict(): PayloadVerdict | undefined {
    const [damaged, sample] = [this.#damaged, this.#sample];
    if (damaged === 0 || (damaged < MIN_FRAMES && this.#clearFrames > 0)) return undefined;
    if (this.#last?.sampleSize !== sample.length)
      this.#last = {
        sampleSize: sample.length,
        wrongHeader: wrongHeaderVerdict(sample),
        looksEncrypted: looksRandom(sample) && !parsesAtAnotherOffset(sample),
      };
    const failsThroughout =
      damaged >= MIN_FRAMES && damaged >= MIN_SHARE * (damaged + this.#clearFrames) && this.#longestRun < CLEAR_RUN;
    const isEncrypted = this.isDeclaredEncrypted || (failsThroughout && this.#last.looksEncrypted);
    return this.#last.wrongHeader ?? (isEncrypted ? { kind: 'encrypted' } : undefined);
  }
}

/** Ciphertext takes on most byte values, and payloads that were zeroed or filled do not. */
function looksRandom(sample: readonly Frame[]): boolean {
  const payloads = concat(sample.map(({ bytes }) => bytes.subarray(HEADER_BYTES + CRC_BYTES)));
  return new Set(payloads).size > Math.min(payloads.length, BYTE_VALUES) / 2;
}

/**
 * Says whether the payloads parse at some sample rate from another byte, as they do behind a misplaced CRC field or a
 * second header.
 */
function parsesAtAnotherOffset(sample: readonly Frame[]): boolean {
  const few = sample.slice(-MIN_FRAMES);
  return PAYLOAD_OFFSETS.some((start) =>
    SAMPLE_RATES.some((_, index) =>
      few.every(({ bytes }) => {
        const bits = new BitReader(bytes.subarray(start));
        return !rawDataBlock(bits, plainConfig(AAC_LC, index, 0)).fault && bits.remaining === 0;
      }),
    ),
  );
}

function wrongHeaderVerdict(sample: readonly Frame[]): PayloadVerdict | undefined {
  const config = sample[0]?.config;
  if (!config) return undefined;
  const fits = (objectType: number, index: number): boolean =>
    sample.filter((frame) => walksAs(frame, plainConfig(objectType, index, 0))).length >= MIN_SHARE * sample.length;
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
