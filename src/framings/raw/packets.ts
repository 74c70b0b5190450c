// This file reads raw blocks from a container, where each packet is one access unit.

import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import { AAC_LC, tableIndexFor } from '../../aac/config.js';
import { BitReader } from '../../bits/bit-reader.js';
import { FieldTree, fieldValues } from '../../bits/field-tree.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { TrackConfig } from '../../items/packet.js';
import type { Sequence } from '../../items/sequence.js';
import { withSbrOf } from '../sbr-checks.js';
import { rawContext } from './framer.js';
import type { UnitContext } from './unit.js';
import { parseUnit } from './unit.js';

export function* readPackets(input: ByteWindow, output: Sequence): Reader {
  // A track may switch between configs, and each has its own SBR headers in force.
  const contexts = new Map<TrackConfig, UnitContext>();
  for (;;) {
    const packet = input.packets.take(input.position);
    if (!packet && input.closed) return;
    if (!packet) yield;
    else if (packet.kind === 'unreadable') output.unread(packet.offset, packet.length, packet.detail);
    else if (packet.kind === 'cut' || packet.kind === 'absent') {
      const bytes = yield* input.look(packet.kind === 'cut' ? packet.length : 0);
      const { sampleRate, samplesPerBlock } = (contexts.get(packet.config) ?? contextOf(packet.config, bytes)).config;
      const lost = { frames: packet.units, seconds: sampleRate && (packet.units * samplesPerBlock) / sampleRate };
      if (packet.kind === 'absent') output.absence(input, packet.detail, { ...lost, estimated: true });
      else output.gap(input, 'truncated-frame', bytes.length, packet.detail, { ...lost, estimated: false });
    } else if (packet.kind === 'unit') {
      while (!input.holds(packet.length)) yield;
      const bytes = input.peek(packet.length);
      const context = contexts.get(packet.config) ?? contextOf(packet.config, bytes);
      const frame = parseUnit(bytes, context);
      output.frame(input, frame, undefined, packet);
      contexts.set(packet.config, withSbrOf(context, frame));
    }
  }
}

/** FFmpeg leaves the config out when it fragments ADTS. The track's rate and its first unit are then all that there is. */
function contextOf({ audioSpecificConfig: bytes, sampleRate = 0 }: TrackConfig, firstUnit: Uint8Array): UnitContext {
  if (!bytes) return { ...rawContext(firstUnit, AAC_LC, tableIndexFor(sampleRate)), framing: 'packets' };
  const tree = new FieldTree();
  const config = audioSpecificConfig(new BitReader(bytes, tree), true);
  return { framing: 'packets', config, headerBytes: Array.from(bytes), header: fieldValues(tree.nodes) };
}
