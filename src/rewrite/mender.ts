// Repair's second reading: folds the items into the output and the account of what was done.

import { PROFILES, SAMPLE_RATES } from '../aac/config.js';
import { type Explanation, isSuspect } from '../diagnose/crc/explanation.js';
import { neighboursOf } from '../diagnose/crc/hypotheses.js';
import type { Diagnosis } from '../diagnose/diagnosis.js';
import type { FindingCode } from '../diagnose/report.js';
import { detailsOf } from '../diagnose/tally.js';
import { isAdts } from '../stream/adts/frame.js';
import { type Frame, type Gap, type Item, type ProblemCode, walksSoundly } from '../stream/items.js';
import { Concealer, type Emit } from './concealer.js';
import type { Fold } from './fold.js';
import { type Edit, type Mended, mendAdts } from './mend-adts.js';
import type { RepairOptions } from './repair-options.js';
import type { Write } from './sink.js';
import type { Ledger } from './summary.js';

/** Tags and gaps wait with the frame before them, unless there are more than this. */
const MAX_WAITING = 64;

/** A frame with no other problems than these comes out as it is. */
const KEPT: readonly ProblemCode[] = ['padding', 'sbr-crc-mismatch', 'damaged-sbr'];

export class Mender implements Fold {
  frameCount = 0;
  readonly #diagnosis: Diagnosis;
  readonly #options: RepairOptions;
  readonly #ledger: Ledger;
  readonly #write: Write;
  readonly #concealer: Concealer;
  /** Where the header is known to be wrong, `--sample-rate` changes only the frames that declare that rate. */
  readonly #wrongIndex: number | undefined;
  #previous: Frame | undefined;
  /** A frame waits for the next, which may hold its CRC. */
  #waiting: Item[] = [];

  /** `emit` takes the frames, and `write` all else. */
  constructor(diagnosis: Diagnosis, options: RepairOptions, ledger: Ledger, write: Write, emit: Emit) {
    const verdict = diagnosis.payloads.verdict();
    this.#diagnosis = diagnosis;
    this.#options = options;
    this.#ledger = ledger;
    this.#write = write;
    this.#concealer = new Concealer(emit);
    this.#wrongIndex = verdict?.kind === 'wrong-sample-rate' ? verdict.declaredIndex : undefined;
  }

  add(item: Item): void {
    if (item.kind === 'frame') this.flush(item);
    else if (this.#waiting.length > MAX_WAITING) this.flush();
    this.#waiting.push(item);
  }

  flush(next?: Frame): void {
    for (const item of this.#waiting) {
      if (item.kind === 'frame') this.#mendFrame(item, next);
      else this.#mendOther(item, next);
    }
    this.#waiting = [];
  }

  #mendFrame(frame: Frame, next: Frame | undefined): void {
    const explanation = isSuspect(frame)
      ? this.#diagnosis.crc.explain(frame, neighboursOf(this.#previous, next))
      : undefined;
    const { frames, cures } = this.#cure(frame, explanation);
    const ledger = this.#ledger;
    this.#previous = frame;
    for (const bytes of frames) this.#concealer.keep(bytes, frame);
    if (frames.length) this.frameCount++;
    if (cures.length === 0) return;
    ledger.bytesCut += Math.max(
      0,
      frames.reduce((rest, { length }) => rest - length, frame.length),
    );
    const details =
      explanation?.cause === 'bit-error'
        ? { bit: explanation.bit, detail: `bit ${explanation.bit}, in ${explanation.field}` }
        : undefined;
    for (const cure of cures)
      ledger.add(
        frames.length ? cure : { ...cure, deed: this.#lose(frame.blockCount, frame.duration) },
        frame,
        details,
      );
    if (frames.length) ledger.framesCorrected++;
  }

  #cure(frame: Frame, explanation: Explanation | undefined): Mended {
    const edits = this.#editsFor(frame);
    if (edits.length === 0 && frame.problems.every(({ code }) => KEPT.includes(code)))
      return { frames: [frame.bytes], cures: [] };
    if (isAdts(frame) && !frame.causedBy)
      return mendAdts(frame, explanation, edits, this.#options.keepUnexplained ?? false);
    if (walksSoundly(frame)) return { frames: [frame.bytes], cures: [] };
    return { frames: [], cures: [{ code: causeOf(frame) ?? 'damaged-frame', deed: 'dropped' }] };
  }

  #editsFor({ config }: Frame): Edit[] {
    const { sampleRate, profile } = this.#options;
    const edits: Edit[] = [];
    if (
      sampleRate &&
      sampleRate !== config.sampleRate &&
      config.samplingFrequencyIndex === (this.#wrongIndex ?? config.samplingFrequencyIndex)
    ) {
      const cure = { code: 'wrong-sample-rate', deed: 'header-mended' } as const;
      edits.push({ field: 'sampling_frequency_index', value: SAMPLE_RATES.indexOf(sampleRate), cure });
    }
    if (profile && PROFILES[profile] !== config.objectType) {
      const cure = { code: profile === 'lc' ? 'unused-profile' : 'damaged-frame', deed: 'header-mended' } as const;
      edits.push({ field: 'profile', value: PROFILES[profile] - 1, cure });
    }
    return edits;
  }

  #mendOther(item: Exclude<Item, Frame>, next: Frame | undefined): void {
    if (item.kind === 'structure' || (item.kind === 'tag' && !this.#options.stripTags)) {
      this.#write(item.bytes);
      return;
    }
    // These mark a place, and are no bytes of the audio.
    if (item.kind === 'note' && (item.length === 0 || item.code === 'table-crc-mismatch')) return;
    const like = this.#previous ?? next;
    // In a stream with no sync, what follows a fault is audio that cannot be found. Its frames are estimated.
    const isUnsynced = like?.context.format === 'adif' || like?.context.format === 'raw';
    if (like && isUnsynced && item.code === 'junk') {
      const frames = Math.round((item.length * (like.index + 1)) / (like.offset + like.length));
      this.#ledger.framesDropped += frames;
      this.#ledger.secondsLost += frames * like.duration;
    }
    const isLoss = item.kind === 'gap' && item.code === 'truncated-frame' && item.causedBy !== 'capture-edge';
    const deed = isLoss ? this.#lose(like?.blockCount ?? 1, like?.duration ?? 0) : 'removed';
    this.#ledger.cut((item.kind === 'gap' && causeOf(item)) || item.code, deed, item, detailsOf(item));
  }

  #lose(blocks: number, seconds: number): 'concealed' | 'dropped' {
    this.#ledger.framesDropped++;
    this.#ledger.secondsLost += seconds;
    return this.#options.conceal && this.#concealer.conceal(blocks) ? 'concealed' : 'dropped';
  }
}

function causeOf({ causedBy }: Frame | Gap): FindingCode | undefined {
  return causedBy === 'capture-edge' ? undefined : causedBy;
}
