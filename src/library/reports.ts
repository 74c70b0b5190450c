// These functions read whole streams, and return what the commands print as JSON.

import { type CrcReport, explainSource } from '../diagnose/crc/crc-report.js';
import type { ReportOptions } from '../diagnose/diagnosis.js';
import type { Report } from '../diagnose/report.js';
import { type DiffOptions as CompareOptions, compare } from '../diff/compare.js';
import type { StreamDiff } from '../diff/difference.js';
import { fingerprintOf } from '../diff/fingerprint.js';
import type { Source } from '../items/source.js';
import { Task } from '../read/task.js';
import { checkAsAsked, type LevelOptions } from '../sound/check.js';
import { nameOf, openInput, openWhole } from './input.js';
import { checkedOptions, FLAG, READ_RULES, REPORT_RULES, TEXTS } from './options.js';
import type { AnyInput, InputOptions, WholeInput } from './types.js';

export interface CheckOptions extends InputOptions, ReportOptions {}

export interface DiffOptions extends InputOptions, CompareOptions {}

/**
 * Returns the report that `aacscope check --json` prints. Damage is listed in its findings, and does not reject the
 * promise as input that is not AAC does.
 */
export function check(input: AnyInput, options: CheckOptions & LevelOptions = {}): Promise<Report> {
  return inOnePass(input, options, checkAsAsked, { levels: FLAG, expectations: TEXTS });
}

/** Verifies every CRC of a stream and names the cause of each mismatch, as `aacscope crc --json` does. */
export async function explainCrc(
  input: AnyInput,
  options: Omit<CheckOptions, 'expectations'> = {},
): Promise<CrcReport> {
  return (await inOnePass(input, options, explainSource)).result;
}

/** Compares two streams by their blocks, and returns what `aacscope diff --json` prints. */
export async function diff(a: WholeInput, b: WholeInput, given: DiffOptions = {}): Promise<StreamDiff> {
  const options = checkedOptions(given, { ...READ_RULES, all: FLAG });
  const task = new Task(options);
  const first = await openWhole(a, options, task, 'A comparison');
  const second = await openWhole(b, options, task, 'A comparison');
  task.expect(first.size + second.size);
  const result = await compare(await fingerprintOf(first, task), await fingerprintOf(second, task), task, options);
  task.finish();
  return result;
}

async function inOnePass<Result>(
  input: AnyInput,
  given: CheckOptions,
  read: (source: Source, task: Task, options: ReportOptions) => Promise<Result>,
  ownRules = {},
): Promise<Result> {
  const options = checkedOptions(given, { ...READ_RULES, ...REPORT_RULES, ...ownRules });
  const task = new Task(options);
  const result = await read(openInput(input, options, task), task, { ...nameOf(input), ...options });
  task.finish();
  return result;
}
