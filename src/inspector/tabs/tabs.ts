import type { Frame } from '../../items/item.js';
import type { LoadedItem } from '../model/item-store.js';
import type { OpenStream } from '../model/open-stream.js';
import type { State, Tab, ViewContext } from '../state.js';
import { crcPane } from './crc.js';
import { findingsPane } from './findings.js';
import { headerPane } from './header.js';
import { otherItemPane } from './other-item.js';
import { type Line, lineIndex, type Pane } from './pane.js';
import { spectrumPane } from './spectrum.js';
import { syntaxPane } from './syntax.js';

// Each tab makes its pane from the row under the cursor. A pane is plain data, and knows nothing of the room that it gets.

interface TabSource {
  state: State;
  stream: OpenStream;
  loaded: LoadedItem;
}

/** Makes a tab that describes frames. On any other row it describes that row instead. */
function ofFrames(paneFor: (frame: Frame, source: TabSource) => Pane): (source: TabSource) => Pane {
  return (source) => {
    const { item } = source.loaded;
    return item.kind === 'frame' ? paneFor(item, source) : otherItemPane(item, source.stream.name);
  };
}

const TAB_PANES: Readonly<Record<Tab, (source: TabSource) => Pane>> = {
  Header: ({ stream, loaded }) =>
    loaded.item.kind === 'frame' || loaded.syntax.length > 0
      ? headerPane(loaded)
      : otherItemPane(loaded.item, stream.name),
  CRC: ofFrames((frame, { loaded }) => crcPane(frame, loaded)),
  Syntax: ofFrames((_, { state, loaded }) => syntaxPane(loaded, state.expanded)),
  Findings: ({ stream }) => findingsPane(stream.report),
  Spectrum: ({ loaded }) => spectrumPane(loaded),
};

export function tabPane(tab: Tab, state: State, stream: OpenStream): Pane {
  return TAB_PANES[tab]({ state, stream, loaded: stream.itemAt(state.row) });
}

/** Returns the pane of the open tab with its lines as the user sees them, which is how the keys move among them. */
export function paneOf(state: State, { stream, layout }: ViewContext): Pane<unknown> {
  return layout.arrange(tabPane(state.tab, state, stream), state, stream.itemAt(state.row));
}

export function cursorOf({ chosen, tab }: Pick<State, 'chosen' | 'tab'>, { lines, initial }: Pane<unknown>): number {
  return lineIndex(lines, chosen[tab] ?? initial);
}

export function chosenLine<Kind>(state: State, pane: Pane<Kind>): Line<Kind> | undefined {
  return pane.lines[cursorOf(state, pane)];
}
