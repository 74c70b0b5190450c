// Exit statuses, and what is said when an input cannot be handled at all.
import { SCHEMA_VERSION } from '../diagnose/report.js';
import { AacscopeError } from '../text/error.js';
import { complain, printJson } from './output.js';

export const SOUND = 0;
export const DAMAGED = 1;
export const FAILED = 2;

/** With several inputs the highest status wins. */
export function raiseStatus(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? SOUND), status);
}

/** Runs the work on one input, and names that input in the message if it fails. */
export async function withInput(input: string, json: boolean, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    const { code, message } = error;
    complain(input ? `${input === '-' ? 'standard input' : input}: ${message}` : message);
    if (json) printJson({ schemaVersion: SCHEMA_VERSION, input, status: 'unreadable', error: { code, message } }, true);
    raiseStatus(FAILED);
  }
}
