// This file joins the audio of one PID into a byte stream, and records where packets are missing.

import { copyOf } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import { count } from '../../text/words.js';
import { APPENDED_HEAD_BYTES, type MeasureAppended } from '../appended-stream.js';
import { StreamWriter } from '../stream-writer.js';
import { followTrack, type TrackPlace } from './follow.js';
import {
  COUNTER_MASK,
  findPackets,
  flagsDiscontinuity,
  LOCK_PACKETS,
  PACKET_BYTES,
  type PacketHeader,
  packetAt,
  pidAt,
  SYNC_BYTE,
} from './packet.js';
import { PesReader } from './pes.js';
import { Tables } from './tables.js';

interface DemuxState {
  input: ByteWindow;
  output: ByteWindow;
  pid: number;
  place: TrackPlace;
  writer: StreamWriter;
  tables: Tables;
  pes: PesReader;
  /** This is the PID's last packet with a payload. Its continuity counter and bytes reveal losses and duplicates. */
  last: { counter: number; bytes: Uint8Array; at: number } | undefined;
  /** So many packets in a row have been scrambled, from this offset on. */
  scrambled: { packets: number; offset: number } | undefined;
  /** A discontinuity has been flagged since the last timestamp. */
  isClockFlagged?: boolean;
  /**
   * Packets of the PID have had transport_error_indicator set since this offset, and no counter has shown the loss yet.
   */
  transportErrorAt?: number | undefined;
  /** This holds the last continuity counter of each PID that carries a table. */
  tableCounters: Map<number, number>;
}

/** Most packets carry this much, which is all but their header. */
const FULL_PAYLOAD_BYTES = PACKET_BYTES - 4;
const SEARCH_BYTES = 16 * 1024;

/** Writes the audio of one PID to `output`. The input must start at a packet. */
export function* demuxPid(
  input: ByteWindow,
  output: ByteWindow,
  stride: number,
  pid: number,
  measureAppended: MeasureAppended,
): Reader {
  const state: DemuxState = {
    input,
    output,
    pid,
    place: { pid },
    writer: new StreamWriter(input, output, measureAppended),
    tables: new Tables(),
    pes: new PesReader(),
    last: undefined,
    scrambled: undefined,
    tableCounters: new Map(),
  };
  for (;;) {
    while (!input.holds(stride + 1)) yield;
    const bytes = input.peek(input.available);
    let at = 0;
    for (; bytes[at + stride] === SYNC_BYTE; at += stride) takePacket(state, bytes, at);
    input.advance(at);
    if (bytes.length - at <= stride && !input.closed) continue;
    if (!(yield* resync(state, stride))) break;
  }
  reportTransportErrors(state);
  if (state.pes.isUnfinished && state.transportErrorAt === undefined) state.writer.shortRecord(0);
  state.writer.finish();
}

function reportTransportErrors(state: DemuxState): void {
  const offset = state.transportErrorAt;
  if (offset !== undefined)
    state.output.addEvent({ code: 'lost-packets', offset, length: 0, detail: 'packets are flagged as bad' });
}

/** Says whether the connection was lost before this packet. That loss is already recorded, and must not count twice. */
function followsReconnection({ input }: DemuxState, at: number): boolean {
  return input.events.some(
    ({ position, event }) => event.code === 'connection-lost' && position <= input.position + at + PACKET_BYTES,
  );
}

/** Finds the packets again after one that no sync byte follows. Returns false at the end of the input. */
function* resync(state: DemuxState, stride: number): Reader<boolean> {
  const { input, writer } = state;
  const reach = SEARCH_BYTES + LOCK_PACKETS * stride;
  let bytes = yield* input.look(reach);
  let next = findPackets(bytes, stride, 1, SEARCH_BYTES);
  // A packet that has lost bytes is skipped, and the next one's counter shows the loss.
  if (next >= 0 && next < PACKET_BYTES) {
    input.advance(next);
    return true;
  }
  if (bytes.length > 4) takePacket(state, bytes, 0);
  const own = Math.min(stride, next < 0 ? bytes.length : next);
  input.advance(own);
  const [offset, start] = [input.offset, input.position];
  const head = copyOf(input.peek(APPENDED_HEAD_BYTES));
  for (next = -1; next < 0; ) {
    bytes = yield* input.look(reach);
    next = findPackets(bytes, stride, 0, SEARCH_BYTES);
    if (bytes.length === 0) break;
    input.advance(next < 0 ? Math.min(bytes.length, SEARCH_BYTES) : next);
  }
  const length = input.position - start;
  if (length > 0 && !followsReconnection(state, 0))
    writer.junk(offset, length, 'between transport packets', next < 0 ? head : undefined);
  return next >= 0;
}

function takePacket(state: DemuxState, bytes: Uint8Array, at: number): void {
  const pid = pidAt(bytes, at);
  if (flagsDiscontinuity(bytes, at) && !packetAt(bytes, at).hasError)
    state.isClockFlagged ||= pid === state.pid || pid === state.tables.streams.get(state.pid)?.clockPid;
  if (pid !== state.pid && !state.tables.carries(pid)) return;
  const packet = packetAt(bytes, at);
  // With the error flag set, even the PID is in doubt.
  if (packet.hasError || !packet.hasPayload) {
    if (packet.hasError && pid === state.pid) state.transportErrorAt ??= state.input.offsetAt(at);
    if (packet.isDiscontinuous && !packet.hasError && pid === state.pid) state.last = undefined;
    return;
  }
  const end = Math.min(bytes.length, at + PACKET_BYTES);
  if (pid !== state.pid) takeTable(state, pid, bytes.subarray(at + packet.payloadAt, end), packet, at);
  else if (checkContinuity(state, packet, bytes, at)) takeAudio(state, packet, bytes, at, end);
}

function takeTable(state: DemuxState, pid: number, payload: Uint8Array, packet: PacketHeader, at: number): void {
  const { tables, input, output } = state;
  if (!packet.startsUnit && state.tableCounters.get(pid) === packet.counter) return;
  state.tableCounters.set(pid, packet.counter);

  if (!tables.add(pid, payload, packet.startsUnit)) {
    output.addEvent({
      code: 'table-crc-mismatch',
      offset: input.offsetAt(at),
      length: PACKET_BYTES,
      detail: `in PID ${pid}`,
    });
  }
  const place = followTrack(tables, state.place);
  // Another program has a clock of its own.
  state.isClockFlagged ||= place.program !== (state.place.program ?? place.program);
  if (place.pid !== state.pid) Object.assign(state, { pid: place.pid, pes: new PesReader(), last: undefined });
  state.place = place;
}

/** Checks the continuity counter and records any loss. Returns false for a duplicate packet, which is to be dropped. */
function checkContinuity(state: DemuxState, packet: PacketHeader, bytes: Uint8Array, at: number): boolean {
  const { last, input, output } = state;
  const { counter, payloadAt } = packet;
  state.last = { counter, bytes, at };
  if (!last) reportTransportErrors(state);
  state.transportErrorAt = undefined;
  const missing = last ? (counter - last.counter - 1) & COUNTER_MASK : 0;
  if (!last || missing === 0) return true;
  const payload = bytes.subarray(at + payloadAt, at + PACKET_BYTES);
  const repeatsCounter = counter === last.counter;
  if (repeatsCounter && payload.every((byte, index) => byte === last.bytes[last.at + payloadAt + index])) return false;
  if (packet.isDiscontinuous) return true;
  if (!followsReconnection(state, at))
    output.addEvent({
      code: 'lost-packets',
      offset: input.offsetAt(at),
      length: 0,
      evidence: [{ basis: 'counter', bytes: missing * FULL_PAYLOAD_BYTES }],
      detail: `the counter skips ${count(missing, 'packet')}`,
    });
  state.pes.skipLoss();
  return true;
}

/** One scrambled packet among clear ones has only a flipped bit. */
function followScrambling(state: DemuxState, isScrambled: boolean, at: number): void {
  const { packets, offset } = state.scrambled ?? { packets: 0, offset: state.input.offsetAt(at) };
  state.scrambled = isScrambled ? { packets: packets + 1, offset } : undefined;
  if (packets !== 1) return;
  if (isScrambled)
    state.output.addEvent({
      code: 'encrypted',
      offset,
      length: 0,
      detail: 'the transport packets are scrambled from here',
    });
  else {
    const evidence = [{ basis: 'counter', bytes: FULL_PAYLOAD_BYTES } as const];
    state.output.addEvent({
      code: 'lost-packets',
      offset,
      length: 0,
      evidence,
      detail: 'one packet is flagged as scrambled',
    });
  }
}

function takeAudio(state: DemuxState, packet: PacketHeader, bytes: Uint8Array, at: number, end: number): void {
  const { pes, input, output } = state;
  const lacksStart = !pes.hasStarted && !packet.startsUnit;
  if (packet.isScrambled || lacksStart) pes.skipLoss();
  if (lacksStart) output.startPacket({ kind: 'stream', timestamp: undefined, lacksStart });
  if (!packet.isScrambled) pes.add(bytes, Math.min(end, at + packet.payloadAt), end, packet.startsUnit);
  const isScrambled = packet.isScrambled || pes.isScrambled;
  if (isScrambled || state.scrambled) followScrambling(state, isScrambled, at);
  if (isScrambled || pes.to === pes.from) return;
  if (pes.startsAudio) {
    const continuity = state.isClockFlagged ? 'flagged' : undefined;
    output.startPacket({ kind: 'stream', timestamp: pes.timestamp, continuity });
    state.isClockFlagged = false;
  }
  input.copyTo(output, pes.from, pes.to - pes.from);
}
