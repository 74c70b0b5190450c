// LOAS gives each frame a syncword and a length, and repeats the config in some frames.

import type { AudioConfig } from '../../aac/config.js';
import { USUAL_MUX } from '../../aac/latm/mux-element.js';
import { AacscopeError } from '../../text/error.js';
import type { FrameReader, Framing, Target } from '../framing.js';
import { probeLatm } from './bare-latm.js';
import { type LoasFrame, parseLatmFrame, parseLoasFrame, unitsOf } from './frame.js';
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
  configSource,
  accessUnits: unitsOf,
  writer: { obstacle: () => undefined, open: loasUnitWriter, canProtect: false, ffmpegName: 'loas' },
  // The config in force fixes the number of units in a frame.
  standIn({ blockCount, context, mux }: LoasFrame, block) {
    const bytes = buildLoas(Array.from({ length: blockCount }, () => block));
    return parseLoasFrame(bytes, { ...context, mux });
  },
};

/** Bare LATM is the elements of LOAS with no syncword and no length between them, as RTP and Bluetooth carry them. */
export const LATM: Framing<'latm'> = {
  id: 'latm',
  name: 'bare LATM',
  extension: '.latm',
  playsAs: ['.latm'],
  probes: { strong: probeLatm },
  canResync: true,
  parse: parseLatmFrame,
  configSource,
  accessUnits: unitsOf,
};

function configSource({ header, context }: LoasFrame): 'own' | 'earlier' | 'later' {
  if (header.useSameStreamMux === 0) return 'own';
  return context.isEarly ? 'later' : 'earlier';
}

function probeConfig(head: Uint8Array, trueConfig?: AudioConfig): FrameReader | undefined {
  const mux = firstMuxConfig(head, trueConfig);
  return mux && ((input, output, mode) => readLoas(input, output, mux, mode));
}

function probeWithoutConfig(head: Uint8Array, config?: AudioConfig): FrameReader | undefined {
  if (head.length === 0 || !startsLoasRun(head, 0, CONVINCING_LINKS)) return undefined;
  const mux = config && { ...USUAL_MUX, config };
  if (mux) return (input, output, mode) => readLoas(input, output, mux, mode);
  throw new AacscopeError(
    'no-config',
    'These are LOAS frames, but none in the first MiB has a config, so they cannot be read. Capture the stream from its start, or give --config.',
  );
}
