// This file holds the parts from which a finding's words are made.

import type { AudioProperties } from '../../aac/audio-properties.js';
import type { Overruled } from '../../aac/config.js';
import { clock } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import type { Cause } from '../crc/causes.js';
import { needsOutputName } from '../input-words.js';
import type { PayloadVerdict } from '../payload-tries.js';
import type { Reception, Severity } from '../report.js';
import type { Tally } from '../tally.js';

/** The context holds what a finding's words depend on, apart from its own tally. */
export interface FindingContext {
  /** This is the input as a command would name it. */
  file: string;
  /** A conversion of the stream's first part belongs in a file with this extension. */
  extension: string;
  causes: readonly Cause[];
  hasVideo?: boolean | undefined;
  isPlaylist?: boolean;
  /** The input is an MP4 file with only audio, and a repair must be asked to give one back. */
  isM4a?: boolean;
  /** The file has video, and can be mended where it lies. */
  canKeepVideo?: boolean | undefined;
  /** The rate of this audio is a guess. */
  guessed?: AudioProperties | undefined;
  wrongRate?: Overruled | undefined;
  lengthGuess?: string | undefined;
  /** This line of SDP would announce the true config. */
  fmtpLine?: string | undefined;
  reception?: Reception | undefined;
  verdict?: PayloadVerdict | undefined;
  /** The user stated a config, and most frames fail under it. */
  failsStatedConfig?: boolean;
}

type Advice = (context: FindingContext, tally: Tally) => string;

export interface FindingText {
  severity: Severity;
  happened: (tally: Tally, context: FindingContext) => string;
  effect?: string;
  /** The finding is no damage, yet common players fail on it. Its advice ends with the command that cures it, if one does. */
  stopsPlayers?: true;
  /** A stream that has it at all has it in frame after frame. */
  isTrait?: true;
  advice: Advice;
}

export const frames = (tally: Tally): string => count(tally.count, 'frame');
export const bytes = (tally: Tally): string => count(tally.bytes, 'byte');
export const detail = (tally: Tally): string => tally.locations[0]?.detail ?? '';
export const run =
  (purpose: string, command: string, options = ''): Advice =>
  ({ file, isM4a }) =>
    `${purpose}: ${command === 'repair' ? repairCommandLine(file, isM4a) : `aacscope ${command} ${file}`} ${options}`.trimEnd();

export function repairCommandLine(file: string, toM4a = false): string {
  if (needsOutputName(file)) return `aacscope repair ${file} -o clean${toM4a ? '.m4a' : '.aac'}`;
  return `aacscope repair ${file}${toM4a ? ' --to m4a' : ''}`;
}
/** Advises a repair, which for a file with video is one that keeps it if it can. */
export const repairWithVideo =
  (purpose: string, purposeInPlace: string): Advice =>
  (context, tally) => {
    const { file, canKeepVideo } = context;
    if (!canKeepVideo) return run(purpose, 'repair')(context, tally);
    return `${purposeInPlace}, and keep the video: aacscope repair ${file}${needsOutputName(file) ? ' -o clean.mp4' : ''} --keep-container`;
  };
export const convertTo =
  (purpose: string, options: string, stem: string): Advice =>
  (context, tally) =>
    run(purpose, 'convert', `${options} -o ${stem}${context.extension}`.trimStart())(context, tally);

/** Advice to listen takes in this many seconds before and after the start of a place. */
const LISTENING_SECONDS = 5;

export const listenAt: Advice = (context, tally) => {
  const time = Math.round(tally.locations[0]?.time ?? 0);
  const range = [Math.max(0, time - LISTENING_SECONDS), time + LISTENING_SECONDS].map((end) => clock(end, 0));
  return run('To hear how it starts', 'decode', `--time ${range.join('-')} -o part.wav`)(context, tally);
};

/** Advice gives the commands for at most this many parts of a stream. */
const MAX_PARTS = 6;

/** Advises one conversion for each part of a stream whose configuration changes at the tally's locations. */
export const cutIntoParts: Advice = ({ file, extension }, { count: changes, locations }) => {
  const starts = [0, ...locations.map(({ frame }) => frame)];
  const commands = starts.slice(0, MAX_PARTS).map((start, at) => {
    const next = starts[at + 1];
    return `aacscope convert ${file} --frames ${start}-${next ? next - 1 : ''} -o part${at + 1}${extension}`;
  });
  const purpose = changes < MAX_PARTS ? 'To cut them apart' : `To cut out the first ${MAX_PARTS} of the ${changes + 1}`;
  return `Each part plays by itself. ${purpose}: ${commands.join(' && ')}`;
};
export const fittingRates = ({ wrongRate }: FindingContext): number[] => wrongRate?.fittingRates ?? [];
export const tag = (name: string): FindingText => ({
  severity: 'note',
  happened: (tally) => `The stream carries ${count(tally.count, `${name} tag`)} (${bytes(tally)}).`,
  advice: run('Most players skip tags. To remove them', 'repair', '--strip-tags'),
});

export function flippedWords({ causes, count }: Tally): string {
  const flipped = causes?.['bit-error'];
  if (!flipped) return '';
  return ` The cause is one flipped bit${flipped < count ? ` in ${flipped} of them` : ''}, which the CRC locates.`;
}

export function causeWords(tally: Tally, causes: readonly Cause[]): string {
  const ofWriter = causes.filter((cause) => 'guess' in cause && tally.causes?.[cause.cause]);
  const unexplained = tally.causes?.unexplained;
  const likely = causes.find((cause) => 'likely' in cause);
  const share = unexplained && unexplained < tally.count ? ` in ${unexplained} of them` : '';
  const rest = unexplained ? ` ${likely?.message ?? `It is unexplained${share}.`}` : '';
  return ofWriter.map(({ message }) => ` ${message}`).join('') + flippedWords(tally) + rest;
}
