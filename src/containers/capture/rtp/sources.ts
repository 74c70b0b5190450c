// This file sorts RTP packets into streams. A stream is one payload type of one source (SSRC) between two endpoints.

import { hex } from '../../../text/numbers.js';
import type { Payload } from '../payload.js';
import { RecentEntries } from '../recent.js';
import { type Candidate, MAX_FLOWS, type Scene } from '../scene.js';
import type { StreamDescription } from '../sessions/descriptions.js';
import { isTransportDatagram, TransportDatagrams } from '../transport-datagrams.js';
import { RtpOrder } from './order.js';
import { keptPacket, type RtpPacket, rtpPacketOf, sequenceDistance } from './packet.js';
import { RtpStream } from './stream.js';

/** A path is the way by which RTP packets come: two UDP ports, or a channel of RTSP or of Bluetooth. */
export interface RtpPath {
  name: string;
  key: string;
  /** This many segments of the path's TCP connection have been snapped. */
  snaps?: number;
  describe(payloadType: number): StreamDescription | undefined;
}

/** This is what the packets of a stream go to. */
interface RtpReceiver {
  readonly state: Candidate['state'];
  add(packet: RtpPacket): void;
  skip(sequence: number): void;
  end?(): void;
}

/** A source has a receiver for each payload type, or that type's packets until they prove to be a stream. */
type RtpSource = Map<number, RtpReceiver | RtpPacket[]>;

/** Other protocols can pass for one RTP packet. Two with the same source are a stream if their numbers are this near. */
const MAX_RUN_DISTANCE = 100;
const MAX_UNPROVEN = 4;

export class RtpSources {
  readonly #scene: Scene;
  readonly #sources = new RecentEntries<RtpSource>(MAX_FLOWS, (source) => !isChosen(source));

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  /** Takes a datagram if it can be RTP, and says whether it can. */
  add(data: Payload, path: RtpPath): boolean {
    const packet = rtpPacketOf(data, this.#scene.seconds, path.snaps);
    if (!packet) return false;
    const key = `${path.key} ${packet.ssrc}`;
    const types = this.#sources.get(key) ?? this.#sources.set(key, new Map());
    for (const [type, other] of types)
      if (type !== packet.payloadType && !Array.isArray(other)) other.skip(packet.sequence);
    const known = types.get(packet.payloadType) ?? [];
    if (Array.isArray(known)) types.set(packet.payloadType, this.#prove([...known, keptPacket(packet)], packet, path));
    else known.add(packet);
    return true;
  }

  end(): void {
    for (const source of this.#sources.values()) for (const receiver of receiversOf(source)) receiver.end?.();
  }

  /** Returns a receiver if the packets make a stream, and else the packets to keep. */
  #prove(packets: RtpPacket[], last: RtpPacket, path: RtpPath): RtpReceiver | RtpPacket[] {
    const distances = packets.map(({ sequence }) => Math.abs(sequenceDistance(sequence, last.sequence)));
    const isRun = distances.some((distance) => distance > 0 && distance <= MAX_RUN_DISTANCE);
    const isAnnounced = path.describe(last.payloadType)?.format.payloadType === last.payloadType;
    if (!isRun && !isAnnounced) return packets.slice(-MAX_UNPROVEN);
    const name = `${path.name}, SSRC 0x${hex(last.ssrc, 8)}`;
    const receiver = packets.every(({ payload }) => isTransportDatagram(payload))
      ? transportReceiver(new TransportDatagrams(this.#scene, 'RTP', name, last.ssrc))
      : new RtpStream(this.#scene, name, path.describe, packets[0] ?? last);
    for (const packet of packets) receiver.add(packet);
    return receiver;
  }
}

function receiversOf(types: RtpSource): RtpReceiver[] {
  return [...types.values()].flatMap((known) => (Array.isArray(known) ? [] : known));
}

function isChosen(source: RtpSource): boolean {
  return receiversOf(source).some(({ state }) => state === 'chosen');
}

function transportReceiver(datagrams: TransportDatagrams): RtpReceiver {
  const { file } = datagrams;
  const order = new RtpOrder(
    ({ payload }) => datagrams.add(payload),
    (event) => file.window.addEvent(event),
  );
  return {
    get state() {
      return file.state;
    },
    add: (packet) => file.state === 'dropped' || order.add(keptPacket(packet)),
    skip: (sequence) => order.skip(sequence),
    end: () => order.flush(),
  };
}
