// The inspector's screen draws each scene that its worker sends, and sends back keys and clicks.
import { type FocusEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { PROMPT_EXAMPLES, PROMPT_LABELS } from '../../../inspector/keys/prompt.js';
import { FOCUSES, type Prompt } from '../../../inspector/state.js';
import { PAGE_KEY_HELP } from '../../../present/page-words.js';
import { FIELD_NAMES } from '../../../records/query/fields.js';
import { printable } from '../../../text/escape.js';
import { Facts } from '../../report/Text.js';
import type { Examined } from '../../worker/examine.js';
import type { Scene } from '../../worker/scene.js';
import { Fault } from '../Progress.js';
import { BytesPane } from './BytesPane.js';
import { DetailPane } from './DetailPane.js';
import { inspectorKey, PAGE_KEYMAP } from './keys.js';
import { RowList } from './RowList.js';
import { StreamTimeline } from './StreamTimeline.js';
import { type Inspection, useInspector } from './use-inspector.js';

const PROMPT_KEYS: Readonly<Record<string, Prompt['kind']>> = { ':': 'go', '/': 'find', f: 'filter' };

export function InspectorScreen({ examined }: { examined: Examined }): ReactNode {
  const inspection = useInspector(examined);
  const { scene, failure } = inspection;
  if (scene) return <Panes {...inspection} scene={scene} />;
  return failure ? <Fault words={failure} /> : <progress aria-label="Opening" />;
}

function Panes({ scene, failure, isPlaying, worker, send }: Inspection & { scene: Scene }): ReactNode {
  const root = useRef<HTMLDivElement>(null);
  const [showsHelp, setShowsHelp] = useState(false);
  const { focus, filter } = scene;
  // A focus that only follows the state must not go back to the worker, whose state may have moved on.
  const isFollowing = useRef(false);
  const focusPane = (): void => {
    isFollowing.current = true;
    root.current?.querySelector<HTMLElement>(`[data-pane=${focus}]`)?.focus({ preventScroll: true });
    isFollowing.current = false;
  };
  const onFocus = ({ target }: FocusEvent<HTMLElement>): void => {
    const pane = FOCUSES.find((name) => name === target.dataset.pane);
    if (pane && !isFollowing.current) send({ focus: pane });
  };
  useEffect(focusPane, [focus]);

  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const key = inspectorKey(event);
      if (!key) return;
      event.preventDefault();
      const kind = key === 'f' && filter ? undefined : PROMPT_KEYS[key];
      const field = kind && root.current?.querySelector<HTMLInputElement>(`input[name=${kind}]`);
      if (field) {
        field.focus();
        field.select();
      } else if (key === '?' || (key === 'escape' && showsHelp)) setShowsHelp(!showsHelp);
      else send({ key });
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [send, filter, showsHelp]);

  return (
    <div ref={root} className="inspector">
      <StreamTimeline scene={scene} send={send} />
      <div className="tools">
        <PromptField kind="go" title="Go to" example="120, 1:23.5 or 0x1F40" send={send} onDone={focusPane} />
        <PromptField kind="find" title="Find" example="frame_length > 400" send={send} onDone={focusPane} />
        <PromptField kind="filter" title="Filter" example="global_gain > 170" send={send} onDone={focusPane} />
        <button type="button" aria-label="Previous problem or match" onClick={() => send({ key: 'N' })}>
          ‹
        </button>
        <button type="button" onClick={() => send({ key: 'n' })}>
          Next problem ›
        </button>
        <button type="button" onClick={() => send({ key: 'p' })}>
          {isPlaying ? '■ Stop' : '▶ Play'}
        </button>
        <button type="button" aria-expanded={showsHelp} onClick={() => setShowsHelp(!showsHelp)}>
          Keys
        </button>
        <datalist id="fields">
          {FIELD_NAMES.map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      </div>
      {showsHelp && (
        <section className="card keys" aria-label="Keys">
          <Facts facts={PAGE_KEYMAP.map(({ label, help }) => [label, PAGE_KEY_HELP[label] ?? help])} />
        </section>
      )}
      <div className="message">
        <span role="status" className={failure ? 'red' : undefined}>
          {printable(failure ?? scene.message ?? filter ?? '')}
        </span>
        {filter && (
          <button type="button" onClick={() => send({ key: 'f' })}>
            List all rows
          </button>
        )}
        {scene.progress !== undefined && <progress aria-label="Indexing" value={scene.progress} />}
      </div>
      <div className="panes" onFocusCapture={onFocus}>
        <RowList scene={scene} worker={worker} send={send} />
        <DetailPane scene={scene} send={send} />
        <BytesPane dump={scene.dump} send={send} />
      </div>
    </div>
  );
}

interface PromptFieldProps extends Pick<Inspection, 'send'> {
  kind: Prompt['kind'];
  title: string;
  example: string;
  onDone(): void;
}

function PromptField({ kind, title, example, send, onDone }: PromptFieldProps): ReactNode {
  return (
    <label>
      {title}
      <input
        type="text"
        name={kind}
        list={kind === 'go' ? undefined : 'fields'}
        placeholder={example}
        title={PROMPT_EXAMPLES[kind] || PROMPT_LABELS[kind]}
        spellCheck={false}
        autoComplete="off"
        autoCapitalize="off"
        enterKeyHint="go"
        onKeyDown={({ key, currentTarget }) => {
          if (key === 'Enter') send({ prompt: { kind, text: currentTarget.value } });
          if (key === 'Enter' || key === 'Escape') onDone();
        }}
      />
    </label>
  );
}
