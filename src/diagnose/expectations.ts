import { parseReportCondition, type ReportCondition } from '../records/query/report-condition.js';
import { clock } from '../text/numbers.js';
import type { Expectation, Report } from './report.js';
import { type Tally, tallyOfWhole } from './tally.js';

// An expectation is a user's own rule, which a report meets or does not. It is judged last, since it may ask for anything.

/** Parses the conditions at once, so that a slip is refused before anything is read, and returns their judge. */
export function judgeOf(conditions: readonly string[]): (report: Report) => Expectation[] {
  const parsed = conditions.map((condition) => ({ condition, test: parseReportCondition(condition) }));
  return (report) => parsed.map(({ condition, test }) => ({ condition, ...judge(test, report) }));
}

/** The condition sees the track that was read, and one segment at a time. */
function judge({ holdsFor, asksSegment, foundIn }: ReportCondition, report: Report): Omit<Expectation, 'condition'> {
  const { segments, segmentCount } = report;
  const whole = { ...report, tracks: report.tracks?.find(({ selected }) => selected), segments: segments[0] };
  if (!asksSegment || segmentCount < 2) return { holds: holdsFor(whole), found: foundIn(whole) };
  const failing = segments.find((segment) => !holdsFor({ ...whole, segments: segment }));
  const shown = failing ?? segments[0];
  if (!failing && segmentCount > segments.length)
    return { holds: false, found: `only ${segments.length} of ${segmentCount} segments are judged without --all` };
  return { holds: !failing, found: `${foundIn({ ...whole, segments: shown })} from ${clock(shown?.time ?? 0)}` };
}

export function unmetWords({ condition, found }: Expectation): string {
  return `"${condition}" is not met: ${found}.`;
}

/** Returns undefined if all are met. */
export function tallyOfUnmet(expectations: readonly Expectation[], bytes: number): Tally | undefined {
  const locations = expectations.flatMap((each) =>
    each.holds ? [] : tallyOfWhole(bytes, { detail: unmetWords(each) }).locations,
  );
  return locations.length > 0 ? { count: locations.length, bytes, locations } : undefined;
}
