// A setup is what only some frames carry and all rely on: a PCE and the SBR headers. The survey notes where each applies.

import type { AudioConfig } from '../aac/config.js';
import type { ProgramConfig } from '../aac/program.js';
import type { SbrHeaders } from '../aac/sbr/state.js';
import { copyOf } from '../bits/bytes.js';
import { type Frame, type FrameContent, walksCleanly } from '../items/item.js';
import { parseFrame } from '../read/syntax.js';

export interface Setup {
  /** The setup applies from this frame on. The first of a configuration reaches back to before the frame that has it. */
  firstFrame: number;
  program?: ProgramConfig | undefined;
  /** These are the SBR headers, with a frame that holds them. */
  sbr?: ({ headers: SbrHeaders } & Pick<FrameContent, 'bytes' | 'context'>) | undefined;
}

/** A stream may change its setup in every frame, and memory must not grow with it. */
const MAX_SETUPS = 4096;

export class Setups {
  readonly list: Setup[] = [];
  #config: AudioConfig | undefined;

  add(frame: Frame): void {
    const block = frame.blocks?.[0];
    if (!block || !walksCleanly(frame) || this.list.length >= MAX_SETUPS) return;
    const { index, config, bytes, context } = frame;
    if (!this.#config || !sharesSetup(config, this.#config)) this.list.push({ firstFrame: this.#config ? index : 0 });
    this.#config = config;
    const { program, sbr, sbrHeaders: headers } = block;
    if (program && JSON.stringify(program) !== JSON.stringify(this.#last.program))
      this.#note('program', program, index);
    // ELD has its SBR headers in the config, so a decoder can start on any frame.
    if (config.ldSbr) return;
    const hasNewHeaders = sbr?.every(({ header }) => header) && !isSameSbr(headers, this.#last.sbr?.headers ?? []);
    if (!hasNewHeaders) return;
    // A PS header changes far more often than a setup, so none is kept.
    const lasting = headers.map((header) => header && { ...header, ps: undefined });
    this.#note('sbr', { headers: lasting, bytes: copyOf(bytes), context }, index);
  }

  get #last(): Setup {
    return this.list.at(-1) as Setup;
  }

  #note<Key extends 'program' | 'sbr'>(key: Key, value: Setup[Key], index: number): void {
    if (this.#last[key]) this.list.push({ ...this.#last, firstFrame: index });
    this.#last[key] = value;
  }
}

/** Parses the frame of this number. The second pass of a repair skips the walk of intact frames, so only the setups know their SBR headers. */
export function parsedUnder(setups: readonly Setup[], { bytes, context }: FrameContent, index: number): FrameContent {
  const sbr = setups.findLast(({ firstFrame }) => firstFrame <= index)?.sbr?.headers;
  return parseFrame(bytes, { ...context, sbr });
}

function sharesSetup(a: AudioConfig, b: AudioConfig): boolean {
  return a.sampleRate === b.sampleRate && a.channelConfiguration === b.channelConfiguration;
}

function isSameSbr(a: SbrHeaders, b: SbrHeaders): boolean {
  return a === b || (a.length === b.length && a.every((header, slot) => header?.key === b[slot]?.key));
}
