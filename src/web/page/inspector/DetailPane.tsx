// The detail pane has the tabs, and draws the lines or the pictures of the open one.
import { type ReactNode, useLayoutEffect } from 'react';
import { TABS } from '../../../inspector/state.js';
import { printable } from '../../../text/escape.js';
import { Choice, keepInView } from './Choice.js';
import { LineView } from './LineView.js';
import { SpectrumPictures } from './SpectrumPictures.js';
import type { PaneProps } from './StreamTimeline.js';

const CHOSEN_ID = 'chosen-line';

export function DetailPane({ scene, send }: PaneProps): ReactNode {
  const { title, tab, top, lines, chosen, note, pictures } = scene;
  useLayoutEffect(() => keepInView(document.getElementById(CHOSEN_ID)), [chosen, tab, scene.row]);
  const hasLines = lines.length > 0;
  return (
    <section className="pane detail" aria-label="Detail">
      <div className="tabs">
        <h2>{title}</h2>
        {TABS.map((name) => (
          <button key={name} type="button" aria-pressed={name === tab} onClick={() => send({ tab: name })}>
            {name}
          </button>
        ))}
      </div>
      {top.length > 0 && (
        <div className="top">
          {top.map((content, at) => (
            <div key={at}>
              <LineView content={content} chosen={chosen} send={send} />
            </div>
          ))}
        </div>
      )}
      {/* biome-ignore lint/a11y: The role depends on the tab, and either one takes the keys. */}
      <div
        role={hasLines ? 'listbox' : 'group'}
        aria-label={tab}
        aria-activedescendant={hasLines ? CHOSEN_ID : undefined}
        tabIndex={0}
        data-pane="detail"
      >
        {pictures && <SpectrumPictures pictures={pictures} scene={scene} send={send} />}
        {lines.map(({ key, content, isOpen }) => (
          <Choice
            key={key}
            id={key === chosen ? CHOSEN_ID : undefined}
            className={`line ${content.kind}`}
            isChosen={key === chosen}
            onClick={() => send({ line: key })}
          >
            <LineView content={content} isOpen={isOpen} send={send} />
          </Choice>
        ))}
      </div>
      {note && <p className="note">{printable(note)}</p>}
    </section>
  );
}
