// The detail area shows the open tab, or Header and CRC side by side where there is room for both.
import type { Frame } from '../../items/item.js';
import type { Layout } from '../layout.js';
import type { LoadedItem } from '../model/item-store.js';
import type { OpenStream } from '../model/open-stream.js';
import type { State, Tab, ViewContext } from '../state.js';
import { crcPane } from './crc.js';
import { findingsPane } from './findings.js';
import { headerPane } from './header.js';
import { otherItemPane } from './other-item.js';
import { type Area, type Line, lineIndex, type Pane } from './pane.js';
import { spectrumPane } from './spectrum/pane.js';
import { syntaxPane } from './syntax.js';

/** Every line starts with a column for the cursor. */
export const CURSOR_COLUMNS = 1;
export const TAB_BAR_ROWS = 1;

const CRC_PANEL_WIDTH = 57;
const MIN_HEADER_PANEL_WIDTH = 62;
/** A rule and the space before it stand between two panels. */
export const DIVIDER_COLUMNS = 2;

/** This is what a tab makes its pane from. The area is that of the lines, without the cursor's column. */
interface Source extends Area {
  state: State;
  stream: OpenStream;
  loaded: LoadedItem;
}

/** A panel is the part of the detail area that one tab takes. */
export interface Panel extends Area {
  tab: Tab;
  left: number;
  pane: Pane;
}

/** Makes a tab that describes frames. On any other row it describes that row instead. */
function ofFrames(paneFor: (frame: Frame, source: Source) => Pane): (source: Source) => Pane {
  return (source) => {
    const { item } = source.loaded;
    return item.kind === 'frame' ? paneFor(item, source) : otherItemPane(item, source.stream.name, source.width);
  };
}

const TAB_PANES: Readonly<Record<Tab, (source: Source) => Pane>> = {
  Header: ({ state, stream, loaded, ...area }) =>
    loaded.item.kind === 'frame' || loaded.syntax.length > 0
      ? headerPane(loaded, state.chosen.Header, area)
      : otherItemPane(loaded.item, stream.name, area.width),
  CRC: ofFrames((frame, { loaded, width }) => crcPane(frame, loaded, width)),
  Syntax: ofFrames((_, { state, loaded, width }) => syntaxPane(loaded, state.expanded, width)),
  Findings: ({ stream, width }) => findingsPane(stream.report, width),
  Spectrum: ({ stream, loaded, width }) => spectrumPane(loaded, stream.spectrogram, width),
};

/** The area includes the tab bar and the cursor's column. */
export function detailArea({ detailWidth, bodyRows }: Layout): Area {
  return { width: detailWidth + CURSOR_COLUMNS, height: bodyRows + TAB_BAR_ROWS };
}

export function panelsOf(state: State, stream: OpenStream, area: Area): Panel[] {
  const loaded = stream.itemAt(state.row);
  const height = area.height - TAB_BAR_ROWS;
  const panel = (tab: Tab, left: number, width: number): Panel => {
    const pane = TAB_PANES[tab]({ state, stream, loaded, width: width - CURSOR_COLUMNS, height });
    return { tab, left, width, height, pane };
  };
  const headerWidth = area.width - DIVIDER_COLUMNS - CRC_PANEL_WIDTH;
  const isPaired = (state.tab === 'Header' || state.tab === 'CRC') && loaded.syntax.length > 0;
  return isPaired && headerWidth >= MIN_HEADER_PANEL_WIDTH
    ? [panel('Header', 0, headerWidth), panel('CRC', headerWidth + DIVIDER_COLUMNS, CRC_PANEL_WIDTH)]
    : [panel(state.tab, 0, area.width)];
}

/** Returns the pane of the open tab. */
export function paneOf(state: State, { stream, layout }: ViewContext): Pane {
  const panel = panelsOf(state, stream, detailArea(layout)).find(({ tab }) => tab === state.tab);
  return panel?.pane ?? { top: [], lines: [], colouredRanges: [] };
}

export function cursorOf({ chosen, tab }: Pick<State, 'chosen' | 'tab'>, { lines, initial }: Pane): number {
  return lineIndex(lines, chosen[tab] ?? initial);
}

export function chosenLine(state: State, pane: Pane): Line | undefined {
  return pane.lines[cursorOf(state, pane)];
}
