import type { RandomAccess } from '../../../items/source.js';
import type { EventCode, TransportEvent } from '../../../items/transport-event.js';
import type { Blame, ByteSpan, ContainerMap, Describe, Part } from '../../outline/part.js';
import { blameOn, bulk, partGroup, payloadParts, unreadable } from '../../outline/part.js';
import { findPackets, LOCK_PACKETS, NULL_PID, PACKET_BYTES, packetGrid } from '../packet.js';
import { streamTypeWords } from '../probe.js';
import { Tables } from '../tables.js';
import { type PlacedPacket, packetPart, pesHeaderIn, placedPacket, sectionParts } from './packet-parts.js';

// A transport stream describes itself by its tables and packets. Around a frame lie the packets that carry it.

const HEAD_BYTES = 128 * 1024;
/** The tables and the start of a PES packet are each sought within this many packets. */
const REACH = 8192;

const BLAMED_FIELDS: Partial<Record<EventCode, string>> = {
  'lost-packets': 'continuity_counter',
  'table-crc-mismatch': 'CRC_32',
  discontinuity: 'discontinuity_indicator',
  encrypted: 'transport_scrambling_control',
};

export const describe: Describe = (file, pid) => new TransportMap(file, pid);

class TransportMap implements ContainerMap {
  readonly #file: RandomAccess;
  readonly #pid: number | undefined;
  readonly #start: number;
  readonly #stride: number;
  readonly #tables = new Tables();
  /** This holds the first packet of each table, by its PID. */
  readonly #tablePackets = new Map<number, PlacedPacket>();

  constructor(file: RandomAccess, pid: number | undefined) {
    const { start = 0, stride = PACKET_BYTES } = packetGrid(file.read(0, HEAD_BYTES)) ?? {};
    [this.#file, this.#pid, this.#start, this.#stride] = [file, pid, start, stride];
    for (const packet of this.#packetsFrom(start, 1)) {
      if (!this.#tables.carries(packet.pid) || packet.hasError) continue;
      this.#tables.add(packet.pid, file.read(packet.data.start, packet.end - packet.data.start), packet.startsUnit);
      if (packet.startsUnit && !this.#tablePackets.has(packet.pid)) this.#tablePackets.set(packet.pid, packet);
      if (this.#tables.isComplete) break;
    }
  }

  outline(): Part[] {
    const tables = [...this.#tablePackets.values()].map((packet) => ({
      ...this.#partOf(packet),
      name: packet.pid ? 'PMT' : 'PAT',
    }));
    const all = partGroup(
      'packets',
      { start: this.#start, end: this.#file.size },
      () => this.#all(),
      `one every ${this.#stride} bytes`,
    );
    return [...tables, bulk(all)];
  }

  around(offset: number, audio: readonly ByteSpan[]): Part[] {
    const packet = this.#packetAround(offset);
    return packet ? [...(packet.startsUnit ? [] : this.#pesHeaderBefore(packet)), this.#partOf(packet, audio)] : [];
  }

  blame({ code, offset }: TransportEvent): Blame | undefined {
    if (code === 'wrong-stream-type') return blameOn(this.#streamEntry(), 'stream_type');
    const [packet, field] = [this.#packetAround(offset), BLAMED_FIELDS[code]];
    return packet && field
      ? blameOn(this.#partOf(packet), packet.hasError ? 'transport_error_indicator' : field)
      : undefined;
  }

  #streamEntry(): Part | undefined {
    const entries = [...this.#tablePackets.values()].flatMap((packet) => sectionParts(this.#file, packet));
    return entries.find(({ parts }) =>
      [...(parts?.() ?? [])].some(({ name, value }) => name === 'elementary_PID' && value === this.#pid),
    );
  }

  #pesHeaderBefore({ start, pid }: PlacedPacket): Part[] {
    for (const packet of this.#packetsFrom(start, -1))
      if (packet.pid === pid && packet.startsUnit) return pesHeaderIn(this.#file, packet);
    return [];
  }

  #partOf(packet: PlacedPacket, audio: readonly ByteSpan[] = []): Part {
    const [file, { pid, data }] = [this.#file, packet];
    if (this.#tables.carries(pid)) return packetPart(file, packet, 'a table', () => sectionParts(file, packet));
    const label = this.#tables.streams.get(pid);
    const carries =
      pid === this.#pid
        ? 'this track'
        : label
          ? streamTypeWords(label.streamType)
          : pid === NULL_PID
            ? 'fill'
            : 'unlisted';
    return packetPart(file, packet, carries, () =>
      payloadParts(carries === 'video' ? carries : 'payload', data, audio),
    );
  }

  /** Bytes may have been lost anywhere, so the packets are found afresh. Near the end, only those before can confirm one. */
  #packetAround(offset: number): PlacedPacket | undefined {
    const stride = this.#stride;
    for (const back of [1, LOCK_PACKETS]) {
      const from = Math.max(0, offset + 1 - back * stride);
      const found = findPackets(this.#file.read(from, (LOCK_PACKETS + 1) * stride), stride, 0, stride);
      const start = from + found + Math.max(0, Math.floor((offset - from - found) / stride)) * stride;
      const packet = found < 0 ? undefined : placedPacket(this.#file, start);
      if (packet) return packet;
    }
    return undefined;
  }

  *#packetsFrom(start: number, direction: 1 | -1): Generator<PlacedPacket> {
    for (let [at, left] = [start, REACH]; at >= 0 && left > 0; at += direction * this.#stride, left--) {
      const packet = placedPacket(this.#file, at);
      if (!packet) return;
      yield packet;
    }
  }

  *#all(): Generator<Part> {
    let start = this.#start;
    for (const packet of this.#packetsFrom(start, 1)) {
      yield this.#partOf(packet);
      start += this.#stride;
    }
    if (start < this.#file.size) yield unreadable({ start, end: this.#file.size }, 'packet');
  }
}
