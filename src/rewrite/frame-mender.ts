// This mender is a repair's second pass: it writes the output frame by frame, and logs what was done.

import { PROFILES, SAMPLE_RATES } from '../aac/config.js';
import { type Explanation, isSuspect } from '../diagnose/crc/explanation.js';
import { neighboursOf } from '../diagnose/crc/hypotheses.js';
import type { Diagnosis } from '../diagnose/diagnosis.js';
import { rootProblems } from '../diagnose/root-problems.js';
import { type Details, detailsOf } from '../diagnose/tally.js';
import type { ActionName, CrcVerdict, Fix, MendedFrame, MendRequest } from '../framings/mending.js';
import type { FindingCode } from '../items/finding-code.js';
import {
  type Frame,
  type Gap,
  hasProblem,
  type Item,
  isHabitCode,
  type ProblemCode,
  walksCleanly,
} from '../items/item.js';
import { bareUnits, needsNewHeader } from '../playout/bare-units.js';
import { type Concealer, isFillable } from '../playout/conceal/concealer.js';
import { framingOf } from '../read/formats.js';
import type { Emit } from './emitter.js';
import type { Mender } from './mender.js';
import type { RepairOptions } from './repair-options.js';
import type { Write } from './sink.js';
import type { RepairLog } from './summary.js';

/** Tags and gaps wait with the frame before them, unless there are more than this. */
const MAX_WAITING = 64;

/** A frame with no other problems than these and its stream's habits comes out as it is. */
const TOLERATED_PROBLEMS: readonly ProblemCode[] = ['padding', 'sbr-crc-mismatch', 'damaged-sbr'];

const HEADER_PROBLEMS: readonly ProblemCode[] = ['damaged-frame', 'wrong-frame-length'];

/** The reader has already dealt with these faults of an index, and the log says how. */
const INDEX_CURES: Readonly<Partial<Record<FindingCode, ActionName>>> = {
  'no-index': 'carved',
  'wrong-offsets': 'corrected',
  'damaged-box': 'corrected',
  'joined-files': 'corrected',
};

export class FrameMender implements Mender {
  frameCount = 0;
  readonly #diagnosis: Diagnosis;
  readonly #options: RepairOptions;
  readonly #log: RepairLog;
  readonly #write: Write;
  readonly #emit: Emit;
  readonly #concealer: Concealer;
  /** Where the header is known to be wrong, `--sample-rate` changes only the frames that declare that rate. */
  readonly #wrongRateIndex: number | undefined;
  #previous: Frame | undefined;
  /** The last hole that was filled lies before the frame of this number. */
  #filledAt: number | undefined;
  /** A frame waits for the next, which may hold its CRC. */
  #waiting: Item[] = [];

  /** `emit` takes the frames, and `write` all else. */
  constructor(
    diagnosis: Diagnosis,
    options: RepairOptions,
    log: RepairLog,
    write: Write,
    emit: Emit,
    concealer: Concealer,
  ) {
    const verdict = diagnosis.draft().context.verdict;
    this.#diagnosis = diagnosis;
    this.#options = options;
    this.#log = log;
    this.#write = write;
    this.#concealer = concealer;
    this.#emit = emit;
    this.#wrongRateIndex = verdict?.kind === 'wrong-sample-rate' ? verdict.declaredIndex : undefined;
  }

  add(item: Item): void {
    if (item.kind === 'event' && item.code === 'repeated-audio')
      this.#log.add({ code: item.code, action: 'removed' }, item, detailsOf(item));
    if (isPartOfRepeat(item)) {
      this.#log.bytesCut += item.length;
      return;
    }
    if (item.kind === 'frame') this.#mendWaiting(item);
    else if (this.#waiting.length > MAX_WAITING) this.#mendWaiting();
    this.#waiting.push(item);
  }

  flush(): void {
    this.#mendWaiting();
    this.#concealer.flush();
  }

  #mendWaiting(next?: Frame): void {
    for (const item of this.#waiting) {
      if (item.kind === 'frame') this.#mendFrame(item, next);
      this.#fillMissing(item, next);
      if (item.kind !== 'frame') this.#mendOther(item, next);
    }
    this.#waiting = [];
  }

  #mendFrame(frame: Frame, next: Frame | undefined): void {
    const explanation = isSuspect(frame)
      ? this.#diagnosis.crc.explain(frame, neighboursOf(this.#previous, next))
      : undefined;
    const { frames, fixes } = this.#fix(frame, explanation);
    const log = this.#log;
    this.#previous = frame;
    for (const bytes of frames) this.#keep(bytes, frame);
    if (frames.length) this.frameCount++;
    if (fixes.length === 0) return;
    const details =
      explanation?.cause === 'bit-error'
        ? { bit: explanation.bit, detail: `bit ${explanation.bit}, in ${explanation.field}` }
        : undefined;
    if (frames.length === 0) {
      this.#lose(frame, next, fixes, details);
      return;
    }
    log.bytesCut += Math.max(
      0,
      frames.reduce((rest, { length }) => rest - length, frame.length),
    );
    for (const fix of fixes) log.add(fix, frame, details);
    // A frame that only lost a CRC that nobody can explain is no better than it was.
    const isOnlyStripped =
      explanation?.cause === 'unexplained' && fixes.every(({ action }) => action === 'crc-stripped');
    const isChanged = frames.some(
      (bytes) => bytes.length !== frame.length || bytes.some((byte, at) => byte !== frame.bytes[at]),
    );
    if (isChanged && !isOnlyStripped) log.framesCorrected++;
  }

  #keep(bytes: Uint8Array, frame: Frame): void {
    if (!needsNewHeader(frame)) this.#pass(bytes, frame);
    else for (const unit of bareUnits(bytes, frame)) this.#pass(unit.bytes, unit);
  }

  #pass(bytes: Uint8Array, like: Frame): void {
    const context = framingOf(like).frameMending?.mendedContext ?? like.context;
    this.#concealer.keep({ bytes, context, index: like.index }, () => this.#emit(bytes, like));
  }

  #fix(frame: Frame, explanation: Explanation | undefined): MendedFrame<FindingCode> {
    const { edit, fixes: editFixes } = this.#editFor(frame);
    const unchanged = { frames: [frame.bytes], fixes: [] };
    if (
      editFixes.length === 0 &&
      frame.problems.every(({ code }) => TOLERATED_PROBLEMS.includes(code) || isHabitCode(code))
    )
      return unchanged;
    const { frameMending, mendedHeader } = framingOf(frame);
    const mended = frame.causedBy ? undefined : mendedHeader?.(frame);
    if (mended) {
      const codes = HEADER_PROBLEMS.filter((code) => hasProblem(frame, code));
      return { frames: [mended], fixes: codes.map((code) => ({ code, action: 'header-mended' })) };
    }
    if (frameMending && !frame.causedBy) {
      const crc = explanation && verdictOf(frame, explanation);
      const keepUnexplained = this.#options.keepUnexplained ?? false;
      const { frames, fixes } = frameMending.mend(frame, { crc, edit, keepUnexplained });
      return { frames, fixes: frames.length ? [...editFixes, ...fixes] : fixes };
    }
    if (hasProblem(frame, 'wrong-config') && !hasProblem(frame, 'damaged-frame'))
      return { ...unchanged, fixes: [{ code: 'wrong-config', action: 'header-mended' }] };
    if (walksCleanly(frame)) return unchanged;
    return { frames: [], fixes: [{ code: causeOf(frame) ?? 'damaged-frame', action: 'dropped' }] };
  }

  /** Returns the header values that the options change in this frame, and the findings that this cures. */
  #editFor({ config }: Frame): { edit: MendRequest['edit']; fixes: Fix<FindingCode>[] } {
    const { sampleRate, profile } = this.#options;
    const edit: MendRequest['edit'] = {};
    const fixes: Fix<FindingCode>[] = [];
    const declaresWrongRate =
      this.#wrongRateIndex === undefined || this.#wrongRateIndex === config.samplingFrequencyIndex;
    if (sampleRate && sampleRate !== config.sampleRate && declaresWrongRate) {
      edit.samplingFrequencyIndex = SAMPLE_RATES.indexOf(sampleRate);
      fixes.push({ code: 'wrong-sample-rate', action: 'header-mended' });
    }
    if (profile && PROFILES[profile] !== config.objectType) {
      edit.objectType = PROFILES[profile];
      fixes.push({ code: profile === 'lc' ? 'unused-profile' : 'damaged-frame', action: 'header-mended' });
    }
    return { edit, fixes };
  }

  #mendOther(item: Exclude<Item, Frame>, next: Frame | undefined): void {
    if (item.kind === 'group' || (item.kind === 'tag' && !this.#options.stripTags)) {
      this.#concealer.inTurn(() => this.#write(item.bytes));
      return;
    }
    const cure = INDEX_CURES[item.code];
    if (cure) this.#log.add({ code: item.code, action: cure }, item, detailsOf(item));
    // These events only mark a place, and hold no bytes of the audio.
    if (item.kind === 'event' && (item.length === 0 || item.code === 'table-crc-mismatch')) return;
    const like = this.#previous ?? next;
    // In a stream with no sync, what follows a fault is audio that is there and cannot be found.
    if (like && !framingOf(like).canResync && item.code === 'junk')
      this.#log.framesDropped += item.missing?.frames ?? 0;
    const isCutFrame = item.kind === 'gap' && item.code === 'truncated-frame' && item.causedBy !== 'capture-edge';
    if (isCutFrame) this.#log.framesDropped++;
    const loss = this.#filledAt === item.index ? 'concealed' : 'dropped';
    const code = (item.kind === 'gap' && causeOf(item)) || item.code;
    this.#log.cut(code, isCutFrame ? loss : 'removed', item, detailsOf(item));
  }

  #fillMissing(item: Item, next: Frame | undefined): void {
    const { missing } = item;
    if (!missing || !isFillable(missing)) return;
    const isCutFrame = item.kind === 'gap' && item.code === 'truncated-frame';
    const own = item.kind === 'frame' ? (causeOf(item) ?? 'damaged-frame') : (item.code ?? 'uncorrectable');
    const code = (isCutFrame && causeOf(item)) || own;
    if (!this.#conceal(code, missing.frames, (this.#previous ?? next)?.blockCount ?? 1)) return;
    this.#filledAt = item.index;
    // A cut frame is logged with its bytes.
    if (item.kind !== 'frame' && !isCutFrame) this.#log.add({ code, action: 'concealed' }, item, detailsOf(item));
  }

  /** Records the loss of a frame, and puts an estimate or a stand-in in its place if that is asked for. */
  #lose(frame: Frame, next: Frame | undefined, fixes: readonly Fix<FindingCode>[], details?: Details): void {
    const log = this.#log;
    const code = fixes[0]?.code ?? 'damaged-frame';
    const estimate = this.#concealer.estimate(frame, next);
    log.discard(1, frame.duration);
    if (estimate) {
      this.#keep(estimate.bytes, frame);
      log.addEstimate(code, frame, estimate.bit);
      return;
    }
    log.bytesCut += frame.length;
    const action = this.#conceal(code, 1, frame.blockCount) ? 'concealed' : 'dropped';
    for (const fix of fixes) log.add({ code: fix.code, action }, frame, details);
  }

  /** Fills a hole of so many frames of `blockCount` blocks each, and says whether it can. */
  #conceal(code: FindingCode, frames: number, blockCount: number): boolean {
    return this.#concealer.conceal({
      frames,
      fill: ({ block, kind }, model) => {
        this.#emit(framingOf(model).standIn?.(model, block, blockCount) ?? block, model);
        this.#log.addStandIn(code, kind);
      },
    });
  }
}

/** What was cut just before a repeat goes with it, and is no loss, since it comes again whole. */
function isPartOfRepeat(item: Item): boolean {
  return item.kind === 'frame' ? item.isRepeat === true : item.kind === 'gap' && item.causedBy === 'repeated-audio';
}

function verdictOf(frame: Frame, explanation: Explanation): CrcVerdict {
  if (explanation.cause === 'unexplained') return { kind: 'unexplained' };
  if (explanation.cause !== 'bit-error')
    return { kind: 'writer-fault', vouches: !('vouched' in explanation) || explanation.vouched };
  return {
    kind: 'flipped-bit',
    bit: explanation.bit,
    code: rootProblems(frame, explanation)[0]?.code ?? 'crc-mismatch',
  };
}

function causeOf({ causedBy }: Frame | Gap): FindingCode | undefined {
  return causedBy === 'capture-edge' ? undefined : causedBy;
}
