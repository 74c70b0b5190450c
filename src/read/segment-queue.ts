// A segment queue cuts the input of a playlist into its media segments again, as they arrive.

import type { ByteWindow, Reader } from '../items/byte-window.js';
import type { MediaSegment } from '../items/playlist.js';
import type { TransportEvent } from '../items/transport-event.js';

export class SegmentQueue {
  readonly input: ByteWindow;
  readonly #segments: readonly MediaSegment[];
  #next = 0;
  #runStart = 0;

  constructor(input: ByteWindow, segments: readonly MediaSegment[]) {
    this.input = input;
    this.#segments = segments;
  }

  /** These segments have been taken since the run began. */
  get run(): MediaSegment[] {
    return this.#segments.slice(this.#runStart, this.#next);
  }

  /** Begins a run, and returns its first segment without taking it. At the end of the playlist there is none. */
  *startRun(): Reader<MediaSegment | undefined> {
    this.#runStart = this.#next;
    return yield* this.#peek();
  }

  /** Takes the next segment of the run, whose bytes are then the next in the input. */
  *take(): Reader<MediaSegment | undefined> {
    const segment = yield* this.#peek();
    if (!segment || (this.#next > this.#runStart && !segment.continues)) return undefined;
    this.#next++;
    return segment;
  }

  /** Waits for the next segment, and drops what was left unread before it. */
  *#peek(): Reader<MediaSegment | undefined> {
    const { input } = this;
    while (!this.#segments[this.#next] && !input.closed) yield;
    const segment = this.#segments[this.#next];
    if (!segment) return undefined;
    input.advance((yield* input.look(segment.offset - input.position)).length);
    const hasCome = segment.length === 0 || (yield* input.look(1)).length > 0;
    return hasCome ? segment : undefined;
  }
}

export function eventAt({ uri, start, offset }: MediaSegment, code: TransportEvent['code']): TransportEvent {
  return { code, offset, length: 0, mediaSegment: { uri, offset: start } };
}

export function missingEvent(segment: MediaSegment, detail: string): TransportEvent {
  return {
    ...eventAt(segment, 'missing-segment'),
    detail,
    evidence: [{ basis: 'playlist', seconds: segment.seconds }],
  };
}
