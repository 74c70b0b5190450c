// This file reads raw blocks from a container, where each packet is one access unit.

import { type ByteWindow, PAUSE, type Reader } from '../../items/byte-window.js';
import { type FrameContent, hasProblem } from '../../items/item.js';
import type { Packet, TrackConfig, UnitPacket } from '../../items/packet.js';
import type { ReadMode } from '../../items/read-options.js';
import type { Sequence } from '../../items/sequence.js';
import { type AdtsContext, PLAIN_ADTS } from '../adts/context.js';
import { isSync } from '../adts/header.js';
import { framesInPacket } from '../adts/in-packet.js';
import { LOOKAHEAD } from '../adts/resync.js';
import { judgedContext, judgeOfAdts } from '../adts/sample.js';
import { withSbrOf } from '../sbr-checks.js';
import { samplePackets } from './packet-sample.js';
import { TrackContext } from './track-context.js';
import { parseUnit } from './unit.js';

export function* readPackets(input: ByteWindow, output: Sequence, mode: ReadMode): Reader {
  // A track may switch between configs, and each has its own SBR headers in force.
  const tracks = new Map<TrackConfig, TrackContext>();
  const trackOf = (config: TrackConfig): TrackContext => {
    const track = tracks.get(config) ?? new TrackContext(config, mode);
    tracks.set(config, track);
    return track;
  };
  let adts: AdtsContext = { ...PLAIN_ADTS, isInPacket: true, trueConfig: mode.trueConfig };
  const adtsJudge = judgeOfAdts(mode);
  for (;;) {
    if (output.isBatchFull()) yield PAUSE;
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
      if (isSync(bytes, 0) && adtsJudge.doubts(false))
        adts = judgedContext(adts, adtsJudge, yield* input.look(LOOKAHEAD));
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
      if (
        track.judge.doubts(misfits(frame), seconds && seconds / frame.blockCount) &&
        track.reconsider(yield* samplePackets(input, packet))
      )
        frame = parseUnit(bytes, track.context);
      packet.duration ??= seconds;
      output.frame(input, frame, undefined, packet);
      track.advance(frame);
    }
  }
}

function misfits(frame: FrameContent): boolean {
  return hasProblem(frame, 'damaged-frame') || hasProblem(frame, 'wrong-channel-config');
}

function secondsBetween({ timestamp }: UnitPacket, next: Packet | undefined): number | undefined {
  const end = next?.kind === 'unit' ? next.timestamp : undefined;
  return timestamp === undefined || end === undefined ? undefined : end - timestamp;
}
