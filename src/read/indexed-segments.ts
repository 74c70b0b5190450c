// A container with an index needs random access, and a live playlist has no end to wait for. So each media segment is
// opened as a small file of its own, behind its initialization section, and the packets of all go into one track.

import { concat } from '../bits/bytes.js';
import type { Container, ContainerInput, Demuxer } from '../containers/container.js';
import { ByteWindow, type Reader, waitFor } from '../items/byte-window.js';
import type { Packet, TrackConfig } from '../items/packet.js';
import type { MediaSegment } from '../items/playlist.js';
import { inMemory } from '../items/source.js';
import type { TransportEvent } from '../items/transport-event.js';
import { AacscopeError } from '../text/error.js';
import { reasonOf } from '../text/words.js';
import { missingEvent, type SegmentQueue } from './segment-queue.js';

/** These errors are about the track, and so would be the same for every segment. */
const TRACK_FAULTS = ['not-aac', 'encrypted', 'usage'];

interface OpenSegment {
  segment: MediaSegment;
  demuxer: Demuxer;
  input: ByteWindow;
}

/** This window takes the packets of each small file, and gives them their offsets among the bytes of all segments. */
export class IndexedSegments extends ByteWindow {
  readonly #queue: SegmentQueue;
  readonly #container: Container;
  #init: { offset: number; bytes: Uint8Array } = { offset: 0, bytes: new Uint8Array() };
  #segmentOffset = 0;
  /** The current file has listed some audio, so its own index counts any of that which is missing. */
  #listsAudio = false;
  #config: TrackConfig | undefined;
  /** This holds the config that stands for each of the current file's own. */
  readonly #configs = new Map<TrackConfig, TrackConfig>();

  constructor(queue: SegmentQueue, container: Container) {
    super();
    this.#queue = queue;
    this.#container = container;
  }

  /** Opens the run of segments as if it were one file. */
  *open(given: ContainerInput): Reader<Demuxer> {
    const first = yield* this.#openNext(given, TRACK_FAULTS);
    if (!first) throw new AacscopeError('empty', 'No segment holds any audio. Download them again.');
    return { ...first.demuxer, demux: () => this.#demuxAll(first, given) };
  }

  override write(bytes: Uint8Array, offset?: number): void {
    super.write(bytes, offset === undefined ? undefined : this.#trueOffset(offset));
  }

  override addEvent(event: TransportEvent, position?: number): void {
    super.addEvent({ ...event, offset: this.#trueOffset(event.offset) }, position);
  }

  override startPacket(packet: Packet): void {
    this.#listsAudio ||= packet.kind !== 'unreadable';
    if (packet.kind === 'unreadable') super.startPacket({ ...packet, offset: this.#trueOffset(packet.offset) });
    else super.startPacket(packet.kind === 'unit' ? { ...packet, config: this.#lastingConfig(packet.config) } : packet);
  }

  *#demuxAll(first: OpenSegment, given: ContainerInput): Reader {
    for (let open: OpenSegment | undefined = first; open; open = yield* this.#openNext(given, [])) {
      const { segment, demuxer, input } = open;
      this.#listsAudio = false;
      try {
        // A pause would wait for the next segment, although all of this one is there.
        for (const step of demuxer.demux(input, this)) if (step) yield step;
        if (!this.#listsAudio) this.#lose(segment, 'it holds no audio');
      } catch (error) {
        if (!(error instanceof AacscopeError)) throw error;
        this.#lose(segment, reasonOf(error.message));
      }
    }
  }

  /** Opens the next segment that can be opened. An error with one of the `fatal` codes ends the search. */
  *#openNext(given: ContainerInput, fatal: readonly string[]): Reader<OpenSegment | undefined> {
    for (let segment = yield* this.#queue.take(); segment; segment = yield* this.#queue.take()) {
      const bytes = yield* this.#queue.input.look(segment.length);
      if (segment.isInit) {
        this.#init = { offset: segment.offset, bytes };
        continue;
      }
      const [input, head] = [new ByteWindow(), concat([this.#init.bytes, bytes])];
      input.write(head);
      input.closed = true;
      this.#segmentOffset = segment.offset;
      this.#configs.clear();
      try {
        const randomAccess: ContainerInput['randomAccess'] = () => waitFor(Promise.resolve(inMemory(head)));
        const demuxer = yield* this.#container.open({ ...given, input, head, randomAccess });
        if (demuxer) return { segment, demuxer, input };
        this.#lose(segment, `it is not ${this.#container.name}`);
      } catch (error) {
        if (!(error instanceof AacscopeError) || fatal.includes(error.code)) throw error;
        this.#lose(segment, reasonOf(error.message));
      }
    }
    return undefined;
  }

  #lose(segment: MediaSegment, reason: string): void {
    super.addEvent(missingEvent(segment, reason));
  }

  #trueOffset(offset: number): number {
    const { length } = this.#init.bytes;
    return offset < length ? this.#init.offset + offset : this.#segmentOffset + offset - length;
  }

  /** SBR headers stay in force for as long as the config is the same object, so an equal one is replaced by the last. */
  #lastingConfig(config: TrackConfig): TrackConfig {
    let lasting = this.#configs.get(config);
    if (!lasting) {
      lasting = this.#config && JSON.stringify(config) === JSON.stringify(this.#config) ? this.#config : config;
      this.#configs.set(config, lasting);
      this.#config = lasting;
    }
    return lasting;
  }
}
