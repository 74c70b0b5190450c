// This table closes a run over several files, and accounts for every one of them.
import { basename, dirname, sep } from 'node:path';
import { audioWords } from '../aac/audio-properties.js';
import { extensionOf } from '../diagnose/extensions.js';
import { playerWarnings } from '../diagnose/findings/kinds.js';
import type { Loss } from '../diagnose/loss-words.js';
import { lossOfReport, lossPhrases, mayHideLoss, NOT_CHECKED, secondsWords } from '../diagnose/loss-words.js';
import { uncheckedFrames } from '../diagnose/report.js';
import { verdictWords } from '../diagnose/verdict.js';
import { lossOfRepair, repairLossWords } from '../present/repair-loss.js';
import { NEEDS_FORCE, repairStatus, totalWords } from '../present/repair-rows.js';
import { ALREADY_DONE, adviceRows, statusSpan } from '../present/report-rows.js';
import { paragraph, plain, type Row, span, table } from '../present/rows.js';
import { M4A } from '../read/formats.js';
import type { RepairSummary } from '../rewrite/summary.js';
import { clock } from '../text/numbers.js';
import { count, list } from '../text/words.js';
import { type CheckOutcome, trackLabel } from './check-run.js';
import { type Listing, OUTPUT_FOLDER } from './folders.js';
import { type CheckJob, isFailure, type Outcome, type RepairJob } from './jobs.js';

export interface Entry {
  input: string;
  status: string;
  why: string;
  /** The loss is undefined for a file that was left out. */
  loss?: Loss;
  /** Some of the audio is not read, so more may be lost. */
  isUnchecked?: boolean;
  /** A loss cannot be ruled out, even if none was counted. */
  isInDoubt?: boolean;
  /** These say why the file may not play as it should, and what cures that. */
  warnings?: readonly string[];
  /** The file is counted, but has no row. */
  isHidden?: boolean;
}

/** This many names are given for one reason to leave files out, so that a folder of pictures does not fill the screen. */
const MAX_NAMES = 20;

const ONE_FILE_ONLY = 'Name only this file then, or the others get that rate too.';

export function checkEntry(outcome: Outcome<CheckJob>): Entry {
  const { input, status } = outcome;
  if (isFailure(outcome)) return { input, status, why: outcome.error.message };
  const warnings = playerWarnings(outcome.findings);
  const codes = outcome.findings.filter(({ severity }) => severity !== 'note').map(({ code }) => code);
  const facts = [clock(outcome.duration, 0), ...outcome.segments.slice(0, 1).flatMap(audioWords)];
  const parts = [
    ...lossPhrases(outcome),
    ...(warnings.length ? ['common players fail on it'] : []),
    [...codes, ...(status === 'ok' ? facts : [])].join(', '),
  ];
  return {
    input,
    status: verdictWords(outcome.verdict),
    why: parts.join('; '),
    loss: lossOfReport(outcome),
    isUnchecked: uncheckedFrames(outcome) > 0,
    isInDoubt: mayHideLoss(outcome.findings),
    warnings,
  };
}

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

/** Counts the entries by status, as in "3 files: 1 damaged, 2 repaired". */
export function tallyWords(entries: readonly Pick<Entry, 'status'>[], noun = 'file'): string {
  const statuses = [...new Set(entries.map(({ status }) => status))];
  const counts = statuses.map((wanted) => `${entries.filter(({ status }) => status === wanted).length} ${wanted}`);
  return `${count(entries.length, noun)}: ${counts.join(', ')}`;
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
    ...paragraph(
      `${tallyWords(entries, noun)}. ${totalLossWords(entries, noun)}${uncheckedWords(entries, noun)}`,
      width,
      0,
      'bold',
    ),
  ];
}

function totalLossWords(entries: readonly Entry[], noun: string): string {
  const losses = entries.flatMap(({ loss }) => (loss?.seconds ? [loss] : []));
  if (losses.length === 0)
    return entries.every(({ loss, isUnchecked, isInDoubt }) => loss && !isUnchecked && !isInDoubt)
      ? 'No audio is lost.'
      : 'No loss was counted.';
  const total = {
    seconds: losses.reduce((sum, { seconds }) => sum + seconds, 0),
    estimated: losses.some(({ estimated }) => estimated),
    lowerBound: losses.some(({ lowerBound }) => lowerBound),
  };
  return `In all, ${secondsWords(total)} of audio is lost, in ${count(losses.length, noun)}.`;
}

function uncheckedWords(entries: readonly Entry[], noun: string): string {
  const { length } = entries.filter(({ isUnchecked }) => isUnchecked);
  return length ? ` The audio of ${count(length, noun)} is ${NOT_CHECKED}.` : '';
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
  return groups.flatMap(([why, names]) => {
    const more = names.length > MAX_NAMES ? `, and ${names.length - MAX_NAMES} more` : '';
    return names.length ? paragraph(`Left out (${why}): ${names.slice(0, MAX_NAMES).join(', ')}${more}`, width) : [];
  });
}
