// This module holds what `check` and `repair` share: several inputs, worker threads, progress and Ctrl-C.

import { availableParallelism } from 'node:os';
import type { Argv } from 'yargs';
import { statOf } from '../io/files/paths.js';
import { STANDARD_STREAM } from '../io/input/open.js';
import { isRemote, isSavedPlaylist } from '../io/input/saved-playlist.js';
import type { OutputStream } from '../io/stdio.js';
import { type Found, isFolder, type Listing, listInputs } from '../jobs/folders.js';
import { failureOf, type Job, type Outcome } from '../jobs/jobs.js';
import { Pool } from '../jobs/pool.js';
import { AacscopeError } from '../text/error.js';
import { percent } from '../text/numbers.js';
import { withInputOptions } from './input-options.js';
import { countOption, flag } from './options.js';
import { Progress } from './progress.js';
import { FAILED, type Failed, type Shell } from './shell.js';

const MAX_DEFAULT_JOBS = 8;
const MAX_JOBS = 64;
const MEGABYTE = 1e6;

/** The number of passes is an estimate, so the progress line stops short of 100%. */
const MAX_UNFINISHED_SHARE = 0.99;

export interface Batch extends Listing {
  /** This flag is set for a folder or several inputs, whose results form a table. */
  isMany: boolean;
  threads: number;
}

export function withBatch<Given>(yargs: Argv<Given>) {
  return withInputOptions(yargs)
    .positional('input', {
      type: 'string',
      array: true,
      demandOption: true,
      describe: 'Files, folders, http(s) addresses, or - for standard input',
    })
    .options({
      recursive: { ...flag('Also look in the folders inside a folder'), alias: 'r' },
      jobs: { ...countOption('--jobs', 'Files to work on at once (default: all cores, up to 8)'), alias: 'j' },
    });
}

export function batchOf(
  inputs: readonly string[],
  given: { recursive?: boolean | undefined; jobs?: number | undefined; outDir?: string | undefined },
): Batch {
  const { recursive = false, jobs = Math.min(availableParallelism(), MAX_DEFAULT_JOBS) } = given;
  if (jobs < 1) throw new AacscopeError('usage', '--jobs must be at least 1.');
  const listing = listInputs(inputs, recursive, given.outDir);
  if (listing.files.length === 0) {
    const deeper = recursive ? '' : ' Add --recursive to look in the folders inside.';
    throw new AacscopeError(
      'not-found',
      `${inputs.join(', ')}: No file there has an extension of AAC audio, such as .aac, or holds AAC under another audio extension.${deeper}`,
    );
  }
  return { ...listing, isMany: inputs.length > 1 || inputs.some(isFolder), threads: Math.min(jobs, MAX_JOBS) };
}

/**
 * Runs a job for each file. `passes` tells the progress line how often a file is read, and undefined hides that line.
 */
export async function runBatch<Kind extends Job>(
  shell: Shell,
  { files, threads }: Batch,
  jobOf: (file: Found, index: number) => Kind,
  passes: number | undefined,
  onOutcome: (outcome: Outcome<Kind>) => void,
): Promise<void> {
  const jobs = files.map(jobOf);
  const pool = new Pool(shell.io.workerUrl, threads);
  const [only] = files;
  const isCapture = only !== undefined && files.length === 1 && isRemote(only.input);
  const size = only && only.input !== STANDARD_STREAM && !isSavedPlaylist(only.input) ? statOf(only.input)?.size : 0;
  let [done, bytes] = [0, 0];
  const progress = new Progress(shell.io.stderr, () => {
    if (passes === undefined) return '';
    if (files.length > 1) return `${done} of ${files.length} files done`;
    if (isCapture) return `${(bytes / MEGABYTE).toFixed(1)} MB so far. Ctrl-C ends the capture.`;
    return size
      ? `${percent(Math.min(MAX_UNFINISHED_SHARE, bytes / (passes * size)))} done`
      : `${Math.round(bytes / MEGABYTE)} MB read`;
  });
  const release = shell.io.onInterruption(async (status) => {
    // Ctrl-C ends a capture as if its stream had ended. A second one is ignored, so that the captured audio is not
    // lost.
    const hasCapturedAudio = isCapture && bytes > 0;
    if (shell.captures.stop() || hasCapturedAudio) return;
    await pool.stop();
    progress.stop();
    shell.printError('Interrupted. No unfinished output was left behind.');
    shell.io.exit(status);
  });
  const deliver = (outcome: Outcome<Kind>, index: number): void => {
    const { input = '', error } = files[index] ?? {};
    progress.clear();
    done++;
    onOutcome(error ? failureOf(input, error) : outcome);
  };
  await pool.run(jobs, deliver, ({ bytesRead }) => {
    bytes = bytesRead;
  });
  progress.stop();
  release();
}

/**
 * Reports a file that failed. If the closing table will give the reason on the same terminal, only the exit status is
 * set.
 */
export function reportBatchFailure(
  shell: Shell,
  outcome: Failed,
  { isMany }: Batch,
  json: boolean,
  stream?: OutputStream,
): void {
  const isInTable = isMany && !json && shell.io.stdout.isTTY && shell.io.stderr.isTTY;
  if (!isInTable) shell.reportFailure(outcome, json, stream);
  else if (outcome.status !== 'skipped') shell.raiseStatus(FAILED);
}
