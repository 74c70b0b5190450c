import type { Check } from '../../diagnose/check.js';
import { CHECKS } from '../../diagnose/checks.js';
import { checkSource } from '../../diagnose/diagnosis.js';
import { candidateRates } from '../../diagnose/rate-guess.js';
import type { Report } from '../../diagnose/report.js';
import { unreadableBlob } from '../../library/blob.js';
import { openInput } from '../../library/input.js';
import { type Caller, taskFor } from './protocol.js';

// This job checks a file, as `check` does.

export interface Examined {
  file: Blob;
  report: Report;
  /** Only listening can decide among these sample rates. */
  rates: number[];
}

export async function examine({ file, name }: { file: Blob; name: string }, caller: Caller<number>): Promise<Examined> {
  // A browser gives a size of 0 to a file that has vanished, and only a read tells it from an empty one.
  if (file.size === 0) await file.arrayBuffer().catch((cause) => Promise.reject(unreadableBlob(cause)));
  const task = taskFor(caller);
  let rates: number[] = [];
  const noteRates = (): Check => ({
    report({ context }) {
      rates = candidateRates(context);
    },
  });
  const report = await checkSource(openInput(file, {}, task), task, { name }, undefined, [...CHECKS, noteRates]);
  return { file, report, rates };
}
