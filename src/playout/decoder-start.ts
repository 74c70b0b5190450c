// A decoder can start only on a frame with the layout, and has no treble before an SBR header. This file adds those where
// the frames that had them are gone.

import { programElement } from '../aac/config/write-config.js';
import type { AudioConfig } from '../aac/config.js';
import { listsElements, programFor } from '../aac/element-layout.js';
import type { ProgramConfig } from '../aac/program.js';
import { channelElementsOf } from '../aac/silence.js';
import { concat } from '../bits/bytes.js';
import type { Fix } from '../framings/mending.js';
import type { FindingCode } from '../items/finding-code.js';
import { type FrameContent, hasProblem, type Item } from '../items/item.js';
import { framingOf } from '../read/formats.js';
import { parseFrame } from '../read/syntax.js';
import { bareFrame } from './bare-units.js';
import type { Played } from './played.js';
import { withEmptySbr, withSbrHeaders } from './sbr-headers.js';
import type { Setup } from './setups.js';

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

  /** Adds to the first unit of what plays anything that a decoder lacks there. */
  complete(played: Played): Played {
    const {
      item,
      fate,
      frames: [given],
    } = played;
    // A stand-in belongs with the frames before it.
    if (!given || !this.#isDue(given, item, fate === 'stand-in' ? 0 : item.index)) return played;
    const framing = framingOf(given);
    const setup = this.#setups[this.#at];
    const frame = parseFrame(given.bytes, { ...given.context, sbr: undefined });
    const [unit, ...rest] = framing.accessUnits(frame) ?? [];
    if (!unit) return played;

    const [block] = frame.blocks ?? [];
    const opensWithSilence = !this.#hasStarted && fate === 'stand-in' && block && !block.hasSpectrum && !block.sbr;
    this.#hasStarted = true;
    const withSbr =
      opensWithSilence && setup?.sbr ? withEmptySbr(frame.bytes, block) : this.#withSbr(frame, setup?.sbr);
    const program = this.#lackingProgram(frame, setup?.program);
    if (!program && !withSbr) return played;

    const units = [concat([...(program ? [programElement(program)] : []), withSbr ?? unit]), ...rest];
    const whole = framing.rebuild?.(frame, units, frame.crcStatus === 'ok');
    const frames = whole ? [parseFrame(whole, given.context)] : units.map((own) => bareFrame(own, given));
    const cured: FindingCode[] = [
      ...(program ? ['missing-pce' as const] : []),
      ...(withSbr ? ['damaged-sbr' as const] : []),
    ];
    const fixes = cured.map((code): Fix => ({ code, action: 'config-added' }));
    return { ...played, frames: [...frames, ...played.frames.slice(1)], fixes: [...played.fixes, ...fixes] };
  }

  /** Says whether the frame may lack something. All others play without being read again. */
  #isDue({ config }: FrameContent, item: Item, index: number): boolean {
    const [before, hasWrongChannels] = [this.#at, item.kind === 'frame' && hasProblem(item, 'wrong-channel-config')];
    while ((this.#setups[this.#at + 1]?.firstFrame ?? Number.POSITIVE_INFINITY) <= index) this.#at++;
    const mayHaveNewLayout = before !== this.#at || config !== this.#config || hasWrongChannels;
    this.#config = config;
    return mayHaveNewLayout || this.#setups[this.#at]?.sbr !== this.#sbr;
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
