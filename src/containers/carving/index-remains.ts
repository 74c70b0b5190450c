// An index that is cut or broken may still hold the audio's config or its timescale. Its boxes are found by their names.

import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import { type AudioConfig, hasElementIds } from '../../aac/config.js';
import { BitReader } from '../../bits/bit-reader.js';
import { bigEndian, findText, spells } from '../../bits/bytes.js';
import type { RandomAccess } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { boxesIn } from '../mp4/boxes.js';
import { configInEsds } from '../mp4/esds.js';

export interface StatedConfig {
  bytes: Uint8Array;
  config: AudioConfig;
}

export interface IndexRemains {
  stated: StatedConfig | undefined;
  timescales: number[];
}

const MAX_BOXES = 16;
const MAX_INDEX_BYTES = 16 * 1024 * 1024;
const MAX_ESDS_BYTES = 512;
/** In a handler box, the handler type comes this far after the box's own type. */
const HANDLER_TYPE_AT = 12;

export function indexRemains(file: RandomAccess): IndexRemains {
  const remains: IndexRemains = { stated: undefined, timescales: [] };
  let boxes = 0;
  for (const { type, body, end } of boxesIn(file, { body: 0, end: file.size })) {
    if (++boxes > MAX_BOXES) break;
    // In a segment index, the timescale follows the version and the track's id.
    if (type === 'sidx') remains.timescales.push(bigEndian(file.read(body + 8, 4), 0, 4));
    if (type !== 'moov') continue;
    const index = file.read(body, Math.min(end - body, MAX_INDEX_BYTES));
    remains.stated ??= configAfter(index, findText(index, 'mp4a'));
    remains.timescales.unshift(...audioTimescales(index));
  }
  return remains;
}

/** Returns the config in these bytes, if they are a whole one of an object type that can be carved. */
export function statedConfig(bytes: Uint8Array | undefined): StatedConfig | undefined {
  if (!bytes) return undefined;
  const bits = new BitReader(bytes);
  const config = audioSpecificConfig(bits, true);
  return !bits.fault && hasElementIds(config) ? { bytes, config } : undefined;
}

function configAfter(index: Uint8Array, entry: number): StatedConfig | undefined {
  const esds = entry < 0 ? -1 : findText(index, 'esds', entry);
  if (esds < 0) return undefined;
  try {
    return statedConfig(configInEsds(index.subarray(esds, esds + MAX_ESDS_BYTES)));
  } catch (error) {
    if (error instanceof AacscopeError) return undefined;
    throw error;
  }
}

/** Returns the timescale of the first media header whose track is audio, or is cut before it says what it is. */
function audioTimescales(index: Uint8Array): number[] {
  for (let at = findText(index, 'mdhd'), handler = 0; at >= 0; at = findText(index, 'mdhd', handler)) {
    handler = findText(index, 'hdlr', at);
    // The timescale follows two times, which have 64 bits each in version 1.
    if (handler < 0 || spells(index, handler + HANDLER_TYPE_AT, 'soun'))
      return [bigEndian(index, at + (index[at + 4] === 1 ? 24 : 16), 4)];
  }
  return [];
}
