// A decoder can start only on a frame with the layout, and has no treble before an SBR header. This file adds those where
// the frames that had them are gone.

import { programElement } from '../aac/config/write-config.js';
import type { AudioConfig } from '../aac/config.js';
import { listsElements, programFor } from '../aac/element-layout.js';
import type { ProgramConfig } from '../aac/program.js';
import { channelElementsOf } from '../aac/silence.js';
import { concat } from '../bits/bytes.js';
import type { FindingCode } from '../items/finding-code.js';
import { type FrameContent, hasProblem } from '../items/item.js';
import { framingOf } from '../read/formats.js';
import { parseFrame } from '../read/syntax.js';
import { withEmptySbr, withSbrHeaders } from './sbr-headers.js';
import type { Setup } from './setups.js';

/** This is a frame of the output with its access units, and the findings that were cured by adding to them. */
export interface StartFrame {
  frame: FrameContent;
  units: Uint8Array[];
  cured: FindingCode[];
}

export class DecoderStart {
  readonly #setups: readonly Setup[];
  #at = 0;
  #hasStarted = false;
  /** These three say what a decoder of the output so far has been given. */
  #config: AudioConfig | undefined;
  #program: ProgramConfig | undefined;
  #sbr: Setup['sbr'];

  constructor(setups: readonly Setup[]) {
    this.#setups = setups;
  }

  /** Says whether the frame at `index` may lack something. All others are written without being read again. */
  isDue(like: FrameContent, index: number): boolean {
    const before = this.#at;
    while ((this.#setups[this.#at + 1]?.firstFrame ?? Number.POSITIVE_INFINITY) <= index) this.#at++;
    const mayHaveNewLayout =
      before !== this.#at || like.config !== this.#config || hasProblem(like, 'wrong-channel-config');
    this.#config = like.config;
    return mayHaveNewLayout || this.#setups[this.#at]?.sbr !== this.#sbr;
  }

  /** Reads `bytes`, which are to be written for the frame `like`, and adds to its first unit what is lacking. */
  complete(bytes: Uint8Array, like: FrameContent): StartFrame {
    const framing = framingOf(like);
    const setup = this.#setups[this.#at];
    const context = framing.frameMending?.mendedContext ?? like.context;
    const frame = parseFrame(bytes, { ...context, sbr: undefined });
    const [unit, ...rest] = framing.accessUnits(frame) ?? [];
    if (!unit) return { frame, units: [], cured: [] };
    const [block] = frame.blocks ?? [];
    const opensWithSilence = !this.#hasStarted && bytes !== like.bytes && block && !block.hasSpectrum && !block.sbr;
    this.#hasStarted = true;
    const withSbr = opensWithSilence && setup?.sbr ? withEmptySbr(bytes, block) : this.#withSbr(frame, setup?.sbr);
    const program = this.#lackingProgram(frame, setup?.program);
    const first = concat([...(program ? [programElement(program)] : []), withSbr ?? unit]);
    const cured: FindingCode[] = [];
    if (program) cured.push('missing-pce');
    if (withSbr) cured.push('damaged-sbr');
    return { frame, units: [first, ...rest], cured };
  }

  #withSbr(frame: FrameContent, wanted: Setup['sbr']): Uint8Array | undefined {
    if (wanted === this.#sbr) return undefined;
    const hasOwn = frame.blocks?.some(({ sbrHeaders }) => sbrHeaders.length > 0);
    const unit =
      wanted && !hasOwn && frame.blockCount === 1
        ? withSbrHeaders(parseFrame(frame.bytes, { ...frame.context, sbr: wanted.headers }), wanted)
        : undefined;
    if (!wanted || hasOwn || unit) this.#sbr = wanted;
    return unit;
  }

  /** The stream's own PCE is preferred, unless it does not fit the elements, as when it came from a damaged frame. */
  #lackingProgram(
    { bytes, config, blocks }: FrameContent,
    carried: ProgramConfig | undefined,
  ): ProgramConfig | undefined {
    const block = blocks?.[0];
    const needsProgram = config.channelConfiguration === 0 && !config.program;
    if (!block || block.program || !needsProgram) {
      this.#program = block?.program;
      return undefined;
    }
    const elements = channelElementsOf(bytes, block);
    const inForce = this.#program;
    const fitting = [carried, inForce].find((program) => program && listsElements(program, elements));
    this.#program = fitting ?? programFor(elements, config);
    return JSON.stringify(this.#program) === JSON.stringify(inForce) ? undefined : this.#program;
  }
}
