// One unit proves little about a configuration, so a doubt is settled on a sample of the units that follow.

import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { UnitPacket } from '../../items/packet.js';

export interface PacketSample {
  /** These units come next. Silent ones walk under every configuration, so they are left out if there are others. */
  units: Uint8Array[];
  /** The clock gives each of the next units this long. It is undefined unless the clock runs steadily. */
  blockSeconds: number | undefined;
}

/** An SBR header, which PS needs in order to show, comes at least once in this many units. */
const SAMPLE_UNITS = 24;
/** The search for units that are not silent ends after this many. */
const MAX_PACKETS = 2048;
/** A silent block of a 5.1 layout has up to this many bytes. */
const MAX_SILENT_BYTES = 21;
const MAX_SAMPLE_BYTES = 1024 * 1024;
const MIN_TIMED_UNITS = 8;
/** Some containers round their timestamps to the millisecond. */
const MAX_JITTER_SECONDS = 0.0011;

/** Returns a sample that begins with `first`, which has been taken from the queue but is still in the window. */
export function* samplePackets(input: ByteWindow, first: UnitPacket): Reader<PacketSample> {
  const packets = [first];
  let [length, loudCount] = [first.length, 0];
  while (loudCount < SAMPLE_UNITS && packets.length < MAX_PACKETS && length < MAX_SAMPLE_BYTES) {
    while (!input.packets.upcoming(packets.length - 1) && !input.closed) yield;
    const packet = input.packets.upcoming(packets.length - 1);
    if (packet?.kind !== 'unit' || packet.config !== first.config) break;
    packets.push(packet);
    length += packet.length;
    if (packet.length > MAX_SILENT_BYTES) loudCount++;
  }
  const bytes = yield* input.look(length);
  let end = 0;
  const units = packets.map((packet) => {
    end += packet.length;
    return bytes.subarray(end - packet.length, end);
  });
  return {
    units: loudCount ? units.filter((unit) => unit.length > MAX_SILENT_BYTES) : units.slice(0, SAMPLE_UNITS),
    blockSeconds: steadyStep(packets.slice(0, SAMPLE_UNITS)),
  };
}

/** Returns the time from one packet to the next, if all their timestamps lie on one line. */
function steadyStep(packets: readonly UnitPacket[]): number | undefined {
  const start = packets[0]?.timestamp;
  const steps = packets.findLastIndex(({ timestamp }) => timestamp !== undefined);
  const end = packets[steps]?.timestamp;
  if (start === undefined || end === undefined || steps < MIN_TIMED_UNITS) return undefined;
  const step = (end - start) / steps;
  const isSteady = packets.every(
    ({ timestamp }, at) => timestamp === undefined || Math.abs(timestamp - start - at * step) < MAX_JITTER_SECONDS,
  );
  return isSteady ? step : undefined;
}
