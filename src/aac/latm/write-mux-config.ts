import { BitWriter } from '../../bits/bit-writer.js';
import { writeConfig } from '../config/write-config.js';
import type { AudioConfig } from '../config.js';

const VARIABLE_BITRATE = 0xff;

/**
 * Writes a StreamMuxConfig for one unit a frame. A config whose end no reader can find needs version 1, which gives its
 * length. So does one with `fillBits` after it.
 */
export function writeMuxConfig(config: AudioConfig, fillBits?: number): BitWriter {
  const audio = writeConfig(config).zeros(fillBits ?? 0);
  const isVersion1 = fillBits !== undefined || config.stored?.isComplete === false;
  const mux = new BitWriter().write(Number(isVersion1), 1);
  if (isVersion1) mux.zeros(1).zeros(2).write(VARIABLE_BITRATE, 8);
  mux.write(1, 1).zeros(6 + 4 + 3);
  if (isVersion1) mux.write(1, 2).write(audio.position, 16);
  return mux.copy(audio.finish(), 0, audio.position).zeros(3).write(VARIABLE_BITRATE, 8).zeros(2);
}
