import { audioWords } from '../aac/audio-properties.js';
import { playerWarnings } from '../diagnose/findings/kinds.js';
import type { Loss } from '../diagnose/loss-words.js';
import { lossOfReport, lossPhrases, mayHideLoss, NOT_CHECKED, secondsWords } from '../diagnose/loss-words.js';
import { type Report, uncheckedFrames } from '../diagnose/report.js';
import { verdictWords } from '../diagnose/verdict.js';
import { AacscopeError, messageOf } from '../text/error.js';
import { clock } from '../text/numbers.js';
import { count } from '../text/words.js';

// An entry is one input's line in a table of several. The commands, the page and the report all sum inputs up with these.

/** This takes the place of a report for an input that could not be read. */
export interface Unread {
  input: string;
  /** `skipped` is for a file in a folder that holds no AAC. */
  status: 'unreadable' | 'skipped';
  error: { code: string; message: string };
}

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

/** Any other error than our own is a fault of this program. */
export function unreadOf(input: string, error: unknown, isListed = false): Unread {
  const { code, message } =
    error instanceof AacscopeError
      ? error
      : { code: 'internal', message: `Internal error: ${messageOf(error)}. Please report it.` };
  const status = isListed && (code === 'not-aac' || code === 'empty') ? 'skipped' : 'unreadable';
  return { input, status, error: { code, message } };
}

export function checkEntry(outcome: Report | Unread): Entry {
  const { input, status } = outcome;
  if ('error' in outcome) return { input, status, why: outcome.error.message };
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

/** This many names are given for one reason to leave files out, so that a folder of pictures does not fill the screen. */
const MAX_NAMES = 20;

export function firstNames(names: readonly string[]): string {
  const more = names.length > MAX_NAMES ? `, and ${names.length - MAX_NAMES} more` : '';
  return names.slice(0, MAX_NAMES).join(', ') + more;
}

/** Counts the entries by status, as in "3 files: 1 damaged, 2 repaired". */
export function tallyWords(entries: readonly Pick<Entry, 'status'>[], noun = 'file'): string {
  const statuses = [...new Set(entries.map(({ status }) => status))];
  const counts = statuses.map((wanted) => `${entries.filter(({ status }) => status === wanted).length} ${wanted}`);
  return `${count(entries.length, noun)}: ${counts.join(', ')}`;
}

/** Returns the sentences that close a table: the tally, and all that is lost. */
export function totalsWords(entries: readonly Entry[], noun = 'file'): string {
  return `${tallyWords(entries, noun)}. ${totalLossWords(entries, noun)}${uncheckedWords(entries, noun)}`;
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
