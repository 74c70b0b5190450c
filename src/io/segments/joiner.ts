// A joiner fetches media segments, lays them end to end, and records where each lies or why it is missing.

import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { MediaSegment } from '../../items/playlist.js';
import { AacscopeError } from '../../text/error.js';
import { reasonOf } from '../../text/words.js';
import { isText } from '../input/playlist-text.js';
import { withoutPasswords } from '../network/address.js';
import type { ListedSegment, Location, Part } from './listing.js';
import { type Loader, locate } from './resources.js';

/** A segment is held in memory, so that a failed request can be made again. */
const MAX_SEGMENT_BYTES = 256 * 1024 * 1024;
/** These pauses, in seconds, come before each new request for a segment. */
const RETRY_PAUSES = [0.25, 1];
/** A server that has left this many segments in a row without an answer is not asked again. */
const MAX_UNANSWERED = 3;
const NO_ANSWER = ['stalled', 'connection-refused', 'unreachable', 'not-found'];
/** Asking again would not cure these faults, or would take as long again. */
const FINAL_FAULTS = ['stalled', 'limit'];

export class Joiner {
  /** This many bytes have been handed on. */
  size = 0;
  /** This says why the first of the missing segments is missing. */
  firstFailure: AacscopeError | undefined;
  readonly #segments: MediaSegment[];
  readonly #loader: Loader;
  readonly #signal: AbortSignal;
  readonly #neverGivesUp: boolean;
  #init: { key: string; bytes: Uint8Array } | undefined;
  /** This counts the segments in a row that each server has left without an answer. */
  readonly #unanswered = new Map<string, number>();

  constructor(segments: MediaSegment[], loader: Loader, signal: AbortSignal, neverGivesUp: boolean) {
    this.#segments = segments;
    this.#loader = loader;
    this.#signal = signal;
    this.#neverGivesUp = neverGivesUp;
  }

  /**
   * Yields the bytes of a segment that the playlist at `base` lists, after its initialization section if that is due.
   * Returns the segment's own bytes, unless it is missing.
   */
  async *add(listed: ListedSegment, base: Location): AsyncGenerator<Uint8Array, Uint8Array | undefined> {
    if (this.#signal.aborted) return undefined;
    const { init, range, seconds, stated, isDiscontinuous, isOptional } = listed;
    const lastInit = this.#init;
    let bytes: Uint8Array;
    try {
      if (listed.absence) throw new AacscopeError('empty', `${listed.absence}.`);
      // An encoder that restarts may write another section under the old name.
      await this.#loadInit(init, base, isDiscontinuous);
      bytes = await this.#fetch(listed, base);
    } catch (error) {
      if (!(error instanceof AacscopeError)) throw error;
      if (!this.#signal.aborted && !isOptional) this.#lose(listed, error);
      return undefined;
    }
    const continues = this.#followsAudio && !isDiscontinuous && this.#init === lastInit;
    const section = continues ? undefined : this.#init?.bytes;
    if (init && section) {
      this.#record(init, { length: section.length, isInit: true, isDiscontinuous });
      yield section;
    }
    const place = section ? { continues: true } : { continues, isDiscontinuous };
    this.#record(listed, { length: bytes.length, seconds, stated, ...place });
    yield bytes;
    // A fragment lists its own samples, and so counts for itself what a cut has cost.
    if (range && bytes.length < range.length && !init) {
      const rest = { ...listed, seconds: seconds * (1 - bytes.length / range.length), isDiscontinuous: false };
      this.#lose(rest, new AacscopeError('empty', 'Its file ends before it does.'));
    }
    // Files are read without waiting, so timers and signals need a turn.
    await nextTurn();
    return bytes;
  }

  /** Fetches a segment without adding it. */
  async peek(listed: ListedSegment, base: Location): Promise<Uint8Array | undefined> {
    try {
      return listed.absence ? undefined : await this.#fetch(listed, base, []);
    } catch (error) {
      if (!(error instanceof AacscopeError)) throw error;
      return undefined;
    }
  }

  get #followsAudio(): boolean {
    const last = this.#segments.at(-1);
    return last !== undefined && last.failure === undefined;
  }

  async #loadInit(init: Part | undefined, base: Location, mayHaveChanged: boolean): Promise<void> {
    const key = JSON.stringify(init);
    if (mayHaveChanged) this.#init = undefined;
    if (key === this.#init?.key) return;
    try {
      this.#init = init && { key, bytes: await this.#fetch(init, base) };
    } catch (error) {
      if (!(error instanceof AacscopeError)) throw error;
      throw new AacscopeError(error.code, `It needs ${withoutPasswords(init?.uri ?? '')}: ${reasonOf(error.message)}.`);
    }
  }

  async #fetch({ uri, range }: Part, base: Location, pauses = RETRY_PAUSES): Promise<Uint8Array> {
    if (range?.length === 0) throw new AacscopeError('empty', 'Its byte range holds nothing.');
    const location = locate(uri, base);
    const load = async (): Promise<Uint8Array> => {
      const { bytes } = await this.#loader.load(location, MAX_SEGMENT_BYTES, range);
      if (bytes.length === 0) throw new AacscopeError('empty', range ? 'Its file ends before it.' : 'It is empty.');
      if (isText(bytes)) throw new AacscopeError('not-aac', 'It is text, such as an error page.');
      if (bytes.every((byte) => byte === 0)) throw new AacscopeError('empty', 'It holds only zeros.');
      return bytes;
    };
    return location instanceof URL ? this.#withRetries(load, location.origin, pauses) : load();
  }

  async #withRetries(load: () => Promise<Uint8Array>, origin: string, allPauses: number[]): Promise<Uint8Array> {
    const unanswered = this.#unanswered.get(origin) ?? 0;
    if (unanswered >= MAX_UNANSWERED && !this.#neverGivesUp)
      throw new AacscopeError('connection-lost', 'The server has stopped answering.');
    // In a row of missing segments each is asked for once, or a long row would take hours.
    const pauses = this.#segments.at(-1)?.failure ? [] : [...allPauses];
    for (;;) {
      try {
        const bytes = await load();
        this.#unanswered.delete(origin);
        return bytes;
      } catch (error) {
        if (!(error instanceof AacscopeError)) throw error;
        this.#unanswered.set(origin, NO_ANSWER.includes(error.code) ? unanswered + 1 : 0);
        const pause = pauses.shift();
        if (pause === undefined || FINAL_FAULTS.includes(error.code) || this.#signal.aborted) throw error;
        await sleep(1000 * pause, undefined, { signal: this.#signal }).catch(() => {});
      }
    }
  }

  #lose(listed: ListedSegment, { code, message }: AacscopeError): void {
    const { uri, seconds, isDiscontinuous } = listed;
    this.firstFailure ??= new AacscopeError(code, `${withoutPasswords(uri)}: ${message}`);
    this.#record(listed, { seconds, isDiscontinuous, failure: reasonOf(message) });
  }

  #record({ uri, range }: Part, facts: Partial<MediaSegment>): void {
    const plain = { length: 0, seconds: 0, isInit: false, continues: false, isDiscontinuous: false };
    const segment = { ...plain, uri: withoutPasswords(uri), offset: this.size, start: range?.offset ?? 0, ...facts };
    this.#segments.push(segment);
    this.size += segment.length;
  }
}
