// Divides a stream into runs of one configuration, without letting a damaged frame start one.

import { type AudioProperties, audioWords, describeAudio } from '../aac/audio-properties.js';
import { channelCount, programSpeakers } from '../aac/channels.js';
import { type Frame, type FrameContent, type Place, walksCleanly } from '../items/item.js';
import { rounded } from '../text/numbers.js';
import type { Segment } from './report.js';

interface Run {
  audio: AudioProperties;
  start: Place;
  /** Frames that spoke for this audio. */
  votes: number;
  /** Those among them that could tell whether it has parametric stereo. */
  toolVotes: number;
  trusted: boolean;
  walked: boolean;
}

/** Encoders leave SBR out of a frame now and then, so a change of tools alone must last this many frames. */
const TOOL_VOTES = 3;
/** A damaged frame's header may be what is damaged, so it takes two of them. */
const DAMAGED_VOTES = 2;

/** What one frame says of the audio. */
export function audioPropertiesOf(frame: FrameContent): AudioProperties {
  const { config } = frame;
  const block = walksCleanly(frame) ? frame.blocks?.[0] : undefined;
  const walked = block?.sbr?.[0]?.header && block.sbr[0];
  return {
    config,
    coreChannels:
      block?.channels ??
      (channelCount(config.channelConfiguration) || (config.program && programSpeakers(config.program).length)),
    // A silent block may stand in for a lost one, and then has no SBR data whatever the stream has.
    sbr: config.sbr || block?.sbr !== undefined || (block?.hasSpectrum ? false : undefined),
    ps: config.ps || (walked ? walked.hasPs && block?.channels === 1 : undefined),
    crossover: walked?.header?.crossover,
    program: block?.program ?? config.program,
  };
}

export function changeWords(from: AudioProperties, to: AudioProperties): string {
  return `from ${[from, to].map((audio) => audioWords(describeAudio(audio)).join(', ')).join(' to ')}`;
}

export class Segments {
  count = 0;
  /** One more than is reported, since a run ends where the next begins. */
  readonly #runs: Run[] = [];
  readonly #limit: number;
  readonly #onChange: (place: Place, from: AudioProperties, to: AudioProperties) => void;
  #current: Run | undefined;
  #rival: Run | undefined;

  constructor(limit: number, onChange: (place: Place, from: AudioProperties, to: AudioProperties) => void) {
    this.#limit = limit;
    this.#onChange = onChange;
  }

  add(frame: Frame): void {
    const current = this.#current;
    if (frame.config.objectType === 0 || (current && !this.#rival && repeatsPlainly(current, frame))) return;
    const audio = audioPropertiesOf(frame);
    if (current && agrees(current.audio, audio)) {
      vote(current, frame, audio);
      this.#rival = undefined;
      return;
    }
    const { index, offset, length, time } = frame;
    const rival =
      this.#rival && agrees(this.#rival.audio, audio)
        ? this.#rival
        : {
            audio,
            start: current ? { index, offset, length, time } : { index: 0, offset, length, time: 0 },
            votes: 0,
            toolVotes: 0,
            trusted: false,
            walked: false,
          };
    vote(rival, frame, audio);
    this.#rival = rival;
    if (!current) this.#begin(rival);
    else if (prevails(rival, current)) this.#succeed(current, rival);
  }

  list(frameCount: number): Segment[] {
    return this.#runs.slice(0, this.#limit).map(({ audio, start, walked }, index) => ({
      firstFrame: start.index,
      frameCount: (this.#runs[index + 1]?.start.index ?? frameCount) - start.index,
      time: rounded(start.time, 6),
      ...describeAudio(audio),
      walked,
    }));
  }

  #succeed(current: Run, rival: Run): void {
    // The first run had no rival to prove itself against, so it must meet the same test now.
    if (this.count === 1 && !prevails(current, rival)) {
      Object.assign(current, rival, { start: current.start });
      this.#rival = undefined;
      return;
    }
    this.#onChange(rival.start, current.audio, rival.audio);
    this.#begin(rival);
  }

  #begin(run: Run): void {
    if (this.count++ <= this.#limit) this.#runs.push(run);
    this.#current = run;
    this.#rival = undefined;
  }
}

/** The commonest frame by far: one more without SBR or a PCE, in a run that nothing could make surer. */
function repeatsPlainly({ audio, toolVotes, trusted }: Run, { config, blocks }: Frame): boolean {
  const block = blocks?.[0];
  const isAlike = !block || (block.channels === audio.coreChannels && !block.sbr && !block.program);
  return trusted && toolVotes >= TOOL_VOTES && audio.sbr === false && config === audio.config && isAlike;
}

function vote(run: Run, frame: Frame, audio: AudioProperties): void {
  run.votes++;
  if (audio.sbr === false || audio.ps !== undefined) run.toolVotes++;
  run.walked ||= frame.blocks !== undefined;
  run.trusted ||= walksCleanly(frame) && frame.crcStatus !== 'mismatch';
  run.audio.coreChannels ??= audio.coreChannels;
  run.audio.sbr ??= audio.sbr;
  run.audio.ps ??= audio.ps;
  run.audio.crossover ??= audio.crossover;
  run.audio.program ??= audio.program;
}

function prevails(run: Run, other: Run): boolean {
  if (sameCore(run.audio, other.audio))
    return (run.audio.sbr === other.audio.sbr ? run.toolVotes : run.votes) >= TOOL_VOTES;
  return run.trusted || run.votes >= DAMAGED_VOTES;
}

function agrees(a: AudioProperties, b: AudioProperties): boolean {
  return sameCore(a, b) && compatible(a.sbr, b.sbr) && compatible(a.ps, b.ps);
}

function sameCore(a: AudioProperties, b: AudioProperties): boolean {
  return (
    a.config.objectType === b.config.objectType &&
    a.config.sampleRate === b.config.sampleRate &&
    a.config.samplesPerBlock === b.config.samplesPerBlock &&
    compatible(a.coreChannels, b.coreChannels)
  );
}

function compatible<Value>(a: Value | undefined, b: Value | undefined): boolean {
  return a === undefined || b === undefined || a === b;
}
