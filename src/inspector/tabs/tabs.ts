import type { OpenStream } from '../model/open-stream.js';
import type { State, Tab, ViewContext } from '../state.js';
import { containerPane } from './container.js';
import { crcPane } from './crc.js';
import { findingsPane } from './findings.js';
import { headerPane } from './header.js';
import { otherItemPane } from './other-item.js';
import { type Line, lineIndex, type Pane, proseLine } from './pane.js';
import { spectrumPane } from './spectrum.js';
import { syntaxPane } from './syntax.js';

// Each tab makes its pane from the row under the cursor. A pane is plain data, and knows nothing of the room that it gets.

/** A tab that describes frames describes any other row as that row instead. */
export function tabPane(tab: Tab, state: State, stream: OpenStream): Pane {
  const loaded = stream.itemAt(state.row);
  const { item, syntax } = loaded;
  if (tab === 'Container') return containerPane(state, stream);
  if (stream.refusal) return { top: [], lines: [proseLine('refusal', stream.refusal)], colouredRanges: [] };
  if (tab === 'Findings') return findingsPane(stream.report);
  if (tab === 'Spectrum') return spectrumPane(loaded, stream.sound);
  if (tab === 'Header' && (item.kind === 'frame' || syntax.length > 0)) return headerPane(loaded);
  if (item.kind !== 'frame') return otherItemPane(item, stream.name);
  return tab === 'CRC' ? crcPane(item, loaded) : syntaxPane(loaded, state.expanded);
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
