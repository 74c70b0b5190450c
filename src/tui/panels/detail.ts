// The detail area shows the open tab, or Header and CRC side by side where there is room for both.
import type { LoadedItem } from '../../inspector/model/item-store.js';
import type { OpenStream } from '../../inspector/model/open-stream.js';
import type { State, Tab } from '../../inspector/state.js';
import type { Pane } from '../../inspector/tabs/pane.js';
import { tabPane } from '../../inspector/tabs/tabs.js';
import type { Area, ShownPane } from './area.js';
import { withHeaderBits } from './header.js';
import { wrapped } from './wrapping.js';

/** Every line starts with a column for the cursor. */
export const CURSOR_COLUMNS = 1;
export const TAB_BAR_ROWS = 1;

const CRC_PANEL_WIDTH = 57;
const MIN_HEADER_PANEL_WIDTH = 62;
/** A rule and the space before it stand between two panels. */
export const DIVIDER_COLUMNS = 2;

/** A panel is the part of the detail area that one tab takes. */
export interface Panel extends Area {
  tab: Tab;
  left: number;
  pane: ShownPane;
}

/** The area includes the tab bar and the cursor's column. */
export function detailArea({ detailWidth, bodyRows }: { detailWidth: number; bodyRows: number }): Area {
  return { width: detailWidth + CURSOR_COLUMNS, height: bodyRows + TAB_BAR_ROWS };
}

export function panelsOf(state: State, stream: OpenStream, area: Area): Panel[] {
  return placesOf(state, stream.itemAt(state.row), area).map((place) => ({
    ...place,
    pane: fitted(tabPane(place.tab, state, stream), state, place),
  }));
}

/** Fits the pane of the open tab to its panel. */
export function arranged(pane: Pane, state: State, loaded: LoadedItem, area: Area): ShownPane {
  const [first, second] = placesOf(state, loaded, area);
  return fitted(pane, state, second?.tab === state.tab ? second : first);
}

type Place = Omit<Panel, 'pane'>;

function placesOf({ tab }: State, { syntax }: LoadedItem, area: Area): [Place] | [Place, Place] {
  const height = area.height - TAB_BAR_ROWS;
  const headerWidth = area.width - DIVIDER_COLUMNS - CRC_PANEL_WIDTH;
  const isPaired = (tab === 'Header' || tab === 'CRC') && syntax.length > 0 && headerWidth >= MIN_HEADER_PANEL_WIDTH;
  if (!isPaired) return [{ tab, left: 0, width: area.width, height }];
  return [
    { tab: 'Header', left: 0, width: headerWidth, height },
    { tab: 'CRC', left: headerWidth + DIVIDER_COLUMNS, width: CRC_PANEL_WIDTH, height },
  ];
}

function fitted(pane: Pane, { chosen }: State, { tab, width, height }: Place): ShownPane {
  const area = { width: width - CURSOR_COLUMNS, height };
  const bits = pane.top.find((content) => content.kind === 'header-bits');
  const shown = wrapped(pane, area.width);
  return bits ? withHeaderBits(shown, bits, chosen[tab], area) : shown;
}
