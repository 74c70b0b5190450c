import { PACKETS } from '../framings/raw/framing.js';
import { parseUnit, type UnitContext } from '../framings/raw/unit.js';
import type { FrameContent } from '../items/item.js';
import { framingOf } from '../read/formats.js';

/** Returns a unit of the audio of `like` as a frame without a header. Every writer can give such a frame one. */
export function bareFrame(unit: Uint8Array, like: FrameContent): FrameContent {
  const { sbr, habits } = like.context;
  const config = framingOf(like).exportConfig?.(like.config) ?? like.config;
  const context: UnitContext = { framing: PACKETS.id, config, headerBytes: [], header: {}, sbr, habits };
  return parseUnit(unit, context);
}
