import type { Track } from '../containers/tracks.js';
import type { ReportOptions } from '../diagnose/diagnosis.js';
import type { StreamEvent } from '../diagnose/events.js';
import { extensionOf, isOtherCodecExtension } from '../diagnose/extensions.js';
import { type Report, SCHEMA_VERSION } from '../diagnose/report.js';
import { type ScratchFile, withScratch } from '../io/files/scratch-file.js';
import { isPastedArgument } from '../io/input/argument.js';
import { keepInput } from '../io/input/kept-input.js';
import { isFile, openInput, STANDARD_STREAM } from '../io/input/open.js';
import { isRemote, isSavedPlaylist } from '../io/input/saved-playlist.js';
import { isAddress, shownName } from '../io/network/address.js';
import type { InputOptions } from '../io/network/capture.js';
import { checkDestination, type Destination, type Output, openOutput } from '../io/output/output-file.js';
import { withRawCapture } from '../io/output/recording.js';
import type { KeptInput } from '../items/source.js';
import { type Unread, unreadOf } from '../present/entries.js';
import type { Task } from '../read/task.js';
import { repairSource } from '../rewrite/repair.js';
import type { RepairOptions } from '../rewrite/repair-options.js';
import type { OpenOutput } from '../rewrite/repair-output.js';
import { RepairLog, type RepairSummary } from '../rewrite/summary.js';
import { checkAsAsked, type LevelOptions } from '../sound/check.js';
import { AacscopeError } from '../text/error.js';
import { checkEveryTrack } from './every-track.js';
import { outputWarnings } from './output-plan.js';

// A job is the work on one file. It takes and returns plain data, so that any thread can do it.

interface FileJob {
  input: string;
  isListed: boolean;
  reading?: InputOptions;
}

export interface CheckJob extends FileJob {
  kind: 'check';
  options: ReportOptions & LevelOptions;
  onEvent?: ((event: StreamEvent) => void) | undefined;
}

/** This job checks every AAC track of its file. */
export interface TracksJob extends Omit<CheckJob, 'kind'> {
  kind: 'tracks';
}

export interface TrackOutcomes {
  status: 'tracks';
  outcomes: (Report | Failure)[];
}

export interface RepairJob extends FileJob {
  kind: 'repair';
  options: RepairOptions;
  destination: Destination;
  /**
   * If the file type changes, the output goes to this path plus the new extension. It is undefined if the user chose
   * the name.
   */
  stem?: string | undefined;
}

export type Job = CheckJob | TracksJob | RepairJob;

export interface Failure extends Unread {
  schemaVersion: typeof SCHEMA_VERSION;
  /** Where every track is checked, the one that failed is selected among these. */
  tracks?: Track[];
}

export type Outcome<Kind extends Job = Job> =
  Failure | { check: Report; tracks: TrackOutcomes; repair: RepairSummary }[Kind['kind']];

const OUTPUT_FAULTS = ['exists', 'same-file', 'unwritable'];

export function failureOf(input: string, error: unknown, isListed = false): Failure {
  return { schemaVersion: SCHEMA_VERSION, ...unreadOf(shownName(input), error, isListed) };
}

/** A job that holds functions, or needs this process's pipes or signals, cannot go to another thread. */
export function needsMainThread(job: Job): boolean {
  const isLocal = job.kind === 'repair' ? job.destination.path === STANDARD_STREAM : job.onEvent !== undefined;
  return isLocal || job.input === STANDARD_STREAM || isAddress(job.input) || isSavedPlaylist(job.input);
}

export function isFailure(outcome: Outcome): outcome is Failure {
  return outcome.status === 'unreadable' || outcome.status === 'skipped';
}

export async function runJob<Kind extends Job>(job: Kind, task: Task): Promise<Outcome<Kind>> {
  try {
    const outcome =
      job.kind === 'check'
        ? checkAsAsked(openInput(job.input, job.reading), task, job.options, job.onEvent)
        : job.kind === 'tracks'
          ? checkTracks(job, task)
          : repairFile(job, task);
    return (await outcome) as Outcome<Kind>;
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    const failure = failureOf(job.input, error, job.isListed);
    if (!OUTPUT_FAULTS.includes(error.code)) return failure;
    return { ...new RepairLog({ name: failure.input }).summary('refused'), error: failure.error } as Outcome<Kind>;
  }
}

async function checkTracks({ input, reading = {}, options, isListed }: TracksJob, task: Task): Promise<TrackOutcomes> {
  const outcomes = (await checkEveryTrack(input, reading, options, task)).map((result) => {
    if ('report' in result) return result.report;
    const { error, tracks } = result;
    return tracks ? { ...failureOf(input, error), tracks } : failureOf(input, error, isListed);
  });
  return { status: 'tracks', outcomes };
}

function repairFile(job: RepairJob, task: Task): Promise<RepairSummary> {
  if (job.stem !== undefined && isPastedArgument(job.input))
    throw new AacscopeError('usage', 'There is no file to name the output after. Name it with -o.');
  const repair = async (scratch?: ScratchFile): Promise<RepairSummary> => {
    const source = keepInput(job.input, job.reading, scratch);
    try {
      return await repairInput(source, job, task);
    } finally {
      source.close();
    }
  };
  return isRemote(job.input) ? withRawCapture(job.destination, repair) : repair();
}

export async function repairInput(source: KeptInput, job: Omit<RepairJob, 'kind'>, task: Task): Promise<RepairSummary> {
  const { input, options, stem } = job;
  // A pipe or a broadcast cannot be read again, so a name that is taken is refused before any of it is used up.
  const destination = { ...job.destination, acceptsEqual: isFile(input) && !isSavedPlaylist(input) };
  const isMisnamed = isSavedPlaylist(input) || (job.isListed && isOtherCodecExtension(extensionOf(input)));
  let output: Output | undefined;
  let { path } = destination;
  let warnings: string[] = [];
  try {
    if (stem === undefined) checkDestination(destination, input);
    const open: OpenOutput = (type, isOther) => {
      if ((isOther || isMisnamed) && stem !== undefined) path = stem + type.extension;
      warnings = outputWarnings(path, type);
      checkDestination({ ...destination, path }, input);
      output = openOutput({ ...destination, path });
      return { ...output, name: path };
    };
    const extension = stem === undefined ? extensionOf(path) : '';
    const summary = await withScratch((openScratch) =>
      repairSource(source, task, options, open, { extension, openScratch }),
    );
    if (summary.status === 'refused') return summary;
    source.assertIntact();
    const existing = await output?.commit();
    warnings.push(...(summary.warnings ?? []));
    return {
      ...summary,
      output: destination.dryRun ? null : path,
      ...(existing === 'equal' && { alreadyDone: true }),
      ...(existing === 'different' && { needsForce: true }),
      ...(warnings.length > 0 && { warnings }),
    };
  } finally {
    output?.close();
  }
}
