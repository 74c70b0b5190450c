// Joins the audio of one PID into a byte stream, and notes where packets are missing.
import { count } from '../../../text/words.js';
import type { ByteWindow, Reader } from '../../byte-window.js';
import { findPackets, LOCK_PACKETS, PACKET_BYTES, type Packet, packetAt, pidAt, SYNC_BYTE } from './packet.js';
import { PesReader } from './pes.js';
import { AAC_TYPES } from './probe.js';
import { Tables } from './tables.js';

interface Demuxer {
  input: ByteWindow;
  output: ByteWindow;
  pid: number;
  tables: Tables;
  pes: PesReader;
  /** The last packet of the PID that had a payload, as its counter and its place in some bytes. */
  last: { counter: number; bytes: Uint8Array; at: number } | undefined;
  isScrambled: boolean;
  /** Where packets of the PID began to be flagged as bad, if no counter has shown their loss yet. */
  flaggedAt?: number | undefined;
  /** The last counter of each PID that carries a table. */
  tableCounters: Map<number, number>;
}

const SEARCH_BYTES = 16 * 1024;

/** The input starts at a packet. */
export function* demux(input: ByteWindow, output: ByteWindow, stride: number, pid: number): Reader {
  const demuxer: Demuxer = {
    input,
    output,
    pid,
    tables: new Tables(),
    pes: new PesReader(),
    last: undefined,
    isScrambled: false,
    tableCounters: new Map(),
  };
  for (;;) {
    while (!input.holds(stride + 1)) yield;
    const bytes = input.peek(input.available);
    let at = 0;
    for (; bytes[at + stride] === SYNC_BYTE; at += stride) takePacket(demuxer, bytes, at);
    input.advance(at);
    if (bytes.length - at <= stride && !input.closed) continue;
    if (!(yield* resync(demuxer, stride))) break;
  }
  noteFlagged(demuxer);
}

function noteFlagged(demuxer: Demuxer): void {
  const offset = demuxer.flaggedAt;
  if (offset !== undefined)
    demuxer.output.remark({ code: 'lost-packets', offset, length: 0, detail: 'packets are flagged as bad' });
}

/** A new connection starts anywhere, and has been noted as a hole already. */
function followsReconnection({ input }: Demuxer, at: number): boolean {
  return input.remarks.some(
    ({ position, remark }) => remark.code === 'connection-lost' && position <= input.position + at + PACKET_BYTES,
  );
}

/** For a packet that no other follows. Returns false at the end of the input. */
function* resync(demuxer: Demuxer, stride: number): Reader<boolean> {
  const { input, output } = demuxer;
  const reach = SEARCH_BYTES + LOCK_PACKETS * stride;
  let bytes = yield* input.look(reach);
  let next = findPackets(bytes, stride, 1, SEARCH_BYTES);
  // One that has lost bytes is passed over, and the next one's counter shows the loss.
  if (next >= 0 && next < PACKET_BYTES) {
    input.advance(next);
    return true;
  }
  if (bytes.length > 4) takePacket(demuxer, bytes, 0);
  const own = Math.min(stride, next < 0 ? bytes.length : next);
  input.advance(own);
  const [offset, start] = [input.offset, input.position];
  for (next = -1; next < 0; ) {
    bytes = yield* input.look(reach);
    next = findPackets(bytes, stride, 0, SEARCH_BYTES);
    if (bytes.length === 0) break;
    input.advance(next < 0 ? Math.min(bytes.length, SEARCH_BYTES) : next);
  }
  const length = input.position - start;
  if (length > 0 && !followsReconnection(demuxer, 0))
    output.remark({ code: 'junk', offset, length, detail: 'between transport packets' });
  return next >= 0;
}

function takePacket(demuxer: Demuxer, bytes: Uint8Array, at: number): void {
  const pid = pidAt(bytes, at);
  if (pid !== demuxer.pid && !demuxer.tables.carries(pid)) return;
  const packet = packetAt(bytes, at);
  // With the error flag set, even the PID is in doubt.
  if (packet.hasError || !packet.hasPayload) {
    if (packet.hasError && pid === demuxer.pid) demuxer.flaggedAt ??= demuxer.input.offsetAt(at);
    if (packet.isDiscontinuous && !packet.hasError && pid === demuxer.pid) demuxer.last = undefined;
    return;
  }
  const end = Math.min(bytes.length, at + PACKET_BYTES);
  if (pid !== demuxer.pid) takeTable(demuxer, pid, bytes.subarray(at + packet.payloadAt, end), packet, at);
  else if (isNext(demuxer, packet, bytes, at)) takeAudio(demuxer, packet, bytes, at, end);
}

function takeTable(demuxer: Demuxer, pid: number, payload: Uint8Array, packet: Packet, at: number): void {
  const { tables, input, output } = demuxer;
  if (!packet.startsUnit && demuxer.tableCounters.get(pid) === packet.counter) return;
  demuxer.tableCounters.set(pid, packet.counter);
  const { program, streamType } = tables.streams.get(demuxer.pid) ?? {};
  if (!tables.add(pid, payload, packet.startsUnit)) {
    output.remark({
      code: 'table-crc-mismatch',
      offset: input.offsetAt(at),
      length: PACKET_BYTES,
      detail: `in PID ${pid}`,
    });
  }
  if (program === undefined || tables.streams.has(demuxer.pid)) return;
  // A new table has moved the program's audio.
  const moved = [...tables.streams].find(
    ([, stream]) =>
      stream.program === program && (stream.streamType === streamType || AAC_TYPES.includes(stream.streamType)),
  );
  if (moved) Object.assign(demuxer, { pid: moved[0], pes: new PesReader(), last: undefined });
}

/** False for a duplicate. */
function isNext(demuxer: Demuxer, packet: Packet, bytes: Uint8Array, at: number): boolean {
  const { last, input, output } = demuxer;
  const { counter, payloadAt } = packet;
  demuxer.last = { counter, bytes, at };
  if (!last) noteFlagged(demuxer);
  demuxer.flaggedAt = undefined;
  const missing = last ? (counter - last.counter - 1) & 15 : 0;
  if (!last || missing === 0) return true;
  const payload = bytes.subarray(at + payloadAt, at + PACKET_BYTES);
  if (missing === 15 && payload.every((byte, index) => byte === last.bytes[last.at + payloadAt + index])) return false;
  if (packet.isDiscontinuous) return true;
  if (!followsReconnection(demuxer, at))
    output.remark({
      code: 'lost-packets',
      offset: input.offsetAt(at),
      length: 0,
      detail: `the counter skips ${count(missing, 'packet')}`,
    });
  demuxer.pes.skipLoss();
  return true;
}

function takeAudio(demuxer: Demuxer, packet: Packet, bytes: Uint8Array, at: number, end: number): void {
  const { pes, input, output } = demuxer;
  if (packet.isScrambled) pes.skipLoss();
  else pes.add(bytes, Math.min(end, at + packet.payloadAt), end, packet.startsUnit);
  const isScrambled = packet.isScrambled || pes.isScrambled;
  if (isScrambled && !demuxer.isScrambled) {
    output.remark({
      code: 'encrypted',
      offset: input.offsetAt(at),
      length: 0,
      detail: 'the transport packets are scrambled from here',
    });
  }
  demuxer.isScrambled = isScrambled;
  if (!isScrambled && pes.to > pes.from) input.copyTo(output, pes.from, pes.to - pes.from);
}
