// Raw blocks have no header at all. Either they lie back to back, or a container gives the length of each.

import { audioSpecificConfig } from '../../aac/config/audio-specific-config.js';
import { type AudioConfig, isWalkable, PROFILES, SAMPLE_RATES } from '../../aac/config.js';
import { objectTypeName } from '../../aac/names.js';
import { BitReader } from '../../bits/bit-reader.js';
import type { FieldTree } from '../../bits/field-tree.js';
import type { ReadOptions } from '../../items/read-options.js';
import { AacscopeError } from '../../text/error.js';
import { list } from '../../text/words.js';
import { statedConfig } from '../config-claims.js';
import type { FrameReader, Framing, Target } from '../framing.js';
import { MAX_CHANNEL_BYTES } from './er-unit-end.js';
import { bareContext, rawContext, rawSampleRates, readUnits, walksAsRaw } from './framer.js';
import { mendUnit, parseUnit, type UnitContext, unitsOf } from './unit.js';

export const RAW: Target<'raw'> = {
  id: 'raw',
  name: 'raw blocks',
  extension: '.raw',
  playsAs: [],
  probes: { strong: refuseWithoutRate },
  canResync: false,
  parse: parseUnit,
  sharedHeader: readSharedConfig,
  accessUnits: unitsOf,
  writer: { obstacle: () => undefined, open: () => (unit) => unit, canProtect: false },
};

/** These are raw blocks in the packets of a container. They make no file by themselves, so no probe finds them. */
export const PACKETS: Framing<'packets'> = {
  id: 'packets',
  name: RAW.name,
  extension: RAW.extension,
  playsAs: [],
  probes: {},
  canResync: true,
  parse: parseUnit,
  sharedHeader: readSharedConfig,
  accessUnits: unitsOf,
  mend: mendUnit,
};

/** Returns the reader for an input that the user has declared to be raw blocks. */
export function declaredRawReader(head: Uint8Array, options: ReadOptions): FrameReader {
  const context = declaredContext(head, options);
  return (input, output) => readUnits(input, output, context);
}

/** Says whether the options give a config or a rate under which the head walks as raw blocks. */
export function isStatedRaw(head: Uint8Array, options: ReadOptions): boolean {
  const config = statedConfig(options);
  const isStated = config ? showsUnitEnds(head, config) : SAMPLE_RATES.includes(options.sampleRate ?? 0);
  return isStated && walksAsRaw(head, declaredContext(head, options));
}

/** Spatial data takes the rest of its unit, so it can be read only where the input is one unit. */
function showsUnitEnds(head: Uint8Array, config: AudioConfig): boolean {
  return isWalkable(config) && (!config.ldSurround || head.length <= MAX_CHANNEL_BYTES);
}

function declaredContext(head: Uint8Array, options: ReadOptions): UnitContext {
  const { sampleRate = 0, profile = 'lc' } = options;
  const config = statedConfig(options);
  if (config && !showsUnitEnds(head, config))
    throw new AacscopeError('unsupported', `Raw blocks of ${objectTypeName(config.objectType)} cannot be told apart.`);
  if (config) return bareContext(config);
  const index = SAMPLE_RATES.indexOf(sampleRate);
  if (index < 0)
    throw new AacscopeError(
      'usage',
      `Raw blocks do not name their rate. Give --config, or --sample-rate as ${list(SAMPLE_RATES, 'or')}.`,
    );
  return rawContext(head, PROFILES[profile], index);
}

function readSharedConfig({ headerBytes }: UnitContext, tree: FieldTree): Uint8Array {
  const bytes = Uint8Array.from(headerBytes);
  if (bytes.length > 0) audioSpecificConfig(new BitReader(bytes, tree), true);
  return bytes;
}

function refuseWithoutRate(head: Uint8Array): undefined {
  const rates = rawSampleRates(head);
  if (rates.length === 0) return;
  const message = `This looks like raw AAC blocks with no headers, which decode at ${list(rates, 'or')} Hz. Add --from raw --sample-rate ${rates[0]}, or whichever is right. "aacscope convert" then makes a playable file of them.`;
  throw new AacscopeError('raw-blocks', message);
}
