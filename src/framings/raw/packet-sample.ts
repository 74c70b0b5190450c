// This file takes a sample of a container's packets, with what their clock says, for the judge of configs.

import { SAMPLE_UNITS } from '../../aac/config/infer-config.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { UnitPacket } from '../../items/packet.js';
import { type Sample, sampleMeter } from '../true-config.js';

const MAX_SAMPLE_BYTES = 1024 * 1024;
const MIN_TIMED_UNITS = 8;
/** Some containers round their timestamps to the millisecond. */
const MAX_JITTER_SECONDS = 0.0011;

/** Returns a sample that begins with `first`, which has been taken from the queue but is still in the window. */
export function* samplePackets(input: ByteWindow, first: UnitPacket): Reader<Sample> {
  const packets = [first];
  const isEnough = sampleMeter();
  let { length } = first;
  for (let last = first; !isEnough(last.length) && length < MAX_SAMPLE_BYTES; ) {
    while (!input.packets.upcoming(packets.length - 1) && !input.closed) yield;
    const packet = input.packets.upcoming(packets.length - 1);
    if (packet?.kind !== 'unit' || packet.config !== first.config) break;
    packets.push(packet);
    length += packet.length;
    last = packet;
  }
  const bytes = yield* input.look(length);
  let end = 0;
  const units = packets.map((packet) => {
    end += packet.length;
    return bytes.subarray(end - packet.length, end);
  });
  return {
    units,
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
