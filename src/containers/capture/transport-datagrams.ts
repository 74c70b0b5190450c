// The datagrams of MPEG-TS join into a transport stream. Its own counters and clock then show what is lost of the audio,
// which a lost datagram need not have held.

import { copyOf } from '../../bits/bytes.js';
import { findPackets, LOCK_PACKETS, NULL_PID, PACKET_BYTES, pidAt, SYNC_BYTE } from '../mpeg-ts/packet.js';
import { CarriedFile } from './carried-file.js';
import { type Payload, partOf, sentLength, writePayload } from './payload.js';
import type { Scene } from './scene.js';

/** A datagram should hold whole transport packets. FFmpeg fills it regardless, so a run of them may start anywhere. */
export function isTransportDatagram(payload: Payload): boolean {
  const { bytes } = payload;
  if (sentLength(payload) % PACKET_BYTES === 0 && bytes[0] === SYNC_BYTE)
    return (bytes[PACKET_BYTES] ?? SYNC_BYTE) === SYNC_BYTE;
  return bytes.length >= LOCK_PACKETS * PACKET_BYTES && findPackets(bytes, PACKET_BYTES, 0, PACKET_BYTES) >= 0;
}

export class TransportDatagrams {
  readonly file: CarriedFile;
  #last: Uint8Array | undefined;

  constructor(scene: Scene, protocol: string, route: string, ssrc?: number) {
    this.file = new CarriedFile(scene, protocol, route, ssrc);
  }

  add(payload: Payload): void {
    const [{ bytes, offset, snapped }, last, { window, state }] = [payload, this.#last, this.file];
    if (state === 'dropped') return;
    // A capture on several interfaces has each datagram twice. Stuffing repeats too, and holds nothing.
    if (last?.length === bytes.length && last.every((byte, at) => byte === bytes[at])) {
      if (pidAt(bytes, 0) !== NULL_PID) window.addEvent({ code: 'duplicate-packets', offset, length: 0 });
      return;
    }
    this.#last = state === 'chosen' ? bytes : copyOf(bytes);
    writePayload(window, snapped > 0 ? partOf(payload, 0, bytes.length - (bytes.length % PACKET_BYTES)) : payload);
    if (snapped > 0) window.addEvent({ code: 'snapped-packets', offset, length: 0 });
  }
}
