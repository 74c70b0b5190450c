// This module sets the exit status, and reports an input that cannot be handled at all.
import { onInterruption } from '../io/interruption.js';
import { stopCaptures } from '../io/network/capture.js';
import { type Failure, failureOf } from '../jobs/jobs.js';
import { AacscopeError } from '../text/error.js';
import { printError, printJson } from './output.js';

const INTACT = 0;
export const DAMAGED = 1;
export const FAILED = 2;

export type Failed = Pick<Failure, 'input'> & { status: string; error?: Failure['error'] };

/** Raises the exit status and never lowers it, so that the worst of several inputs decides. */
export function raiseStatus(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? INTACT), status);
}

/** Says why an input's job could not be done. A file that was only skipped is no fault. */
export function reportFailure(outcome: Failed, json: boolean, stream?: NodeJS.WriteStream): void {
  const { input, status, error } = outcome;
  if (json) printJson(outcome, true, stream);
  if (status === 'skipped') return;
  printError(`${input === '-' ? 'standard input' : input}${input && ': '}${error?.message}`);
  raiseStatus(FAILED);
}

/** Runs the work on one input, and names that input in the message if it fails. */
export async function withInput(
  input: string,
  json: boolean,
  work: () => Promise<void>,
  stream?: NodeJS.WriteStream,
): Promise<void> {
  // The first Ctrl-C ends a capture as if its stream had ended.
  const release = onInterruption((status) => stopCaptures() || process.exit(status));
  try {
    await work();
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    reportFailure(failureOf(input, error), json, stream);
  } finally {
    release();
  }
}
