// Some streams of a capture are a file as it would lie on a disk: MPEG-TS, the tags of FLV, or the body of a response. This
// file keeps their bytes for the readers of those formats, and asks their probes what audio is there.

import { ByteWindow } from '../../items/byte-window.js';
import { count } from '../../text/words.js';
import { CAF } from '../caf/container.js';
import { FLV } from '../flv/container.js';
import { probe as probeFlv } from '../flv/probe.js';
import { MATROSKA } from '../matroska/container.js';
import { MP4 } from '../mp4/container.js';
import { findPackets, LOCK_PACKETS, PACKET_BYTES } from '../mpeg-ts/packet.js';
import { probe as probeTransport } from '../mpeg-ts/probe.js';
import { AAC, type Track } from '../tracks.js';
import { UNREAD } from './refusal.js';
import type { AudioFound, Candidate, Lent, Scene, TrackReading } from './scene.js';

/** `inner` is the number or the id by which the file's own reader knows the track. */
type Audio = Pick<Track, 'id' | 'codec'> & { inner?: number | undefined; words?: string; isSent?: boolean };

/** A file shows its tracks between these times, or else within these bytes. */
const MIN_SECONDS = 1;
const MAX_SECONDS = 5;
const MAX_PROBED_BYTES = 4 * 1024 * 1024;
/** A stream with no container shows its codec within this many bytes. */
const PLAIN_BYTES = 64 * 1024;

export class CarriedFile implements Candidate {
  state: Candidate['state'] = 'waiting';
  window = new ByteWindow();
  readonly since: number;
  readonly offset: number;
  station: string | undefined;
  /** The file was announced with a length, and lacks this much of it. */
  lackingBytes: number | undefined;
  readonly #scene: Scene;
  readonly #name: string;
  readonly #ssrc: number | undefined;

  constructor(scene: Scene, protocol: string, route: string, ssrc?: number) {
    [this.since, this.offset] = [scene.seconds, scene.offset];
    this.#scene = scene;
    this.#name = `${protocol} ${route}`;
    this.#ssrc = ssrc;
    scene.propose(this);
  }

  get backlog(): number {
    return this.window.available;
  }

  /** Is told that the sender has closed the connection. */
  close(): void {
    if (!this.lackingBytes) return;
    const detail = `the server closed it ${count(this.lackingBytes, 'byte')} before the end`;
    this.window.addEvent({ code: 'connection-lost', offset: this.#scene.offset, length: 0, detail });
    this.lackingBytes = 0;
  }

  identify(isFinal: boolean): AudioFound[] | undefined {
    const isLast = isFinal || this.backlog >= MAX_PROBED_BYTES;
    const age = this.#scene.seconds - this.since;
    if (!isLast && age < MIN_SECONDS) return undefined;
    const bytes = this.window.peek(MAX_PROBED_BYTES);
    const contained = this.#containedAudio(bytes);
    const audio = contained ?? this.#plainAudio(bytes);
    // A table may list a stream that is never sent.
    const sent = audio.filter(({ isSent = true }) => isSent);
    const hasAll = sent.length === audio.length && sent.some(({ codec }) => codec === AAC);
    const isComplete = hasAll || (sent.length > 0 && age >= MAX_SECONDS);
    if (!isLast && !isComplete && (contained || bytes.length < PLAIN_BYTES)) return undefined;
    return sent.map(({ id, codec, inner, words }) => ({
      id: this.#ssrc ?? id,
      codec,
      name: words ? `${this.#name}, ${words}` : this.#name,
      reading: codec === AAC ? this.#reading(inner) : undefined,
    }));
  }

  drop(): void {
    if (this.state === 'waiting') this.window = new ByteWindow();
    this.state = 'dropped';
  }

  /** Returns undefined if the bytes are in no container. */
  #containedAudio(bytes: Uint8Array): Audio[] | undefined {
    const scene = this.#scene;
    if (FLV.showsIn(bytes)) {
      const { audio, hasVideo } = probeFlv(bytes);
      if (hasVideo) scene.noteVideo('FLV video');
      return audio.map(({ id, codec, hasFrames }, inner) => ({ id, codec, inner, isSent: hasFrames || codec !== AAC }));
    }
    // The reader of Matroska names the codec if it is another.
    if (MATROSKA.showsIn(bytes)) return [{ id: 0, codec: AAC }];
    const start = transportStart(bytes);
    if (start < 0) return undefined;
    const { audio, hasVideo } = probeTransport(bytes.subarray(start), PACKET_BYTES, scene.lent);
    if (hasVideo) scene.noteVideo('MPEG-TS video');
    return audio.map(({ id, codec, hasData }) => ({ id, codec, inner: id, words: `PID ${id}`, isSent: hasData }));
  }

  #plainAudio(bytes: Uint8Array): Audio[] {
    const isIndexed = MP4.showsIn(bytes) || CAF.showsIn(bytes);
    if (isIndexed) this.#scene.note(UNREAD.indexed);
    const codec = !isIndexed && this.#scene.lent.identifyCodec(bytes.subarray(0, PLAIN_BYTES));
    return codec ? [{ id: 0, codec }] : [];
  }

  #reading(track: number | undefined): TrackReading {
    return {
      carried: { kind: 'file', track, station: this.station },
      hasEdge: (edge) => (edge === 'start' ? this.lackingBytes !== undefined : this.lackingBytes === 0),
      start: (output) => () => this.window.forward(output, this.window.available),
    };
  }
}

/** Says whether bytes that came with no header are such a file. */
export function showsFile(bytes: Uint8Array, { identifyFraming }: Lent): boolean {
  return (
    FLV.showsIn(bytes) || transportStart(bytes) >= 0 || identifyFraming(bytes.subarray(0, PLAIN_BYTES)) !== undefined
  );
}

function transportStart(bytes: Uint8Array): number {
  return findPackets(bytes, PACKET_BYTES, 0, Math.min(PLAIN_BYTES, bytes.length - LOCK_PACKETS * PACKET_BYTES));
}
