import type { ReactNode } from 'react';
import type { Finding } from '../../diagnose/report.js';
import { findingTitle, listedPlaces, locationCells } from '../../present/report-rows.js';
import { printable } from '../../text/escape.js';
import { Advice, Spans } from './Text.js';

/** `limit` is the number of places to list under each finding. */
export function Findings({ findings, limit }: { findings: readonly Finding[]; limit: number }): ReactNode {
  return findings.map((finding) => {
    const places = listedPlaces(finding, limit);
    const more = places.length && finding.count - places.length;
    return (
      <article key={finding.code} className={`finding ${finding.severity}`}>
        <h3>
          <Spans row={findingTitle(finding)} />
        </h3>
        <p>{printable(finding.message)}</p>
        {places.length > 0 && (
          <ul className="places">
            {locationCells(places).map((cells, at) => (
              <li key={at}>{cells.map(({ text }, column) => text && <span key={column}>{text} </span>)}</li>
            ))}
            {more > 0 && <li className="dim">and {more} more</li>}
          </ul>
        )}
        {finding.advice && <Advice words={finding.advice} />}
      </article>
    );
  });
}
