// Divides a stream into runs of one configuration, without letting a damaged frame start one.
import { channelCount, programSpeakers } from '../aac/channels.js';
import { describeSound, type Sound, soundWords } from '../aac/sound.js';
import { type Frame, type FrameContent, type Place, walksSoundly } from '../stream/items.js';
import { rounded } from '../text/numbers.js';
import type { Segment } from './report.js';

interface Run {
  sound: Sound;
  start: Place;
  /** Frames that spoke for this sound. */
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

/** What one frame says of the sound. */
export function soundOf(frame: FrameContent): Sound {
  const { config } = frame;
  const block = walksSoundly(frame) ? frame.blocks?.[0] : undefined;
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

export function changeWords(from: Sound, to: Sound): string {
  return `from ${[from, to].map((sound) => soundWords(describeSound(sound)).join(', ')).join(' to ')}`;
}

export class Segments {
  count = 0;
  /** One more than is reported, since a run ends where the next begins. */
  readonly #runs: Run[] = [];
  readonly #limit: number;
  readonly #onChange: (place: Place, from: Sound, to: Sound) => void;
  #current: Run | undefined;
  #rival: Run | undefined;

  constructor(limit: number, onChange: (place: Place, from: Sound, to: Sound) => void) {
    this.#limit = limit;
    this.#onChange = onChange;
  }

  add(frame: Frame): void {
    const current = this.#current;
    if (frame.config.objectType === 0 || (current && !this.#rival && repeatsPlainly(current, frame))) return;
    const sound = soundOf(frame);
    if (current && agrees(current.sound, sound)) {
      vote(current, frame, sound);
      this.#rival = undefined;
      return;
    }
    const { index, offset, length, time } = frame;
    const rival =
      this.#rival && agrees(this.#rival.sound, sound)
        ? this.#rival
        : {
            sound,
            start: current ? { index, offset, length, time } : { index: 0, offset, length, time: 0 },
            votes: 0,
            toolVotes: 0,
            trusted: false,
            walked: false,
          };
    vote(rival, frame, sound);
    this.#rival = rival;
    if (!current) this.#begin(rival);
    else if (prevails(rival, current)) this.#succeed(current, rival);
  }

  list(frameCount: number): Segment[] {
    return this.#runs.slice(0, this.#limit).map(({ sound, start, walked }, index) => ({
      firstFrame: start.index,
      frameCount: (this.#runs[index + 1]?.start.index ?? frameCount) - start.index,
      time: rounded(start.time, 6),
      ...describeSound(sound),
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
    this.#onChange(rival.start, current.sound, rival.sound);
    this.#begin(rival);
  }

  #begin(run: Run): void {
    if (this.count++ <= this.#limit) this.#runs.push(run);
    this.#current = run;
    this.#rival = undefined;
  }
}

/** The commonest frame by far: one more without SBR or a PCE, in a run that nothing could make surer. */
function repeatsPlainly({ sound, toolVotes, trusted }: Run, { config, blocks }: Frame): boolean {
  const block = blocks?.[0];
  const isAlike = !block || (block.channels === sound.coreChannels && !block.sbr && !block.program);
  return trusted && toolVotes >= TOOL_VOTES && sound.sbr === false && config === sound.config && isAlike;
}

function vote(run: Run, frame: Frame, sound: Sound): void {
  run.votes++;
  if (sound.sbr === false || sound.ps !== undefined) run.toolVotes++;
  run.walked ||= frame.blocks !== undefined;
  run.trusted ||= walksSoundly(frame) && frame.crcStatus !== 'mismatch';
  run.sound.coreChannels ??= sound.coreChannels;
  run.sound.sbr ??= sound.sbr;
  run.sound.ps ??= sound.ps;
  run.sound.crossover ??= sound.crossover;
  run.sound.program ??= sound.program;
}

function prevails(run: Run, other: Run): boolean {
  if (sameCore(run.sound, other.sound))
    return (run.sound.sbr === other.sound.sbr ? run.toolVotes : run.votes) >= TOOL_VOTES;
  return run.trusted || run.votes >= DAMAGED_VOTES;
}

function agrees(a: Sound, b: Sound): boolean {
  return sameCore(a, b) && compatible(a.sbr, b.sbr) && compatible(a.ps, b.ps);
}

function sameCore(a: Sound, b: Sound): boolean {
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
