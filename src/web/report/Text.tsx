// These components draw the styled text of `present`. React keeps all of it text, whatever a file's name or tags hold.
import type { ReactNode } from 'react';
import type { Entry } from '../../present/entries.js';
import { markedStatus } from '../../present/page-words.js';
import { adviceRows } from '../../present/report-rows.js';
import { type Row, span } from '../../present/rows.js';
import { printable } from '../../text/escape.js';

export function Spans({ row }: { row: Row }): ReactNode {
  return row.map(({ text, styles }, at) =>
    styles.length ? (
      <span key={at} className={styles.join(' ')}>
        {text}
      </span>
    ) : (
      text
    ),
  );
}

export function Status({ status, warnings }: Pick<Entry, 'status' | 'warnings'>): ReactNode {
  const { text, styles } = markedStatus(status, warnings);
  return <span className={`status ${styles.join(' ')}`}>{text}</span>;
}

export function Facts({ facts }: { facts: readonly (readonly string[])[] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([name, words = ''], at) => (
        <div key={at}>
          <dt>{name}</dt>
          <dd>{printable(words)}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A command in the advice is set apart, so that it can be copied. */
export function Advice({ words }: { words: string }): ReactNode {
  const spans = adviceRows(words, Number.POSITIVE_INFINITY, 0).flatMap((row) => [...row, span(' ')]);
  return (
    <p className="advice">
      {spans.map(({ text, styles }, at) => (styles.length ? <code key={at}>{text}</code> : text))}
    </p>
  );
}
