import { bigEndian, byteAt, findText, spells } from '../../bits/bytes.js';
import { PesReader, PTS_BYTES, ptsAt } from '../mpeg-ts/pes.js';
import { EVIDENCE, type RecordSyntax } from '../records.js';

// A program stream is a chain of units. Each opens with a start code and an id, and all but two kinds give their length.

const START_CODE = '\0\0\x01';
export const STREAM_ID = { end: 0xb9, pack: 0xba, map: 0xbc, private: 0xbd, audio: 0xc0, video: 0xe0 };
/** A start code, an id and a length stand before the content of a packet. */
export const PACKET_HEADER_BYTES = 6;
const PACK_BYTES = { mpeg1: 12, mpeg2: 14 };
/** Hikvision's recorders put a header of their own in front. */
const CAMERA_HEADER = { mark: 'IMKH', bytes: 40 };
/** Video CDs leave up to this many zeros between two packs. */
const MAX_ZEROS = 24;
/** A stream that was cut at any byte shows itself by this many units in a row, within so many bytes. */
const LOCK_UNITS = 4;
const MAX_START = 64 * 1024;

/** Returns the id of the unit at `at`, or 0 if there is none. */
export function streamIdAt(bytes: Uint8Array, at: number): number {
  return spells(bytes, at, START_CODE) ? byteAt(bytes, at + START_CODE.length) : 0;
}

export function isAudioId(id: number): boolean {
  return id >= STREAM_ID.audio && id < STREAM_ID.video;
}

export const PS_SYNTAX: RecordSyntax = {
  lengthAt(bytes, at) {
    const id = streamIdAt(bytes, at);
    if (id === STREAM_ID.end) return START_CODE.length + 1;
    if (id === STREAM_ID.pack) return packLength(bytes, at);
    if (id > STREAM_ID.pack) return PACKET_HEADER_BYTES + bigEndian(bytes, at + 4, 2);
    return spells(bytes, at, CAMERA_HEADER.mark) ? CAMERA_HEADER.bytes : zerosAt(bytes, at);
  },
  evidenceAt: (bytes, at) => (streamIdAt(bytes, at) ? EVIDENCE.sign : EVIDENCE.none),
};

function packLength(bytes: Uint8Array, at: number): number {
  const marker = byteAt(bytes, at + 4);
  if (marker >> 4 === 0b0010) return PACK_BYTES.mpeg1;
  const isCut = at + 4 >= bytes.length;
  return marker >> 6 === 0b01 || isCut ? PACK_BYTES.mpeg2 + (byteAt(bytes, at + 13) & 7) : 0;
}

/** Counts the zeros that lead up to a pack or to the end of the bytes, if they are few. */
function zerosAt(bytes: Uint8Array, at: number): number {
  for (let zeros = 1; zeros <= MAX_ZEROS && bytes[at + zeros - 1] === 0; zeros++)
    if (streamIdAt(bytes, at + zeros) === STREAM_ID.pack || at + zeros === bytes.length) return zeros;
  return 0;
}

export function showsProgramStream(head: Uint8Array): boolean {
  const near = head.subarray(0, MAX_START);
  const pack = findText(near, `${START_CODE}\xba`);
  if (pack < 0 || packLength(head, pack) === 0) return false;
  if (pack === 0 || spells(head, 0, CAMERA_HEADER.mark)) return true;
  for (let [at, units] = [pack, 0]; units < LOCK_UNITS; units++) {
    if (streamIdAt(head, at) < STREAM_ID.end) return false;
    at += PS_SYNTAX.lengthAt(head, at);
  }
  return true;
}

/** Returns where the payload of a PES packet starts, and its timestamp. MPEG-1 has another header than MPEG-2. */
export function pesPayload(packet: Uint8Array): { from: number; timestamp: number | undefined; isScrambled: boolean } {
  const reader = new PesReader();
  if (byteAt(packet, PACKET_HEADER_BYTES) >> 6 === 0b10) {
    reader.add(packet, 0, packet.length, true);
    return { from: reader.from, timestamp: reader.timestamp, isScrambled: reader.isScrambled };
  }
  let at = PACKET_HEADER_BYTES;
  while (packet[at] === 0xff) at++;
  // The size of the decoder's buffer may come next, and then a PTS, a PTS and a DTS, or one byte for neither.
  if (byteAt(packet, at) >> 6 === 0b01) at += 2;
  const stamps = [0, 0, 1, 2][byteAt(packet, at) >> 4] ?? 0;
  return {
    from: at + (stamps * PTS_BYTES || 1),
    timestamp: stamps ? ptsAt(packet, at) : undefined,
    isScrambled: false,
  };
}
