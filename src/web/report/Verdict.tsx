// An input opens with its name, its verdict and a timeline of its faults, on the page and in the report alike.

import type { ReactNode } from 'react';
import type { Report } from '../../diagnose/report.js';
import { checkEntry, type Unread } from '../../present/entries.js';
import { PAGE_WORDS, timeMarks, verdictSentence } from '../../present/page-words.js';
import { SEVERITY_MARKS } from '../../present/report-rows.js';
import { printable } from '../../text/escape.js';
import { clock } from '../../text/numbers.js';
import { Status } from './Text.js';

/** Marks that are closer than this share of the width would only cover each other. */
const MARK_PLACES = 100;

const TICKS = [0, 0.25, 0.5, 0.75, 1];

export function Verdict({ outcome }: { outcome: Report | Unread }): ReactNode {
  return (
    <p className="verdict">
      <Status {...checkEntry(outcome)} /> <span>{printable(verdictSentence(outcome))}</span>
    </p>
  );
}

/** The children lie over the track, which is how the page adds its cursor. */
export function FaultTimeline({ report, children }: { report: Report; children?: ReactNode }): ReactNode {
  const { marks, isWhole } = timeMarks(report);
  // Findings come with the most severe first, and the last mark for a place wins.
  const shown = new Map(marks.toReversed().map((mark) => [Math.round(mark.share * MARK_PLACES), mark]));
  return (
    <figure className="timeline" aria-label="Timeline of the faults">
      <div className="track">
        {[...shown].map(([place, { share, severity, words }]) => (
          <span
            key={place}
            role="img"
            aria-label={words}
            title={words}
            className={`mark ${SEVERITY_MARKS[severity].style}`}
            style={{ left: `${(100 * share).toFixed(2)}%` }}
          >
            {SEVERITY_MARKS[severity].mark}
          </span>
        ))}
        {children}
      </div>
      <TimeTicks duration={report.duration} />
      {!isWhole && <figcaption className="dim">{PAGE_WORDS.someMarked}</figcaption>}
    </figure>
  );
}

export function TimeTicks({ duration }: { duration: number }): ReactNode {
  return (
    <div className="ticks dim">
      {TICKS.map((share) => (
        <span key={share}>{clock(share * duration, duration < 60 ? 1 : 0)}</span>
      ))}
    </div>
  );
}
