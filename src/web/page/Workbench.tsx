// A workbench answers pasted text with the rows that the commands print for it.
import { type ReactNode, useState } from 'react';
import { Spans } from '../report/Text.js';
import type { Section } from '../worker/workbench.js';
import { READER } from './connection.js';
import { Progress } from './Progress.js';
import { useWork } from './use-work.js';

interface WorkbenchProps {
  title: string;
  purpose: string;
  job: 'workCrc' | 'explainConfig';
}

export function Workbench({ title, purpose, job }: WorkbenchProps): ReactNode {
  const [text, setText] = useState('');
  const work = useWork<Section[]>();
  return (
    <>
      <h1>{title}</h1>
      <p className="dim">{purpose}</p>
      <div className="paste">
        <textarea
          aria-label={title}
          rows={6}
          spellCheck={false}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <button
          type="button"
          className="primary"
          disabled={!text.trim()}
          onClick={() => work.start((call) => READER.call(job, text, call))}
        >
          Explain
        </button>
      </div>
      <Progress label="Working" work={work} />
      <div aria-live="polite">
        {work.result?.map(({ heading, rows }) => (
          <section key={heading} className="card" aria-label={heading}>
            <h2>{heading}</h2>
            {/* biome-ignore lint/a11y/noNoninteractiveTabindex: On a narrow screen the rows scroll, also by keys. */}
            <pre tabIndex={0}>
              {rows.map((row, at) => (
                <div key={at}>
                  <Spans row={row} />
                  {'\n'}
                </div>
              ))}
            </pre>
          </section>
        ))}
      </div>
    </>
  );
}
