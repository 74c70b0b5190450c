// LOAS gives each frame a syncword and a length, and repeats the config in some frames.

import type { AudioConfig } from '../../aac/config.js';
import { AacscopeError } from '../../text/error.js';
import type { FrameReader, Target } from '../framing.js';
import { type LoasFrame, parseLoasFrame, unitsOf } from './frame.js';
import { CONVINCING_LINKS, firstMuxConfig, readLoas, startsLoasRun } from './framer.js';
import { buildLoas, loasUnitWriter } from './write.js';
import { mendLoas } from './wrong-header.js';

export const LOAS: Target<'loas'> = {
  id: 'loas',
  name: 'LOAS',
  extension: '.loas',
  playsAs: ['.loas', '.latm', '.aac'],
  probes: { strong: probeConfig, weak: probeWithoutConfig },
  canResync: true,
  derivedFields: ['audioMuxLengthBytes'],
  parse: parseLoasFrame,
  mend: mendLoas,
  configSource({ header, context }: LoasFrame) {
    if (header.useSameStreamMux === 0) return 'own';
    return context.isEarly ? 'later' : 'earlier';
  },
  accessUnits: unitsOf,
  writer: { obstacle: () => undefined, open: loasUnitWriter, canProtect: false, ffmpegName: 'loas' },
  // The config in force fixes the number of units in a frame.
  standIn({ blockCount, context, mux }: LoasFrame, block) {
    const bytes = buildLoas(Array.from({ length: blockCount }, () => block));
    return parseLoasFrame(bytes, { ...context, mux });
  },
};

function probeConfig(head: Uint8Array, trueConfig?: AudioConfig): FrameReader | undefined {
  const mux = firstMuxConfig(head, trueConfig);
  return mux && ((input, output, mode) => readLoas(input, output, mux, mode));
}

function probeWithoutConfig(head: Uint8Array, config?: AudioConfig): FrameReader | undefined {
  if (head.length === 0 || !startsLoasRun(head, 0, CONVINCING_LINKS)) return undefined;
  // Nearly every stream has one unit a frame and no other data.
  const mux = config && { audioMuxVersion: 0, units: 1, config, otherDataBits: 0, isSupported: true };
  if (mux) return (input, output, mode) => readLoas(input, output, mux, mode);
  throw new AacscopeError(
    'no-config',
    'These are LOAS frames, but none in the first MiB has a config, so they cannot be read. Capture the stream from its start, or give --config.',
  );
}
