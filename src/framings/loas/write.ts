// This file writes LOAS frames. The bits of a unit are never changed.

import { writeConfig } from '../../aac/config/write-config.js';
import type { AudioConfig } from '../../aac/config.js';
import type { ProgramConfig } from '../../aac/program.js';
import { BitWriter } from '../../bits/bit-writer.js';
import type { FrameContent } from '../../items/item.js';
import { AacscopeError } from '../../text/error.js';
import type { UnitWriter } from '../framing.js';
import { LOAS_HEADER_BYTES, LOAS_SYNC, MAX_LOAS_BYTES } from './frame.js';

const VARIABLE_BITRATE = 0xff;

/**
 * Writes a StreamMuxConfig for one unit a frame. A config whose end no reader can find needs version 1, which gives its
 * length.
 */
function muxConfigOf(config: AudioConfig): BitWriter {
  const audio = writeConfig(config);
  const isVersion1 = config.stored?.isComplete === false;
  const mux = new BitWriter().write(Number(isVersion1), 1);
  if (isVersion1) mux.zeros(1).zeros(2).write(VARIABLE_BITRATE, 8);
  mux.write(1, 1).zeros(6 + 4 + 3);
  if (isVersion1) mux.write(1, 2).write(audio.position, 16);
  return mux.copy(audio.finish(), 0, audio.position).zeros(3).write(VARIABLE_BITRATE, 8).zeros(2);
}

/** Builds a frame of these units. Without `mux`, the frame says that the last config still applies. */
export function buildLoas(units: readonly Uint8Array[], mux?: BitWriter): Uint8Array {
  const element = new BitWriter().write(Number(!mux), 1);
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
  const mux = muxConfigOf({ ...config, ...(program && { program }) });
  return (unit) => buildLoas([unit], mux);
}
