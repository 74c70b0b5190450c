// This file finds the faults that no single frame can prove: payloads that are not what their headers say, and encryption.

import { concat, copyOf } from '../../bits/bytes.js';
import { isAdts } from '../../framings/adts/frame.js';
import { CRC_BYTES, HEADER_BYTES } from '../../framings/adts/header.js';
import { hasWrongConfig } from '../../framings/config-claims.js';
import type { FindingCode } from '../../items/finding-code.js';
import { type Frame, hasProblem } from '../../items/item.js';
import type { Check } from '../check.js';
import { type PayloadVerdict, triedVerdict } from '../payload-tries.js';
import { showsSampleAes } from '../sample-aes.js';
import type { Tally } from '../tally.js';

const SAMPLE_FRAMES = 32;
/** This share of the frames must fail for the payloads to count as unreadable or encrypted. */
const MIN_SHARE = 0.8;
const MIN_FRAMES = 4;
/** SAMPLE-AES leaves the start of a frame in the clear, and up to 15 bytes at its end. */
const CLEAR_BYTES = 48;
/** This many frames in a row do not parse beyond their clear bytes by chance. */
const CLEAR_RUN = 3;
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
  'trailing-bytes',
  'unusual-elements',
  'encoder-habit',
  'config-change',
];

export function checkPayloads(): Check {
  const survey = new PayloadSurvey();
  return {
    addFrame(frame) {
      if (!frame.causedBy) survey.add(frame);
    },
    addOther(item) {
      if (item.kind === 'tag' && item.fields.sampleAes) survey.isDeclaredEncrypted = true;
    },
    report({ tallies, context }) {
      context.verdict = survey.verdict();
      replaceSymptoms(tallies, context.verdict);
    },
  };
}

class PayloadSurvey {
  isDeclaredEncrypted = false;
  readonly #sample: Frame[] = [];

  #frames = 0;
  #damaged = 0;
  /**
   * This counts the frames that parse and would not if the stream were encrypted. Silent frames parse under any fault,
   * so they are left out.
   */
  #clearFrames = 0;
  #last: { sampleSize: number; verdict: PayloadVerdict | undefined } | undefined;
  #run = 0;
  #longestRun = 0;

  add(frame: Frame): void {
    if (hasWrongConfig(frame)) this.#clearFrames++;
    // Only ADTS repeats its configuration in every header, and only ADTS is encrypted frame by frame.
    if (!isAdts(frame) || frame.context.trueConfig) return;
    this.#frames++;
    if (hasProblem(frame, 'damaged-frame') && frame.context.streamSignature === undefined) {
      if (this.#damaged++ < SAMPLE_FRAMES) this.#sample.push({ ...frame, bytes: copyOf(frame.bytes) });

      this.#run = 0;
    } else if ((frame.blocks?.[0]?.elements[0]?.end ?? 8 * frame.length) > 8 * CLEAR_BYTES) {
      this.#clearFrames++;
      this.#longestRun = Math.max(this.#longestRun, ++this.#run);
    }
  }

  verdict(): PayloadVerdict | undefined {
    const damaged = this.#damaged;
    if (damaged === 0 || (damaged < MIN_FRAMES && this.#clearFrames > 0)) return undefined;
    if (this.isDeclaredEncrypted) return { kind: 'encrypted' };
    const verdict = this.#sampleVerdict();
    // Bytes around the blocks would be there in the silent frames too.
    if (verdict && 'clue' in verdict && damaged < MIN_SHARE * this.#frames) return undefined;
    const failsThroughout =
      damaged >= MIN_FRAMES && damaged >= MIN_SHARE * (damaged + this.#clearFrames) && this.#longestRun < CLEAR_RUN;
    return failsThroughout ? verdict : undefined;
  }

  #sampleVerdict(): PayloadVerdict | undefined {
    const sample = this.#sample;
    if (this.#last?.sampleSize !== sample.length)
      this.#last = { sampleSize: sample.length, verdict: verdictOn(sample) };
    return this.#last.verdict;
  }
}

function verdictOn(sample: readonly Frame[]): PayloadVerdict | undefined {
  const tried = triedVerdict(sample);
  if (tried || !looksRandom(sample)) return tried;
  return { kind: showsSampleAes(sample) ? 'encrypted' : 'unreadable-payload' };
}

/** Coded or encrypted data takes on most byte values, and payloads that were zeroed or filled do not. */
function looksRandom(sample: readonly Frame[]): boolean {
  const payloads = concat(sample.map(({ bytes }) => bytes.subarray(HEADER_BYTES + CRC_BYTES)));
  return new Set(payloads).size > Math.min(payloads.length, BYTE_VALUES) / 2;
}

function replaceSymptoms(tallies: Map<FindingCode, Tally>, verdict: PayloadVerdict | undefined): void {
  const damaged = tallies.get('damaged-frame');
  if (!verdict || !damaged) return;
  for (const code of SYMPTOMS) tallies.delete(code);
  const locations = damaged.locations.map(({ frame, offset, length, time }) => ({ frame, offset, length, time }));
  tallies.set(verdict.kind, { ...damaged, locations });
}
