// This file turns a finding code and its tally into a finding.
import type { FindingCode } from '../../items/finding-code.js';
import type { Finding, Severity } from '../report.js';
import type { Tally } from '../tally.js';
import { ERRORS } from './errors.js';
import { WARNINGS_AND_NOTES } from './warnings.js';
import { type FindingContext, type FindingText, fittingRates } from './wording.js';

const KINDS: Readonly<Record<FindingCode, FindingText>> = { ...ERRORS, ...WARNINGS_AND_NOTES };
const CODES = Object.keys(KINDS);
const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];

export function severityOf(code: FindingCode): Severity {
  return KINDS[code].severity;
}

/** Says whether a finding is news at each of its places, and not a trait that a stream has in frame after frame. */
export function isIncident(code: FindingCode): boolean {
  const { severity, isTrait } = KINDS[code];
  return severity !== 'note' && !isTrait;
}

/** Says whether common players fail on a stream with this finding, although the finding is no damage. */
export function stopsPlayers({ code }: Finding): boolean {
  return KINDS[code].stopsPlayers ?? false;
}

/** Returns the words of each finding that stops players, which end with the command that cures it. */
export function playerWarnings(findings: readonly Finding[]): string[] {
  return findings.filter(stopsPlayers).map(({ message, advice }) => `${message} ${advice}`);
}

export function findingOf(code: FindingCode, tally: Tally, context: FindingContext): Finding {
  const { severity, happened, effect, advice } = KINDS[code];
  const message = happened(tally, context) + (effect ? ` ${effect}` : '');
  return {
    code,
    severity,
    count: tally.count,
    message,
    advice: advice(context, tally),
    ...(code === 'wrong-sample-rate' && { sampleRates: fittingRates(context) }),
    ...tally.facts,
    locations: tally.locations,
  };
}

/** Sorts findings with the most severe first, and those of one severity in a fixed order. */
export function bySeverity(a: Finding, b: Finding): number {
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || CODES.indexOf(a.code) - CODES.indexOf(b.code)
  );
}
