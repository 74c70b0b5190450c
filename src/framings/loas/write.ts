// This file writes LOAS frames. The bits of a unit are never changed.

import type { AudioConfig } from '../../aac/config.js';
import { writeMuxConfig } from '../../aac/latm/write-mux-config.js';
import type { ProgramConfig } from '../../aac/program.js';
import { hasAlignedData } from '../../aac/syntax/data-stream-element.js';
import { BitWriter } from '../../bits/bit-writer.js';
import type { FrameContent } from '../../items/item.js';
import { AacscopeError } from '../../text/error.js';
import type { UnitWriter } from '../framing.js';
import { LOAS_HEADER_BYTES, LOAS_SYNC, MAX_LOAS_BYTES } from './frame.js';

const SAME_MUX_FLAG_BITS = 1;

/**
 * A data element aligns from its unit's first bit, but FFmpeg counts from the frame's. This config is filled so that the
 * unit starts on a byte, where the two agree.
 */
function aligningMuxConfigOf(config: AudioConfig): BitWriter {
  return writeMuxConfig(config, -(SAME_MUX_FLAG_BITS + writeMuxConfig(config, 0).position) & 7);
}

function holdsAlignedData({ bytes, blocks = [] }: FrameContent): boolean {
  return blocks.some((block) => hasAlignedData(bytes, block));
}

/** Builds a frame of these units. Without `mux`, the frame says that the last config still applies. */
export function buildLoas(units: readonly Uint8Array[], mux?: BitWriter): Uint8Array {
  const element = new BitWriter().write(Number(!mux), SAME_MUX_FLAG_BITS);
  if (mux) element.copy(mux.finish(), 0, mux.position);
  for (const unit of units) {
    for (let left = unit.length; left >= 0; left -= 255) element.write(Math.min(left, 255), 8);
    element.copy(unit);
  }
  const bytes = element.finish();
  if (LOAS_HEADER_BYTES + bytes.length > MAX_LOAS_BYTES)
    throw new AacscopeError('unsupported', 'A unit is too large for a LOAS frame. Use --to raw.');
  return new BitWriter().write(LOAS_SYNC, 11).write(bytes.length, 13).copy(bytes).finish();
}

/** Every frame gets the config, so that any part of the output plays. */
export function loasUnitWriter(config: AudioConfig, _: FrameContent, inBlocks: ProgramConfig | undefined): UnitWriter {
  const program = config.program ?? inBlocks;
  if (config.channelConfiguration === 0 && !program && !config.stored) {
    throw new AacscopeError(
      'unsupported',
      'The layout is left to a PCE, and none has come yet. Start at a frame that has one, with --frames.',
    );
  }
  const whole = { ...config, ...(program && { program }) };
  const aligning = aligningMuxConfigOf(whole);
  let mux = writeMuxConfig(whole);
  return (unit, _withCrc, source) => {
    // The aligning config then stays, since a decoder may start afresh at each change.
    if (holdsAlignedData(source)) mux = aligning;
    return buildLoas([unit], mux);
  };
}
