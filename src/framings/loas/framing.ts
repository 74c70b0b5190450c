// LOAS gives each frame a syncword and a length, and repeats the config in some frames.

import type { AudioConfig } from '../../aac/config.js';
import { BitWriter } from '../../bits/bit-writer.js';
import { AacscopeError } from '../../text/error.js';
import type { FrameReader, Target } from '../framing.js';
import type { LoasFrame } from './frame.js';
import { parseLoasFrame } from './frame.js';
import { firstMuxConfig, readLoas, startsLoasRun } from './framer.js';
import { buildLoas, loasUnitWriter } from './write.js';
import { mendedLoasHeader } from './wrong-header.js';

/** Syncwords that lead to one another this many times are no chance. */
const CONVINCING_LINKS = 8;

export const LOAS: Target<'loas'> = {
  id: 'loas',
  name: 'LOAS',
  extension: '.loas',
  playsAs: ['.loas', '.latm', '.aac'],
  probes: { strong: probeConfig, weak: probeWithoutConfig },
  canResync: true,
  derivedFields: ['audioMuxLengthBytes'],
  parse: parseLoasFrame,
  mendedHeader: mendedLoasHeader,
  configSource({ header, context }: LoasFrame) {
    if (header.useSameStreamMux === 0) return 'own';
    return context.isEarly ? 'later' : 'earlier';
  },
  accessUnits: ({ bytes, units }) => units?.map(({ bit, bits }) => new BitWriter().copy(bytes, bit, bits).finish()),
  writer: { obstacle: () => undefined, open: loasUnitWriter, canProtect: false, ffmpegName: 'loas' },
  // The config in force fixes the number of units in a frame.
  standIn: (model, block) => buildLoas(Array.from({ length: model.blockCount }, () => block)),
};

function probeConfig(head: Uint8Array, trueConfig?: AudioConfig): FrameReader | undefined {
  const mux = firstMuxConfig(head, trueConfig);
  return mux && ((input, output) => readLoas(input, output, mux, trueConfig));
}

function probeWithoutConfig(head: Uint8Array, config?: AudioConfig): FrameReader | undefined {
  if (head.length === 0 || !startsLoasRun(head, 0, CONVINCING_LINKS)) return undefined;
  // Nearly every stream has one unit a frame and no other data.
  const mux = config && { audioMuxVersion: 0, units: 1, config, otherDataBits: 0, isSupported: true };
  if (mux) return (input, output) => readLoas(input, output, mux, config);
  throw new AacscopeError(
    'no-config',
    'These are LOAS frames, but none in the first MiB has a config, so they cannot be read. Capture the stream from its start, or give --config.',
  );
}
