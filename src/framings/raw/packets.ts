// This file reads raw blocks from a container, where each packet is one access unit.

import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { Packet, TrackConfig, UnitPacket } from '../../items/packet.js';
import type { ReadMode } from '../../items/read-options.js';
import type { Sequence } from '../../items/sequence.js';
import { type AdtsContext, PLAIN_ADTS } from '../adts/context.js';
import { framesInPacket } from '../adts/in-packet.js';
import { withSbrOf } from '../sbr-checks.js';
import { samplePackets } from './packet-sample.js';
import { type OnGuess, TrackContext } from './track-context.js';
import { parseUnit } from './unit.js';

/** `onGuess` is told of each config that was inferred with nothing but a hint for its rate. */
export function* readPackets(input: ByteWindow, output: Sequence, mode: ReadMode, onGuess?: OnGuess): Reader {
  // A track may switch between configs, and each has its own SBR headers in force.
  const tracks = new Map<TrackConfig, TrackContext>();
  const trackOf = (config: TrackConfig): TrackContext => {
    const track = tracks.get(config) ?? new TrackContext(config, mode, onGuess);
    tracks.set(config, track);
    return track;
  };
  let adts: AdtsContext = { ...PLAIN_ADTS, isInPacket: true, trueConfig: mode.trueConfig };
  for (;;) {
    const packet = input.packets.take(input.position);
    if (!packet && input.closed) return output.sendEvents(input);
    if (!packet) yield;
    else if (packet.kind === 'unreadable') output.unread(packet);
    else if (packet.kind === 'absent') output.absence(input, packet.detail, packet.loss);
    else if (packet.kind === 'cut') {
      const { length } = yield* input.look(packet.length);
      output.gap(input, 'truncated-frame', length, packet.detail, packet.loss);
    } else if (packet.kind === 'unit') {
      // The next packet's timestamp says how long the container takes this one to last.
      while (!input.holds(packet.length + 1)) yield;
      const bytes = input.peek(packet.length);
      const framed = framesInPacket(bytes, adts);
      if (framed) {
        for (const [at, frame] of framed.entries()) {
          output.frame(input, frame, undefined, at === 0 ? packet : { timestamp: undefined });
          adts = withSbrOf(adts, frame);
        }
        continue;
      }
      const track = trackOf(packet.config);
      const seconds = secondsBetween(packet, input.packets.upcoming(0));
      if (track.needsBlockLength)
        track.setBlockLength(packet.duration ?? (yield* samplePackets(input, packet)).blockSeconds ?? seconds);
      let frame = parseUnit(bytes, track.context);
      if (track.doubts(frame, seconds)) frame = track.reconsider(frame, yield* samplePackets(input, packet));
      packet.duration ??= seconds;
      output.frame(input, frame, undefined, packet);
      track.advance(frame);
    }
  }
}

function secondsBetween({ timestamp }: UnitPacket, next: Packet | undefined): number | undefined {
  const end = next?.kind === 'unit' ? next.timestamp : undefined;
  return timestamp === undefined || end === undefined ? undefined : end - timestamp;
}
