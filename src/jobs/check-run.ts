import type { Track } from '../containers/tracks.js';
import type { Finding, Report } from '../diagnose/report.js';
import { type CheckJob, isFailure, type Outcome } from './jobs.js';

// These rules say what the outcome of a check means for its run, so that the exit status and every report agree.

export type CheckOutcome = Outcome<CheckJob>;

/** A run is all that one `check` found, with an outcome for each input or track. */
export interface CheckRun {
  outcomes: readonly CheckOutcome[];
  /** The user gave these conditions, and they are listed also for an input that could not be held against them. */
  expectations: readonly string[];
  /** Warnings fail the run too. */
  isStrict: boolean;
  /** Each JSON document is one line, as when there can be several. */
  isJsonLines: boolean;
}

/** Returns the findings that give exit status 1. */
export function failingFindings({ findings }: Report, isStrict: boolean): Finding[] {
  return findings.filter(
    ({ severity, code }) =>
      severity === 'error' || code === 'unmet-expectation' || (isStrict && severity === 'warning'),
  );
}

/** Says whether the input is not intact, or gives an exit status other than 0. */
export function isProblem(outcome: CheckOutcome, isStrict: boolean): boolean {
  return isFailure(outcome) || outcome.verdict !== 'intact' || failingFindings(outcome, isStrict).length > 0;
}

export function trackOf({ tracks }: CheckOutcome): Track | undefined {
  return tracks?.find(({ selected }) => selected);
}

/** Returns a name that tells the tracks of one input apart. */
export function trackLabel(outcome: CheckOutcome): string {
  const own = trackOf(outcome);
  return own ? `${outcome.input}, track ${own.track}${own.name ? ` (${own.name})` : ''}` : outcome.input;
}
