// A capture has no list of tracks, and is read in one pass. This file lists each stream once it has shown what it is, and
// chooses the first that is wanted.

import { AacscopeError } from '../../text/error.js';
import { AAC, noSuchTrack, type Track } from '../tracks.js';
import { noAacRefusal } from './refusal.js';
import { type AudioFound, type Candidate, MAX_FLOWS, type Scene, type TrackReading } from './scene.js';

interface Inquiry {
  /** The stream was last asked at this age, and with this backlog. */
  age: number;
  backlog: number;
  found?: AudioFound[] | undefined;
}

/** The streams that wait keep this much between them. */
const MAX_BACKLOG_BYTES = 16 * 1024 * 1024;
/** The streams are looked at again after this much of the capture's time or bytes. */
const POLL_SECONDS = 0.25;
const POLL_BYTES = 1024 * 1024;
/** A stream is asked again when its age or its backlog has grown by this factor. */
const GROWTH = 1.25;
/** A stream that has not shown what it is after this long no longer holds up those that began after it. */
const PATIENCE_SECONDS = 40;
/** A track may be asked for by its id, unless that is so low that it is more likely the number of a later one. */
const LOWEST_ID = 32;

export class Catalogue {
  /** This list grows while the capture is read. */
  readonly tracks: Track[] = [];
  chosen: TrackReading | undefined;
  readonly #scene: Scene;
  readonly #wanted: number | undefined;
  readonly #inquiries = new WeakMap<Candidate, Inquiry>();
  #refusal: AacscopeError | undefined;
  #polled = { seconds: 0, offset: 0 };

  constructor(scene: Scene, wanted: number | undefined) {
    this.#scene = scene;
    this.#wanted = wanted;
  }

  /** Is called after each packet. */
  update(): void {
    const { seconds, offset, candidates } = this.#scene;
    const isDue =
      Math.abs(seconds - this.#polled.seconds) >= POLL_SECONDS || offset - this.#polled.offset >= POLL_BYTES;
    if (!isDue) return;
    this.#polled = { seconds, offset };
    const backlog = candidates.reduce((sum, candidate) => sum + candidate.backlog, 0);
    this.#poll(backlog - MAX_BACKLOG_BYTES, candidates.length - MAX_FLOWS);
  }

  finish(): void {
    this.#poll(0, Number.POSITIVE_INFINITY);
  }

  /** Says why no track was chosen, once the capture has ended. */
  refusal(packets: number): AacscopeError {
    const { tracks } = this;
    const { notes, hasSnapped } = this.#scene;
    if (this.#refusal) return this.#refusal;
    if (this.#wanted !== undefined && tracks.some(({ codec }) => codec === AAC))
      return noSuchTrack(tracks, this.#wanted);
    return noAacRefusal([...new Set([...tracks.map(({ codec }) => codec), ...notes])], hasSnapped, packets);
  }

  /** The oldest streams must answer now, until that has cleared the bytes and the streams that are too many. */
  #poll(excessBytes: number, excessStreams: number): void {
    const { candidates, seconds } = this.#scene;
    let [isHeldUp, cleared] = [false, 0];
    for (const [at, candidate] of candidates.splice(0).entries()) {
      const found = this.#ask(candidate, cleared < excessBytes || at < excessStreams);
      cleared += candidate.backlog;
      // A stream without AAC lets go of its backlog at once, though it waits for its turn in the list.
      if (found && (this.chosen || !found.some(({ reading }) => reading))) candidate.drop();
      if (found && !isHeldUp) this.#list(candidate, found);
      else candidates.push(candidate);
      isHeldUp ||= !found && seconds - candidate.since < PATIENCE_SECONDS;
    }
  }

  #ask(candidate: Candidate, isFinal: boolean): AudioFound[] | undefined {
    const [age, { backlog }] = [this.#scene.seconds - candidate.since, candidate];
    const last = this.#inquiries.get(candidate);
    if (last && (last.found || !(isFinal || age > GROWTH * last.age || backlog > GROWTH * last.backlog)))
      return last.found;
    const found = candidate.identify(isFinal);
    this.#inquiries.set(candidate, { age, backlog, found });
    return found;
  }

  #list(candidate: Candidate, found: readonly AudioFound[]): void {
    const wanted = this.#wanted;
    for (const { id, codec, name, reading } of found) {
      const track = this.tracks.length;
      const isWanted = wanted === undefined || wanted === track || (wanted === id && id >= LOWEST_ID);
      const own = isWanted && !this.chosen ? reading : undefined;
      if (own instanceof AacscopeError) this.#refusal ??= own;
      else if (own) [this.chosen, candidate.state] = [own, 'chosen'];
      const selected = own !== undefined && own === this.chosen;
      if (selected || track < MAX_FLOWS) this.tracks.push({ track, id, codec, selected, name });
    }
    if (candidate.state !== 'chosen') candidate.drop();
  }
}
