// Puts the access units of any framing into another.
import { ELEMENT_NAMES } from '../aac/block.js';
import { channelCount, configurationFor, standardConfiguration } from '../aac/channels.js';
import { writeProgram } from '../aac/config/write-config.js';
import type { AudioConfig } from '../aac/config.js';
import type { ProgramConfig } from '../aac/program.js';
import { BitWriter } from '../bits/bit-writer.js';
import { concat } from '../bits/bytes.js';
import { isAdts } from '../stream/adts/frame.js';
import { UNIT_CRC_BYTES } from '../stream/dabplus/header.js';
import type { FrameContent } from '../stream/items.js';
import { AacscopeError } from '../text/error.js';
import { blocksOf, buildAdts, headerFor, headerOf } from './adts-frame.js';
import { buildLoas, muxConfigOf } from './loas-frame.js';

export const TARGETS = ['adts', 'loas', 'raw'] as const;

export type Target = (typeof TARGETS)[number];

/** Undefined if they cannot be told apart: in a multiplex that is not read, or in an ADTS frame that does not walk. */
export function unitsOf(frame: FrameContent): Uint8Array[] | undefined {
  const { bytes, context, units, blocks } = frame;
  if (isAdts(frame)) return blocks?.every(({ fault }) => !fault) ? blocksOf(frame) : undefined;
  if (context.format === 'loas') return units?.map(({ bit, bits }) => new BitWriter().copy(bytes, bit, bits).finish());
  return [context.format === 'dabplus' ? bytes.subarray(0, -UNIT_CRC_BYTES) : bytes];
}

/** Each unit gets a frame of its own. */
export class Reframer {
  readonly #target: Target;
  /** The last PCE among the blocks, which is where ADTS keeps its layout. */
  #program: ProgramConfig | undefined;
  #made:
    | {
        config: AudioConfig;
        program: ProgramConfig | undefined;
        channels: number;
        wrap(unit: Uint8Array, isProtected: boolean): Uint8Array;
      }
    | undefined;

  constructor(target: Target) {
    this.#target = target;
  }

  /** To be called for every frame, also for those that are left out. */
  observe({ blocks, problems }: FrameContent): void {
    if (problems.length === 0) this.#program = blocks?.find(({ program }) => program)?.program ?? this.#program;
  }

  wrap(frame: FrameContent, units: readonly Uint8Array[], isProtected = false): Uint8Array[] {
    if (this.#target === 'raw') return [...units];
    if (this.#target === 'adts' && isAdts(frame))
      return units.map((unit) => buildAdts(headerOf(frame), [unit], isProtected));
    const { config } = frame;
    const [program, channels] = [this.#target === 'loas' ? this.#program : undefined, frame.blocks?.[0]?.channels ?? 0];
    if (this.#made?.config !== config || this.#made.program !== program || this.#made.channels !== channels) {
      const wrap = this.#target === 'adts' ? adtsWrapper(frame) : loasWrapper(frame, program);
      this.#made = { config, program, channels, wrap };
    }
    const { wrap } = this.#made;
    return units.map((unit) => wrap(unit, isProtected));
  }
}

/** The elements decide the channels. A PCE that only spells out a standard layout becomes its number, as players prefer. */
function configOf({ config, blocks, context }: FrameContent): AudioConfig {
  const [block] = blocks ?? [];
  const declared = channelCount(config.channelConfiguration);
  if (block && declared && declared !== block.channels)
    return { ...config, channelConfiguration: configurationFor(block.channels) };
  const isSpelledOut = context.format === 'adif' && config.program;
  return isSpelledOut ? { ...config, channelConfiguration: standardConfiguration(isSpelledOut) } : config;
}

function adtsWrapper(frame: FrameContent): (unit: Uint8Array, isProtected: boolean) => Uint8Array {
  const config = configOf(frame);
  const header = headerFor(config);
  // ADTS has no other place for a PCE than the front of a block.
  const program = config.channelConfiguration === 0 && !frame.blocks?.[0]?.program ? config.program : undefined;
  let prefix = program && writeProgram(new BitWriter().write(ELEMENT_NAMES.indexOf('PCE'), 3), program).finish();
  return (unit, isProtected) => {
    const block = prefix ? concat([prefix, unit]) : unit;
    prefix = undefined;
    return buildAdts(header, [block], isProtected);
  };
}

function loasWrapper(frame: FrameContent, inBlocks: ProgramConfig | undefined): (unit: Uint8Array) => Uint8Array {
  const config = configOf(frame);
  const program = config.program ?? inBlocks;
  if (config.channelConfiguration === 0 && !program && !config.stored) {
    throw new AacscopeError(
      'unsupported',
      'The layout is left to a PCE, and none has come yet. Start at a frame that has one, with --frames.',
    );
  }
  // Decoders find the parametric stereo of DAB+ in its payload, and not all accept being told of it.
  const mux = muxConfigOf({
    ...config,
    ...(program && { program }),
    ...(frame.context.format === 'dabplus' && { ps: false }),
  });
  return (unit) => buildLoas([unit], mux);
}
