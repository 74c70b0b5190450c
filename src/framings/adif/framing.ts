// ADIF is one header, followed by raw blocks that lie back to back.

import { standardConfiguration } from '../../aac/channels.js';
import { BitReader } from '../../bits/bit-reader.js';
import { spells } from '../../bits/bytes.js';
import type { ByteWindow, Reader } from '../../items/byte-window.js';
import type { ReadMode } from '../../items/read-options.js';
import type { Sequence } from '../../items/sequence.js';
import { contradiction } from '../config-claims.js';
import type { Framing } from '../framing.js';
import { readUnits } from '../raw/framer.js';
import { parseUnit, type UnitContext } from '../raw/unit.js';
import { adifHeader } from './header.js';

export const ADIF: Framing<'adif'> = {
  id: 'adif',
  name: 'ADIF',
  extension: '.adif',
  playsAs: ['.adif', '.aac'],
  probes: { strong: (head) => (isAdif(head) ? readAdif : undefined) },
  canResync: false,
  parse: parseUnit,
  sharedHeader({ headerBytes }: UnitContext, tree) {
    const bytes = Uint8Array.from(headerBytes);
    adifHeader(new BitReader(bytes, tree));
    return bytes;
  },
  accessUnits: ({ bytes }) => [bytes],
  // ADIF always has a PCE. One that only spells out a standard layout becomes that layout's number, as players prefer.
  exportConfig: (config) =>
    config.program ? { ...config, channelConfiguration: standardConfiguration(config.program) } : config,
};

function isAdif(bytes: Uint8Array): boolean {
  return spells(bytes, 0, 'ADIF');
}

function readAdif(input: ByteWindow, output: Sequence, { trueConfig }: ReadMode): Reader {
  return readUnits(input, output, undefined, (bytes) => {
    const context = isAdif(bytes) ? adifHeader(new BitReader(bytes)) : undefined;
    if (!context || !trueConfig) return context;
    return { ...context, config: trueConfig, configFault: contradiction(context.config, trueConfig) };
  });
}
