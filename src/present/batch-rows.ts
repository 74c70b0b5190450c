// This table closes a run over several files, and accounts for every one of them.
import { basename, dirname, sep } from 'node:path';
import { audioWords } from '../aac/audio-properties.js';
import { type CheckJob, isFailure, type Outcome, type RepairJob } from '../io/jobs.js';
import { clock } from '../text/numbers.js';
import { count, list } from '../text/words.js';
import { statusSpan, statusWord, totalWords } from './repair-rows.js';
import { paragraph, plain, type Row, span, table } from './rows.js';

export interface Entry {
  input: string;
  status: string;
  why: string;
}

export function checkEntry(outcome: Outcome<CheckJob>): Entry {
  const { input, status } = outcome;
  if (isFailure(outcome)) return { input, status, why: outcome.error.message };
  const codes = outcome.findings.filter(({ severity }) => severity !== 'note').map(({ code }) => code);
  const facts = [clock(outcome.duration, 0), ...outcome.segments.slice(0, 1).flatMap(audioWords)];
  return {
    input,
    status: status === 'ok' ? 'intact' : status,
    why: [...codes, ...(status === 'ok' ? facts : [])].join(', '),
  };
}

export function repairEntry(outcome: Outcome<RepairJob>): Entry {
  const { input, status, error } = outcome;
  if (error || isFailure(outcome)) return { input, status, why: error?.message ?? '' };
  const codes = [...new Set(outcome.actions.map(({ code }) => code))].join(', ');
  const leftOut = outcome.leftOut
    ? `; written as ${basename(outcome.output ?? 'a plain stream')}, without ${list(outcome.leftOut, 'or')}`
    : '';
  const remaining = outcome.remaining ? `; still ${outcome.remaining.map(({ code }) => code).join(', ')}` : '';
  const changes = status === 'sound' ? 'copied unchanged' : `${codes && `${codes}: `}${totalWords(outcome)}`;
  return { input, status: statusWord(status), why: changes + leftOut + remaining };
}

export function checkTable(outcomes: readonly Outcome<CheckJob>[], passedOver: number, width: number): Row[] {
  return entryRows(outcomes.map(checkEntry), passedOver, width);
}

export function repairTable(
  outcomes: readonly Outcome<RepairJob>[],
  passedOver: number,
  dryRun: boolean,
  width: number,
): Row[] {
  const outputs = outcomes.flatMap((outcome) => (isFailure(outcome) ? [] : (outcome.output ?? [])));
  const folders = [...new Set(outputs.map((path) => dirname(path)))];
  const roots = folders.filter((folder) => !folders.some((other) => folder.startsWith(other + sep)));
  const place = dryRun
    ? 'Nothing was written: this was a dry run.'
    : outputs.length
      ? `The output is in ${roots.join(', ')}.`
      : 'Nothing was written.';
  return [...entryRows(outcomes.map(repairEntry), passedOver, width), ...paragraph(place, width)];
}

/** Counts the entries by status, as in "3 files: 1 damaged, 2 repaired". */
export function tallyWords(entries: readonly Pick<Entry, 'status'>[]): string {
  const statuses = [...new Set(entries.map(({ status }) => status))];
  const counts = statuses.map((wanted) => `${entries.filter(({ status }) => status === wanted).length} ${wanted}`);
  return `${count(entries.length, 'file')}: ${counts.join(', ')}`;
}

function entryRows(entries: readonly Entry[], passedOver: number, width: number): Row[] {
  const others = passedOver
    ? ` ${count(passedOver, 'file with another extension was', 'files with other extensions were')} left alone.`
    : '';
  const rows = table(entries.map(({ input, status, why }) => [statusSpan(status), span(input), span(why, 'dim')]));
  const indent = 4 + entries.reduce((widest, { status }) => Math.max(widest, status.length), 0);
  // A reason that does not fit beside its file goes under it.
  const fitted = (row: Row, at: number): Row[] =>
    plain(row).length <= width ? [row] : [row.slice(0, -3), ...paragraph(entries[at]?.why ?? '', width, indent, 'dim')];
  return [...rows.flatMap(fitted), [], [span(`${tallyWords(entries)}.`, 'bold'), span(others)]];
}
