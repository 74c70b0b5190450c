// This file puts the access units of any framing into another.

import { channelCount, speakersOf } from '../../aac/channels.js';
import type { AudioConfig } from '../../aac/config.js';
import { configurationOf, programFor } from '../../aac/element-layout.js';
import type { ProgramConfig } from '../../aac/program.js';
import { channelElementsOf } from '../../aac/silence.js';
import type { Target, UnitWriter } from '../../framings/framing.js';
import { type FrameContent, isHabitCode } from '../../items/item.js';
import { framingOf } from '../../read/formats.js';

interface Opened {
  config: AudioConfig;
  program: ProgramConfig | undefined;
  channels: number;
  /** The target signals this configuration, with the layout that came among the blocks. */
  signalled: AudioConfig;
  write: UnitWriter;
}

/** A reframer gives each unit a frame of its own in the target framing. */
export class Reframer {
  readonly target: Target;
  /** This is the last PCE among the blocks, which is where ADTS keeps its layout. */
  #program: ProgramConfig | undefined;
  /** The writer was opened for these values, and is opened again when one of them changes. */
  #opened: Opened | undefined;

  constructor(target: Target) {
    this.target = target;
  }

  /** This must be called for every frame, also for those that are left out. */
  observe({ blocks, problems }: FrameContent): void {
    const program = blocks?.find((block) => block.program)?.program;
    if (problems.every(({ code }) => isHabitCode(code))) this.#program = program ?? this.#program;
    // A writer may get the CRC of every frame with a PCE wrong, and a doubtful layout is better than none.
    else if (problems.every(({ code }) => code === 'crc-mismatch')) this.#program ??= program;
  }

  wrap(frame: FrameContent, units: readonly Uint8Array[], withCrc = false): Uint8Array[] {
    // Within one framing, a frame keeps the bits of its own header.
    const own = framingOf(frame) === this.target ? this.target : undefined;
    return units.map((unit) => own?.rebuild?.(frame, [unit], withCrc) ?? this.#open(frame).write(unit, withCrc, frame));
  }

  /** Returns the configuration that a decoder needs for this frame. It is the same object as long as nothing changes. */
  configFor(frame: FrameContent): AudioConfig {
    return this.#open(frame).signalled;
  }

  #open(frame: FrameContent): Opened {
    const [config, program, channels] = [frame.config, this.#program, frame.blocks?.[0]?.channels ?? 0];
    const opened = this.#opened;
    if (opened?.config === config && opened.program === program && opened.channels === channels) return opened;
    const inTarget = configOf(frame, this.target);
    const signalled = program && inTarget.channelConfiguration === 0 ? { program, ...inTarget } : inTarget;
    this.#opened = { config, program, channels, signalled, write: this.target.writer.open(inTarget, frame, program) };
    return this.#opened;
  }
}

/** Where the elements contradict the declared channels, they decide. A layout that the target cannot name goes into a PCE. */
function configOf(frame: FrameContent, { writer }: Target): AudioConfig {
  const given = framingOf(frame).exportConfig?.(frame.config) ?? frame.config;
  const [block] = frame.blocks ?? [];
  const declared = channelCount(frame.config.channelConfiguration);
  if (!block || !declared) return given;
  const elements = channelElementsOf(frame.bytes, block);
  const config = declared === block.channels ? given : { ...given, channelConfiguration: configurationOf(elements) };
  // A PCE knows no height, so it would put the upper speakers in wrong places.
  const hasHeight = speakersOf(config.channelConfiguration).some((speaker) => speaker.startsWith('top'));
  const needsProgram = config.channelConfiguration === 0 || (writer.obstacle(config) && !hasHeight);
  return needsProgram ? { ...config, channelConfiguration: 0, program: programFor(elements, config) } : config;
}
