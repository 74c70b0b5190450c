// This file divides a stream into runs of one configuration, without letting a damaged frame start one.

import { type AudioProperties, audioWords, describeAudio } from '../../aac/audio-properties.js';
import { describeSignalling } from '../../aac/config/signalling.js';
import { audioPropertiesOf } from '../../items/frame-audio.js';
import { type FrameContent, type Place, walksCleanly } from '../../items/item.js';
import { rounded } from '../../text/numbers.js';
import type { Check, CheckSetup } from '../check.js';
import type { Segment } from '../report.js';

interface Run {
  audio: AudioProperties;
  start: Place;
  /** This counts the frames that agree with the run's audio properties. */
  frames: number;
  /** This counts those of the frames that show whether the audio has parametric stereo. */
  toolFrames: number;
  trusted: boolean;
  walked: boolean;
}

/** Encoders leave SBR out of a frame now and then, so a change of tools alone must last this many frames. */
export const MIN_TOOL_FRAMES = 3;
/** The damage may lie in a frame's header, so it takes this many damaged frames to start a run. */
const MIN_DAMAGED_FRAMES = 2;

export function checkSegments({ raise, limit }: CheckSetup): Check {
  const segments = new Segments(limit, (place, from, to) =>
    raise('config-change', place, { detail: changeWords(from, to) }, to),
  );
  return {
    addFrame: (frame) => segments.add(frame, frame),
    report({ facts }) {
      facts.segmentCount = segments.count;
      facts.segments = segments.list(facts.frameCount);
    },
  };
}

function changeWords(from: AudioProperties, to: AudioProperties): string {
  const byProgram = (audio: AudioProperties): string =>
    hasProgramLayout(audio) && hasProgramLayout(from) !== hasProgramLayout(to) ? ' by a PCE' : '';
  return `from ${[from, to].map((audio) => audioWords(describeAudio(audio)).join(', ') + byProgram(audio)).join(' to ')}`;
}

export class Segments {
  count = 0;
  /** The list holds one more run than is reported, since a run ends where the next begins. */
  readonly #runs: Run[] = [];
  readonly #limit: number;
  readonly #onChange: (place: Place, from: AudioProperties, to: AudioProperties) => void;
  #current: Run | undefined;
  /** The candidate is a run of differing frames that is not yet confirmed as a change of configuration. */
  #candidate: Run | undefined;

  constructor(limit: number, onChange: (place: Place, from: AudioProperties, to: AudioProperties) => void) {
    this.#limit = limit;
    this.#onChange = onChange;
  }

  /** This is the audio of the current run. Its tools are filled in as the frames show them. */
  get audio(): AudioProperties | undefined {
    return this.#current?.audio;
  }

  /** This many of the last frames differ from the current run, and may prove to start another. */
  get differingFrames(): number {
    return this.#candidate?.frames ?? 0;
  }

  /** Says whether every frame so far belongs to a run whose tools are known. */
  get isSettled(): boolean {
    return !this.#candidate && (this.#current?.toolFrames ?? 0) >= MIN_TOOL_FRAMES;
  }

  add(frame: FrameContent, place: Place): void {
    const current = this.#current;
    if (frame.config.objectType === 0 || (current && !this.#candidate && continuesRun(current, frame))) return;
    const shown = audioPropertiesOf(frame);
    // A frame whose CRC fails speaks for SBR only where no frame is better, as when a writer gets every CRC wrong.
    const isDoubtful = frame.crcStatus === 'mismatch' && current?.trusted && sameCore(current.audio, shown);
    const audio = isDoubtful ? withoutTools(shown) : shown;
    if (current && !current.trusted && isTrusted(frame) && sameCore(current.audio, audio))
      current.audio = withoutTools(current.audio);
    if (current && agrees(current.audio, audio)) {
      addToRun(current, frame, audio);
      this.#candidate = undefined;
      return;
    }
    const { index, offset, length, time } = place;
    const candidate =
      this.#candidate && agrees(this.#candidate.audio, audio)
        ? this.#candidate
        : {
            audio,
            start: current ? { index, offset, length, time } : { index: 0, offset, length, time: 0 },
            frames: 0,
            toolFrames: 0,
            trusted: false,
            walked: false,
          };
    addToRun(candidate, frame, audio);
    this.#candidate = candidate;
    if (!current) this.#begin(candidate);
    else if (isConfirmed(candidate, current)) this.#switchTo(current, candidate);
  }

  list(frameCount: number): Segment[] {
    return this.#runs.slice(0, this.#limit).map(({ audio, start, walked }, index) => ({
      firstFrame: start.index,
      frameCount: (this.#runs[index + 1]?.start.index ?? frameCount) - start.index,
      time: rounded(start.time, 6),
      ...describeAudio(audio),
      ...describeSignalling(audio),
      walked,
    }));
  }

  #switchTo(current: Run, candidate: Run): void {
    // The first run began without being confirmed, so it must pass the same test now.
    if (this.count === 1 && !isConfirmed(current, candidate)) {
      Object.assign(current, candidate, { start: current.start });
      this.#candidate = undefined;
      return;
    }
    this.#onChange(candidate.start, current.audio, candidate.audio);
    this.#begin(candidate);
  }

  #begin(run: Run): void {
    if (this.count++ <= this.#limit) this.#runs.push(run);
    this.#current = run;
    this.#candidate = undefined;
  }
}

/**
 * Says whether this is just one more frame without SBR or a PCE in a fully confirmed run, which is by far the commonest
 * case.
 */
function continuesRun({ audio, toolFrames, trusted }: Run, { config, blocks }: FrameContent): boolean {
  const block = blocks?.[0];
  if (!trusted || toolFrames < MIN_TOOL_FRAMES || config !== audio.config) return false;
  const isAlike = !block || (block.channels === audio.coreChannels && !block.sbr && !block.program);
  // In ELD, the config alone settles the channels and the tools.
  return config.ldSbr !== undefined || (audio.sbr === false && isAlike);
}

function isTrusted(frame: FrameContent): boolean {
  return walksCleanly(frame) && frame.crcStatus !== 'mismatch';
}

/** Takes out what only the payload showed of SBR and PS. */
function withoutTools(audio: AudioProperties): AudioProperties {
  return { ...audio, sbr: audio.config.sbr || undefined, ps: audio.config.ps || undefined, crossover: undefined };
}

function addToRun(run: Run, frame: FrameContent, audio: AudioProperties): void {
  run.frames++;
  if (audio.sbr === false || audio.ps !== undefined) run.toolFrames++;
  run.walked ||= frame.blocks !== undefined;
  run.trusted ||= isTrusted(frame);
  run.audio.coreChannels ??= audio.coreChannels;
  run.audio.sbr ??= audio.sbr;
  run.audio.ps ??= audio.ps;
  run.audio.crossover ??= audio.crossover;
  run.audio.program ??= audio.program;
}

/** Says whether the run has enough frames to count as a configuration apart from `other`. */
function isConfirmed(run: Run, other: Run): boolean {
  if (sameCore(run.audio, other.audio))
    return (run.audio.sbr === other.audio.sbr ? run.toolFrames : run.frames) >= MIN_TOOL_FRAMES;
  return run.trusted || run.frames >= MIN_DAMAGED_FRAMES;
}

function agrees(a: AudioProperties, b: AudioProperties): boolean {
  return sameCore(a, b) && compatible(a.sbr, b.sbr) && compatible(a.ps, b.ps);
}

function sameCore(a: AudioProperties, b: AudioProperties): boolean {
  return (
    a.config.objectType === b.config.objectType &&
    a.config.sampleRate === b.config.sampleRate &&
    a.config.samplesPerBlock === b.config.samplesPerBlock &&
    hasProgramLayout(a) === hasProgramLayout(b) &&
    a.config.usac?.channels === b.config.usac?.channels &&
    compatible(a.coreChannels, b.coreChannels)
  );
}

/** Some players go silent where a PCE takes the place of a channel configuration, even with the same channels. */
function hasProgramLayout({ config }: AudioProperties): boolean {
  return config.channelConfiguration === 0;
}

function compatible<Value>(a: Value | undefined, b: Value | undefined): boolean {
  return a === undefined || b === undefined || a === b;
}
