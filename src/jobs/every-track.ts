// This file checks each AAC track or rendition of one input, and holds the renditions of a ladder against each other.

import { AAC, type Track } from '../containers/tracks.js';
import { Alignment } from '../diagnose/alignment.js';
import { type Diagnosis, diagnose, type ReportOptions } from '../diagnose/diagnosis.js';
import type { Report } from '../diagnose/report.js';
import { keepInput } from '../io/input/kept-input.js';
import { isFile, openInput } from '../io/input/open.js';
import type { InputOptions } from '../io/network/capture.js';
import type { Source } from '../items/source.js';
import { open } from '../read/open.js';
import type { Task } from '../read/task.js';
import { AacscopeError } from '../text/error.js';

/** `tracks` lists all tracks of the input, with this one selected. */
export type TrackResult = { report: Report } | { error: AacscopeError; tracks: Track[] | undefined };

type Attempt = { diagnosis: Diagnosis; alignment: Alignment } | { error: AacscopeError };

/** The renditions of a live stream are all received at once. */
const MAX_TRACKS = 100;

/** The default track is read first, since only a reading shows which others there are. */
export async function checkEveryTrack(
  input: string,
  given: InputOptions,
  options: ReportOptions,
  task: Task,
): Promise<TrackResult[]> {
  const started = new Map<number, Promise<Attempt>>();
  let isCutShort = false;
  const reading: InputOptions = {
    ...given,
    onLoss(error, isFinal) {
      isCutShort ||= isFinal;
      given.onLoss?.(error, isFinal);
    },
  };
  const onLivePlaylist = (): void => {
    for (const { track, selected } of aacAmong(source.broadcast?.playlist?.renditions ?? []))
      if (!selected) started.set(track, attempt(sourceFor(track), task, options));
  };
  // A pipe or a download is kept, so that it serves all tracks.
  const kept = isFile(input) ? undefined : keepInput(input, { ...reading, onLivePlaylist });
  const source = kept ?? openInput(input, { ...reading, onLivePlaylist });
  const sourceFor = (track: number): Source =>
    kept && !kept.broadcast?.playlist?.renditions
      ? { ...kept, options: { ...reading, track } }
      : openInput(input, { ...reading, track });
  try {
    const first = await attempt(source, task, options);
    const renditions = source.broadcast?.playlist?.renditions;
    const tracks = renditions ?? ('error' in first ? undefined : first.diagnosis.info.container?.tracks);
    if (!tracks) return [resultOf(first, undefined)];
    const attempts = new Map<number, Attempt>();
    for (const { track, selected } of aacAmong(tracks)) {
      // Ctrl-C ends the whole check, and not only that of one rendition.
      const next = (): Attempt | Promise<Attempt> =>
        renditions && isCutShort ? { error: stopped() } : attempt(sourceFor(track), task, options);
      attempts.set(track, selected ? first : await (started.get(track) ?? next()));
    }
    // Captures begin and end where they happen to.
    if (renditions && !source.broadcast?.isLive && !isCutShort) align(attempts);
    return [...attempts].map(([track, each]) =>
      resultOf(
        each,
        tracks.map((entry) => ({ ...entry, selected: entry.track === track })),
      ),
    );
  } finally {
    kept?.close();
  }
}

function aacAmong(tracks: readonly Track[]): Track[] {
  const aac = tracks.filter(({ codec }) => codec === AAC);
  if (aac.length <= MAX_TRACKS) return aac;
  throw new AacscopeError('limit', `It has over ${MAX_TRACKS} AAC tracks. Check them one by one, with --track.`);
}

function stopped(): AacscopeError {
  return new AacscopeError('connection-lost', 'The check was stopped before it came to this track.');
}

async function attempt(source: Source, task: Task, options: ReportOptions): Promise<Attempt> {
  try {
    const reading = open(source, task);
    const alignment = new Alignment(reading.info);
    const diagnosis = diagnose(reading, options, alignment);
    await diagnosis.finish();
    return { diagnosis, alignment };
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    return { error };
  }
}

function align(attempts: ReadonlyMap<number, Attempt>): void {
  const [first, ...others] = [...attempts].flatMap(([track, each]) => ('error' in each ? [] : { track, ...each }));
  if (first) for (const { alignment } of others) alignment.holdAgainst(first.alignment, first.track);
}

function resultOf(each: Attempt, tracks: Track[] | undefined): TrackResult {
  return 'error' in each ? { ...each, tracks } : { report: each.diagnosis.report() };
}
