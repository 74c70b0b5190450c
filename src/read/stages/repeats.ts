// This file finds audio that is there twice because it was fetched twice. Equal frames alone may be a loop or silence,
// so a repeat starts only after a cut or with the clock set back, and leads up to where the stream had got to.

import { type Frame, hasProblem, type Item } from '../../items/item.js';
import { isHole } from '../../items/transport-event.js';
import { count } from '../../text/words.js';
import { elapsed } from './clock-steps.js';
import { FrameHistory, frameHash } from './frame-history.js';

/** At most this many faulty items wait for the next intact frame, which may show that they start a repeat. */
const MAX_FAULTS = 64;
/** A run that matches for this many frames is believed before its end is seen. */
const MAX_WAITING = 2048;
const MAX_CANDIDATES = 256;
/** Encoders code silence in fewer ways than this. */
const FORMS_OF_SILENCE = 8;
/** A steady tone may give the same frame twice in a row, so junk alone needs a run of this many to prove a repeat. */
const MIN_RUN_AFTER_JUNK = 3;
/** A silent 5.1 frame has this many bytes with its header and CRC. */
const MAX_SILENT_BYTES = 30;

/** A run is a series of frames that equal earlier ones. */
interface Run {
  /** The earlier frames may start at any of these positions in the history. */
  starts: number[];
  frames: number;
  /** This many of the frames have occurred only once before, and the set holds the hashes of the others. */
  unique: number;
  common: Set<number>;
  isClockSetBack: boolean;
  isAfterJunkAlone: boolean;
  isReported: boolean;
}

export class RepeatFinder {
  readonly #emit: (item: Item) => void;
  readonly #history = new FrameHistory();
  #waiting: Item[] = [];
  #run: Run | undefined;
  /** The next frame that is no repeat should have this timestamp. */
  #expected: number | undefined;

  #isInBrokenGroup = false;
  readonly #doubted = new WeakSet<Item>();
  /** A joint that falls in SBR data leaves a frame that still walks. */
  readonly #isIntact = (item: Item): item is Frame & { causedBy?: undefined } =>
    item.kind === 'frame' &&
    !hasProblem(item, 'damaged-frame') &&
    !hasProblem(item, 'damaged-sbr') &&
    !this.#doubted.has(item);

  constructor(emit: (item: Item) => void) {
    this.#emit = emit;
  }

  add(item: Item): void {
    // A playlist may well play the same clip again after a discontinuity, or after a segment that is missing.
    if (item.kind === 'event' && (item.code === 'discontinuity' || item.code === 'missing-segment')) {
      this.flush();
      this.#expected = undefined;
      this.#emit(item);
      return;
    }
    if (item.kind === 'group') this.#isInBrokenGroup = item.correction?.isWhole === false;
    // A group is left out whole or not at all, so no run may end among the frames of a broken one.
    if (item.kind === 'frame' && this.#isInBrokenGroup) this.#doubted.add(item);
    if (this.#isIntact(item)) this.#addFrame(item);
    else if (this.#waiting.length === 0 && item.kind !== 'frame' && !isCut(item)) this.#emit(item);
    else if (this.#waiting.push(item) > MAX_FAULTS + (this.#run?.frames ?? 0) * 2) this.flush();
  }

  flush(): void {
    this.#endRun(true);
    this.#pass(this.#waiting.length);
  }

  #addFrame(frame: Frame): void {
    if (this.#run && this.#extend(this.#run, frame)) return;
    const lag = this.#lagOf(frame);
    this.#endRun(lag !== undefined && Math.abs(lag) < frame.duration / 2);
    this.#run = this.#startRun(frame);
    if (this.#run && this.#extend(this.#run, frame)) return;
    this.#endRun(false);
    this.#pass(this.#waiting.length);
    this.#passItem(frame);
  }

  #startRun(frame: Frame): Run | undefined {
    const isSetBack = (this.#lagOf(frame) ?? 0) > frame.duration / 2;
    if (!isSetBack && !this.#waiting.some(isCut)) return undefined;
    const isAfterJunkAlone = !isSetBack && !this.#waiting.some((item) => item.kind === 'frame' || cutsFrame(item));
    // A whole file that comes again after nothing but junk was joined to itself.
    const starts = this.#history
      .positionsOf(frameHash(frame.bytes), MAX_CANDIDATES)
      .filter((at) => at > 0 || !isAfterJunkAlone);
    return {
      starts,
      frames: 0,
      unique: 0,
      common: new Set(),
      isClockSetBack: false,
      isAfterJunkAlone,
      isReported: false,
    };
  }

  /** Takes the frame into the run if it goes on with it, and says whether it does. */
  #extend(run: Run, frame: Frame): boolean {
    const history = this.#history;
    const [hash, lag] = [frameHash(frame.bytes), this.#lagOf(frame)];
    const fitsClock = (at: number): boolean => lag === undefined || 2 * lag > (history.length - at) * frame.duration;
    const starts = run.starts.filter((at) => history.hashAt(at + run.frames) === hash && fitsClock(at + run.frames));
    const [nearest] = starts;
    if (nearest === undefined) return false;
    run.starts = starts;
    run.frames++;
    run.isClockSetBack ||= lag !== undefined;
    // A muxer may hold the clock still, and the second frame of a silence then looks like the first one again.
    const mayBeSilent = run.isClockSetBack && frame.length <= MAX_SILENT_BYTES;
    if (history.positionsOf(hash, 2).length === 1 && !mayBeSilent) run.unique++;
    else run.common.add(hash);
    this.#waiting.push(frame);
    const [length, isLong] = [history.length - nearest, run.frames >= MAX_WAITING];
    const isComplete = run.frames === length;
    if (run.isReported || ((isComplete || isLong) && isDistinctive(run))) {
      this.#report(run, length);
      if (isComplete) this.#run = undefined;
    } else if (isLong) this.#endRun(false);
    return true;
  }

  /** A run that stops short is still a repeat if the clock went back for it, and `resumes` where it had been. */
  #endRun(resumes: boolean): void {
    const run = this.#run;
    if (!run) return;
    this.#run = undefined;
    if (resumes && run.isClockSetBack && isDistinctive(run)) this.#report(run, run.frames);
    else this.#pass(this.#waiting.findLastIndex(this.#isIntact) + 1);
  }

  /** Hands on the run's items as a repeat of `frames` frames. What was cut before it comes again, and is not lost. */
  #report(run: Run, frames: number): void {
    const items = this.#waiting.splice(0, this.#waiting.findLastIndex(this.#isIntact) + 1);
    for (const item of items) {
      if (item.kind === 'event' && item.code === 'lost-packets') continue;
      if (!run.isReported && this.#isIntact(item)) {
        const { index, offset, time, duration } = item;
        const detail = `${count(frames, 'frame')} (${(frames * duration).toFixed(3)} s) come a second time`;
        this.#emit({ kind: 'event', code: 'repeated-audio', detail, index, offset, length: 0, time });
        run.isReported = true;
      }
      item.isRepeat = true;
      if (item.kind === 'gap' || (item.kind === 'frame' && hasProblem(item, 'damaged-frame')))
        item.causedBy = 'repeated-audio';

      this.#emit(item);
    }
  }

  #pass(items: number): void {
    if (items > 0) for (const item of this.#waiting.splice(0, items)) this.#passItem(item);
  }

  #passItem(item: Item): void {
    if (item.kind === 'frame') {
      const start = item.timestamp ?? this.#expected;
      this.#expected = start === undefined ? undefined : start + item.duration;
    }
    if (this.#isIntact(item)) this.#history.add(frameHash(item.bytes));
    this.#emit(item);
  }

  /** Returns how far the frame's timestamp lies behind the point that the stream had got to. */
  #lagOf({ timestamp }: Frame): number | undefined {
    return timestamp === undefined || this.#expected === undefined ? undefined : elapsed(timestamp, this.#expected);
  }
}

/** Says whether a run is more than silence and, where no clock speaks for it, more than a loop. */
function isDistinctive({ unique, common, isClockSetBack, isAfterJunkAlone }: Run): boolean {
  if (isAfterJunkAlone && unique < MIN_RUN_AFTER_JUNK) return false;
  return isClockSetBack ? unique > 0 || common.size >= FORMS_OF_SILENCE : unique > common.size;
}

function isCut(item: Item): boolean {
  if (item.kind === 'frame') return hasProblem(item, 'damaged-sbr');
  return item.code === 'uncorrectable' || (item.kind === 'gap' && item.code === 'junk') || cutsFrame(item);
}

function cutsFrame(item: Item): boolean {
  return item.kind === 'gap' ? item.code === 'truncated-frame' : item.kind === 'event' && isHole(item.code);
}
