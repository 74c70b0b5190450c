// This table closes a run over several files, and accounts for every one of them.
import { basename, dirname, sep } from 'node:path';
import { extensionOf } from '../diagnose/extensions.js';
import { mayHideLoss } from '../diagnose/loss-words.js';
import { checkEntry, type Entry, firstNames, totalsWords } from '../present/entries.js';
import { lossOfRepair, repairLossWords } from '../present/repair-loss.js';
import { NEEDS_FORCE, repairStatus, totalWords } from '../present/repair-rows.js';
import { ALREADY_DONE, adviceRows, statusSpan } from '../present/report-rows.js';
import { paragraph, plain, type Row, span, table } from '../present/rows.js';
import { M4A } from '../read/formats.js';
import type { RepairSummary } from '../rewrite/summary.js';
import { count, list } from '../text/words.js';
import { type CheckOutcome, trackLabel } from './check-run.js';
import { type Listing, OUTPUT_FOLDER } from './folders.js';
import { isFailure, type Outcome, type RepairJob } from './jobs.js';

const ONE_FILE_ONLY = 'Name only this file then, or the others get that rate too.';

export function repairEntry(outcome: Outcome<RepairJob>): Entry {
  const { input, status, error } = outcome;
  if (error || isFailure(outcome)) return { input, status, why: error?.message ?? '' };
  const { remaining, alreadyDone, needsForce, sampleRateGuess, warnings = [] } = outcome;
  const codes = [...new Set(outcome.actions.map(({ code }) => code))].join(', ');
  const parts = [
    (status !== 'sound' || outcome.secondsLost > 0 || outcome.uncountedLoss === true) && repairLossWords(outcome),
    status === 'sound' ? unchangedWords(outcome) : `${codes && `${codes}: `}${totalWords(outcome)}`,
    writtenWords(outcome),
    sampleRateGuess && 'the sample rate is a guess',
    remaining && `still ${remaining.map(({ code }) => code).join(', ')}`,
    remaining && alreadyDone && ALREADY_DONE,
    needsForce && NEEDS_FORCE,
  ];
  const why = parts.filter(Boolean).join('; ');
  return {
    input,
    // Damage that remains is the more important news.
    status: alreadyDone && !remaining ? ALREADY_DONE : repairStatus(outcome),
    why,
    loss: lossOfRepair(outcome),
    isUnchecked: Boolean(outcome.framesUnchecked),
    isInDoubt: mayHideLoss(outcome.actions),
    warnings: sampleRateGuess ? [...warnings, `${sampleRateGuess} ${ONE_FILE_ONLY}`] : warnings,
  };
}

function writtenWords({ input, output, leftOut, format }: RepairSummary): string | undefined {
  const isRenamed = output !== null && extensionOf(output) !== extensionOf(input);
  const form = isRenamed ? basename(output) : leftOut && format !== M4A.id && 'a plain stream';
  const without = leftOut && `without ${list(leftOut, 'or')}`;
  const parts = [form && `as ${form}`, without].filter(Boolean);
  return parts.length ? `written ${parts.join(', ')}` : undefined;
}

function unchangedWords({ format, alreadyDone }: RepairSummary): string {
  if (format) return 'converted';
  return alreadyDone ? 'an unchanged copy' : 'copied unchanged';
}

/** A row spells these out, since their codes alone do not say which rule is broken, or by how much. */
const SPELLED_OUT = ['misaligned-renditions', 'unmet-expectation'];

/** A row stands for one file or one track. An outcome that `isShown` turns down is only counted. */
export function checkTable(
  outcomes: readonly CheckOutcome[],
  listing: Listing,
  width: number,
  noun: 'file' | 'track',
  isShown: (outcome: CheckOutcome) => boolean,
): Row[] {
  const entries = outcomes.map((outcome): Entry => {
    const { warnings = [], ...entry } = checkEntry(outcome);
    const findings = isFailure(outcome) ? [] : outcome.findings;
    const spelledOut = findings.filter(({ code }) => SPELLED_OUT.includes(code)).map(({ message }) => message);
    const input = noun === 'track' ? trackLabel(outcome) : outcome.input;
    return { ...entry, input, warnings: [...warnings, ...spelledOut], isHidden: !isShown(outcome) };
  });
  return [...entryRows(entries, listing, width, noun), ...expectationRows(outcomes, width, noun)];
}

function expectationRows(outcomes: readonly CheckOutcome[], width: number, noun: string): Row[] {
  const judged = outcomes.flatMap((outcome) =>
    isFailure(outcome) || !outcome.expectations ? [] : [outcome.expectations],
  );
  const { length: failing } = judged.filter((expectations) => expectations.some(({ holds }) => !holds));
  const words = failing
    ? `Expectations are not met in ${count(failing, noun)}.`
    : `All expectations are met in ${count(judged.length, noun)}.`;
  return judged.length > 0 ? paragraph(words, width, 0, 'bold') : [];
}

export function repairTable(
  outcomes: readonly Outcome<RepairJob>[],
  listing: Listing,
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
  return [...entryRows(outcomes.map(repairEntry), listing, width), ...paragraph(place, width)];
}

function entryRows(entries: readonly Entry[], listing: Listing, width: number, noun = 'file'): Row[] {
  const shown = entries.filter(({ isHidden }) => !isHidden);
  const rows = table(
    shown.map(({ input, status, why, warnings }) => [statusSpan(status, warnings), span(input), span(why, 'dim')]),
  );
  const indent = 4 + shown.reduce((widest, { status }) => Math.max(widest, status.length), 0);
  // A reason that does not fit beside its file goes under it.
  const fitted = (row: Row, at: number): Row[] => {
    const { why = '', warnings = [] } = shown[at] ?? {};
    return [
      ...(plain(row).length <= width ? [row] : [row.slice(0, -3), ...paragraph(why, width, indent, 'dim')]),
      ...warnings.flatMap((warning) => adviceRows(warning, width, indent)),
    ];
  };
  return [
    ...rows.flatMap(fitted),
    ...(rows.length > 0 ? [[]] : []),
    ...leftOutRows(entries, listing, width),
    ...paragraph(totalsWords(entries, noun), width, 0, 'bold'),
  ];
}

function leftOutRows(entries: readonly Entry[], { passedOver, folders }: Listing, width: number): Row[] {
  const named = (wanted: string): string[] =>
    entries.filter(({ status }) => status === wanted).map(({ input }) => input);
  const groups: [why: string, names: readonly string[]][] = [
    ['refused, as said above', named('refused')],
    ['unreadable, as said above', named('unreadable')],
    ['no AAC was found inside', named('skipped')],
    ['not an AAC file by its extension or kind', passedOver],
    ['a folder, which was not entered', folders.filter((folder) => basename(folder) !== OUTPUT_FOLDER)],
  ];
  return groups.flatMap(([why, names]) =>
    names.length ? paragraph(`Left out (${why}): ${firstNames(names)}`, width) : [],
  );
}
