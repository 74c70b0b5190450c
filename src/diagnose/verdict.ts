import { count, list } from '../text/words.js';
import { stopsPlayers } from './findings/kinds.js';
import { lossPhrases, NOT_CHECKED, noLossWords, REST_NOT_CHECKED } from './loss-words.js';
import { type Report, uncheckedFrames, type Verdict } from './report.js';

// This file sums a report up in one word, and in one line.

type Judged = Pick<Report, 'frameCount' | 'missing' | 'unusable' | 'findings'>;

/** Returns a verdict as text shows it, which is also how a headline begins. */
export function verdictWords(verdict: Verdict): string {
  return verdict === 'not-checked' ? NOT_CHECKED : verdict;
}

/** A stream that lacks audio is never called intact, even if all that it has is. Nor is one that was not read. */
export function verdictOn(report: Judged, isHeadersOnly = false): Pick<Report, 'status' | 'verdict' | 'headline'> {
  const isDamaged = report.findings.some(({ severity }) => severity === 'error');
  const unchecked = isHeadersOnly ? report.frameCount : uncheckedFrames(report);
  const losses = lossPhrases(report);
  const verdict = isDamaged ? 'damaged' : losses.length ? 'incomplete' : unchecked ? 'not-checked' : 'intact';
  const headline = verdictWords(verdict) + reasonWords(report, losses, unchecked);
  return { status: isDamaged ? 'damaged' : 'ok', verdict, headline };
}

/** The headline leads with what is lost, or with the news that nothing is. */
function reasonWords({ findings, frameCount }: Judged, losses: readonly string[], unchecked: number): string {
  if (losses.length) return `, with ${[...losses, ...(unchecked ? [REST_NOT_CHECKED] : [])].join(', and ')}`;
  const places = findings.reduce((sum, { severity, count }) => sum + (severity === 'error' ? count : 0), 0);
  if (places) return ` in ${count(places, 'place')}, with ${noLossWords(findings, unchecked)}`;
  const reason = unchecked ? unreadWords(unchecked, frameCount) : 'with no audio lost';
  if (findings.some(stopsPlayers)) return `, ${reason}, but common players fail on it`;
  const warnings = findings.filter(({ severity }) => severity === 'warning').map(({ code }) => code);
  return `, ${reason}${warnings.length ? ` (but see ${list(warnings, 'and')})` : ''}`;
}

function unreadWords(framesUnchecked: number, frameCount: number): string {
  return framesUnchecked < frameCount
    ? `since the audio is not read in ${framesUnchecked} of its ${frameCount} frames`
    : 'since its audio is not read';
}
