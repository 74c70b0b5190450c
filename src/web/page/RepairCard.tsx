// The repair has run before its button shows, so what the card says will be lost is measured and not foreseen.
import type { ReactNode } from 'react';
import { CURE_CHOICES, copyCaveats, copySentence, PAGE_WORDS } from '../../present/page-words.js';
import { repairFacts } from '../../present/repair-rows.js';
import { REPAIR_FORMATS } from '../../rewrite/output-format.js';
import type { RepairOptions } from '../../rewrite/repair-options.js';
import { printable } from '../../text/escape.js';
import { Advice, Facts } from '../report/Text.js';
import { downloadName, type Repaired } from '../worker/repair.js';
import { download } from './download.js';
import { Progress } from './Progress.js';
import { type Listener, PlayButton } from './player.js';
import type { Work } from './use-work.js';

interface RepairCardProps {
  work: Work<Repaired>;
  options: RepairOptions;
  onOptions(options: RepairOptions): void;
  /** These are choices that must be seen before the copy is saved. */
  children: ReactNode;
}

export function RepairCard({ work, options, onOptions, children }: RepairCardProps): ReactNode {
  const { summary, copy } = work.result ?? {};
  return (
    <section className="card" aria-label="Repair">
      <h2>Repair</h2>
      {children}
      <Progress label="Preparing the copy" work={work} />
      {work.error && (
        <button type="button" onClick={() => onOptions({ ...options })}>
          Try again
        </button>
      )}
      <div role="status">{summary && <p className={copy ? 'lead' : 'red'}>{printable(copySentence(summary))}</p>}</div>
      {summary && copy && (
        <>
          <Facts facts={repairFacts(summary)} />
          {copyCaveats(summary).map((words) => (
            <Advice key={words} words={`! ${words}`} />
          ))}
          <div className="buttons">
            <button type="button" className="primary" onClick={() => download(copy.blob, downloadName(copy.path))}>
              Save the repaired copy
            </button>
            <span className="dim">
              {downloadName(copy.path)}. {PAGE_WORDS.unchanged}
            </span>
          </div>
        </>
      )}
      <details>
        <summary>Options</summary>
        <label>
          Format{' '}
          <select
            onChange={({ target }) =>
              onOptions({ ...options, to: REPAIR_FORMATS.find(({ id }) => id === target.value)?.id })
            }
          >
            <option value="">The one that keeps the most</option>
            {REPAIR_FORMATS.map(({ id, name, extension }) => (
              <option key={id} value={id}>
                {name} ({extension})
              </option>
            ))}
          </select>
        </label>
        {CURE_CHOICES.map(({ key, option, words }) => (
          <label key={key}>
            <input type="checkbox" onChange={({ target }) => onOptions({ ...options, [key]: target.checked })} />{' '}
            {words} <code>{option}</code>
          </label>
        ))}
      </details>
    </section>
  );
}

interface RateChoiceProps {
  file: Blob;
  rates: readonly number[];
  chosen: number | undefined;
  player: Listener;
  onChoice(rate: number): void;
}

export function RateChoice({ file, rates, chosen, player, onChoice }: RateChoiceProps): ReactNode {
  return (
    <fieldset>
      <legend>{PAGE_WORDS.chooseRate}</legend>
      {rates.map((sampleRate) => (
        <div key={sampleRate} className="buttons">
          <label>
            <input type="radio" name="rate" checked={sampleRate === chosen} onChange={() => onChoice(sampleRate)} />{' '}
            {sampleRate} Hz
          </label>
          <PlayButton player={player} label={`at ${sampleRate} Hz`} order={{ input: file, sampleRate }} />
        </div>
      ))}
    </fieldset>
  );
}
