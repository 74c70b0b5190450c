import type { Frame } from '../../items/item.js';
import { type MediaSegment, type Playlist, segmentAt } from '../../items/playlist.js';
import { clamp, rounded } from '../../text/numbers.js';

// This file measures the media segments of a manifest.

/** RFC 8216 takes the peak over runs of segments that last between these shares of the target duration. */
const PEAK_RUN = { from: 0.5, to: 1.5 };
/** No run of a real playlist has more segments. */
const MAX_RUN_SEGMENTS = 64;

export class SegmentMeter {
  readonly #seconds = new Map<MediaSegment, number>();
  readonly #faulty = new Set<MediaSegment | undefined>();
  #last: MediaSegment | undefined;

  add(playlist: Playlist, { offset, duration }: Frame): void {
    const segment = segmentAt(playlist, offset);
    if (segment) this.#seconds.set(segment, (this.#seconds.get(segment) ?? 0) + duration);
    this.#last = segment;
  }

  /** Audio may be missing between the last frame and this offset, so neither side shows its true length. */
  addFault(playlist: Playlist, offset: number): void {
    this.#faulty.add(this.#last).add(segmentAt(playlist, offset));
  }

  /** Returns the seconds of audio in each segment that is whole. The latest is so only if the reading `hasEnded`. */
  lengths(hasEnded: boolean): [MediaSegment, number][] {
    return [...this.#seconds].filter(([segment]) => !this.#faulty.has(segment) && (hasEnded || segment !== this.#last));
  }

  /** Returns the highest bitrate of any run of segments that lasts about a target duration. */
  peakBitrate({ segments, statements }: Playlist): number | undefined {
    const media = segments.flatMap((segment) =>
      segment.isInit ? [] : { ...segment, seconds: segment.seconds || (this.#seconds.get(segment) ?? 0) },
    );
    const longest = media.reduce((most, { seconds }) => Math.max(most, seconds), 0);
    // A target that fits no segment is a wrong claim, and must not hide the peak.
    const target = clamp(statements.targetDuration ?? longest, longest / PEAK_RUN.to, longest / PEAK_RUN.from);
    let peak = 0;
    for (let first = 0; first < media.length; first++) {
      let [bytes, seconds] = [0, 0];
      for (const segment of media.slice(first, first + MAX_RUN_SEGMENTS)) {
        [bytes, seconds] = [bytes + segment.length, seconds + segment.seconds];
        if (segment.failure !== undefined || rounded(seconds - PEAK_RUN.to * target, 6) > 0) break;
        if (seconds > 0 && seconds >= PEAK_RUN.from * target) peak = Math.max(peak, (8 * bytes) / seconds);
      }
    }
    return Math.round(peak) || undefined;
  }
}
