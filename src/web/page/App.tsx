// The address's fragment names the screen, so that Back and Forward move between screens.
import { type ReactNode, useCallback, useEffect, useRef, useState, useSyncExternalStore } from 'react';
import { PAGE_WORDS } from '../../present/page-words.js';
import { printable } from '../../text/escape.js';
import { FileScreen } from './FileScreen.js';
import { FileTable } from './FileTable.js';
import { Intake } from './Intake.js';
import { droppedOffers, type Offers } from './offers.js';
import type { Shelf } from './shelf.js';
import { Workbench } from './Workbench.js';

const SECTIONS = [
  { name: '', title: 'Files' },
  { name: 'crc', title: 'CRC' },
  { name: 'config', title: 'Config' },
];

function onNavigation(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

export function App({ shelf }: { shelf: Shelf }): ReactNode {
  const hash = useSyncExternalStore(onNavigation, () => location.hash);
  const state = useSyncExternalStore(shelf.subscribe, () => shelf.state);
  const [, screen = '', id] = hash.split('/');
  const file = state.files.find((each) => String(each.id) === id);
  const section = SECTIONS.find(({ name }) => name === screen) ?? SECTIONS[0];
  const main = useRef<HTMLElement>(null);

  const add = useCallback(
    (offers: Offers) => {
      const [first, ...others] = shelf.add(offers);
      if (first) location.hash = others.length || first.outcome ? '#/' : `#/file/${first.id}`;
    },
    [shelf],
  );
  const isDragging = useDrop(add);

  const title = file ? printable(file.name) : section?.title;
  useEffect(() => {
    document.title = `${title} · aacscope`;
    // The link that led here is gone, so the keyboard starts again at the top of the new screen.
    if (hash) main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [hash, title]);

  return (
    <div className={isDragging ? 'app dragging' : 'app'}>
      <header>
        <a className="brand" href="#/">
          aacscope
        </a>
        <nav aria-label="Sections">
          {SECTIONS.map((each) => (
            <a key={each.name} href={`#/${each.name}`} aria-current={each === section ? 'page' : undefined}>
              {each.title}
            </a>
          ))}
        </nav>
      </header>
      <main ref={main} tabIndex={-1} className={file && screen}>
        {file && <FileScreen key={file.id} file={file} isInspected={screen === 'inspect'} shelf={shelf} />}
        <div hidden={Boolean(file || section?.name)}>
          <Intake isFirst={state.files.length === 0} onOffers={add} />
          {state.files.length > 0 && <FileTable state={state} shelf={shelf} />}
        </div>
        <div hidden={screen !== 'crc'}>
          <Workbench title="CRC workbench" job="workCrc" purpose={PAGE_WORDS.crcWorkbench} />
        </div>
        <div hidden={screen !== 'config'}>
          <Workbench title="Config explainer" job="explainConfig" purpose={PAGE_WORDS.configExplainer} />
        </div>
      </main>
    </div>
  );
}

/** The whole window takes a drop, since a browser would otherwise leave the page to show the file. */
function useDrop(onOffers: (offers: Offers) => void): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const abort = new AbortController();
    const listen = (type: 'dragover' | 'dragleave' | 'drop', act?: (data: DataTransfer) => void): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          setDragging(type === 'dragover');
          act?.(event.dataTransfer);
        },
        abort,
      );
    listen('dragover');
    listen('dragleave');
    listen('drop', (data) => droppedOffers(data).then(onOffers));
    return () => abort.abort();
  }, [onOffers]);
  return isDragging;
}
