import { firstWhere } from '../bits/column.js';
import type { FrameContent } from '../items/item.js';
import { type Edit, editsOf, type Metadata, totalSeconds } from '../items/metadata.js';
import type { Played } from '../playout/played.js';

// A cut or a repair moves the audio in time, and the trims and the chapters must move with it.

/** Times that differ by less than this many seconds, which is below any sample, are the same. */
const SAME = 1e-6;

/** From this time of the input on, the audio lies at this time of the output. */
interface Anchor {
  input: number;
  output: number;
}

export class TimeMap {
  /** These two count the seconds so far. The input's are those that its trims refer to: with its holes, and without repeats. */
  #input = 0;
  #output = 0;
  readonly #anchors: Anchor[] = [{ input: 0, output: 0 }];

  /** Takes each record of the playout, with those of its frames that were written. */
  add({ item, fate }: Played, written: readonly FrameContent[]): void {
    const seconds = written.reduce(
      (sum, { blockCount, config }) =>
        sum + (config.sampleRate && (blockCount * config.samplesPerBlock) / config.sampleRate),
      0,
    );
    const last = this.#anchors.at(-1) as Anchor;
    const hasMoved = Math.abs(this.#input - last.input - (this.#output - last.output)) > SAME;
    if (seconds > 0 && fate !== 'stand-in' && hasMoved)
      this.#anchors.push({ input: this.#input, output: this.#output });
    this.#output += seconds;

    // A hole that is only estimated could move the end trim into the audio, so it counts only as far as it is filled.
    const isEstimated = item.missing?.estimated === true;
    if (fate === 'stand-in') this.#input += isEstimated ? seconds : 0;
    else if (fate !== 'repeat' && !isEstimated)
      this.#input += item.kind === 'frame' ? seconds || item.duration : (item.missing?.seconds ?? 0);
  }

  /** Returns the metadata as it holds for the output. Chapters count in what plays, which in a plain stream is all of it. */
  moved(metadata: Metadata, keepsEdits: boolean): Metadata {
    const { tags, chapters = [], unread, isInStream } = metadata;
    const given = editsOf(metadata, this.#input);
    const edits = given.map((edit, at) => this.#movedEdit(edit, given[at + 1]));
    const starts = chapters
      .toSorted((a, b) => a.start - b.start)
      .map(({ start, title }) => ({ start: this.#chapterStart(start, given, keepsEdits ? edits : undefined), title }))
      .sort((a, b) => a.start - b.start);
    // Of the chapters that a cut has put at one place, the last is the one that plays.
    const end = keepsEdits ? totalSeconds(edits) : this.#output;
    const heard = starts
      .map((chapter, at) => ({ ...chapter, end: Math.min(starts[at + 1]?.start ?? end, end) }))
      .filter((chapter) => chapter.end - chapter.start > SAME);
    const left = edits.filter(({ seconds }) => seconds > SAME);
    const isWhole = left.length === 1 && this.#output - totalSeconds(left) < SAME;
    return { tags, chapters: heard, unread, isInStream, edits: isWhole ? undefined : left };
  }

  /** A pause goes if the start of the edit that it leads to is cut off. */
  #movedEdit({ start, seconds }: Edit, next: Edit | undefined): Edit {
    if (start === undefined) {
      const resume = next?.start ?? 0;
      return { start, seconds: this.#outputTime(resume + SAME) > this.#outputTime(resume) ? seconds : 0 };
    }
    const from = this.#outputTime(start);
    return { start: from, seconds: this.#outputTime(start + seconds) - from };
  }

  #chapterStart(time: number, given: readonly Edit[], moved: readonly Edit[] | undefined): number {
    if (time === 0) return 0;
    let [left, before] = [time, 0];
    for (const [at, { start, seconds }] of given.entries()) {
      const own = moved?.[at];
      if (left < seconds && start !== undefined) return before + this.#outputTime(start + left) - (own?.start ?? 0);
      if (left < seconds && own) return before + Math.min(left, own.seconds);
      left = Math.max(0, left - seconds);
      before += own?.seconds ?? 0;
    }
    return Number.POSITIVE_INFINITY;
  }

  /** A time whose audio was left out falls on the start of what follows. */
  #outputTime(time: number): number {
    const anchors = this.#anchors;
    const next = firstWhere(anchors.length, (at) => (anchors[at] as Anchor).input > time);
    const { input, output } = anchors[next - 1] as Anchor;
    return Math.min(output + time - input, anchors[next]?.output ?? this.#output);
  }
}
