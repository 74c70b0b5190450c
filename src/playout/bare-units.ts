// A header that is wrong, or that has no place in its container, is not mended. It is taken off and written afresh.

import { isAdts } from '../framings/adts/frame.js';
import { PACKETS } from '../framings/raw/framing.js';
import { parseUnit, type UnitContext } from '../framings/raw/unit.js';
import { hasWrongConfig } from '../framings/true-config.js';
import type { Frame, FrameContent } from '../items/item.js';
import { framingOf } from '../read/formats.js';
import { parseFrame } from '../read/syntax.js';

export function needsNewHeader(frame: FrameContent): boolean {
  if (frame.problems.length === 0 || framingOf(frame) === PACKETS) return false;
  return hasWrongConfig(frame) || (isAdts(frame) && frame.context.isInPacket === true);
}

/** Returns the access units of `bytes`, which were mended from `frame`, each as a frame without a header. */
export function bareUnits(bytes: Uint8Array, frame: Frame): Frame[] {
  const framing = framingOf(frame);
  const { trueConfig, sbr, habits } = frame.context;
  const mended = parseFrame(bytes, {
    ...(framing.frameMending?.mendedContext ?? frame.context),
    trueConfig,
    sbr,
    habits,
  });
  const context: UnitContext = { framing: PACKETS.id, config: mended.config, headerBytes: [], header: {}, sbr, habits };
  // The CRC status is carried over, so that the new header gets a CRC where the old one had a right one.
  const { crcStatus } = mended;
  return (framing.accessUnits(mended) ?? []).map((unit) => ({ ...frame, ...parseUnit(unit, context), crcStatus }));
}
