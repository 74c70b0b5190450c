// These actions move the cursor of whichever pane has the focus.
import { leavesOf } from '../../bits/field-tree.js';
import { clamp } from '../../text/numbers.js';
import { listedRows } from '../model/listed-rows.js';
import { rowMeets } from '../model/scan.js';
import { FOCUSES, type Focus, type State, type Tab, type ViewContext } from '../state.js';
import { byteStart, fieldsOf } from '../tabs/pane.js';
import { shownBytes } from '../tabs/shown-bytes.js';
import { type BandChoice, choiceOf, keyOf } from '../tabs/spectrum-figure.js';
import { chosenLine, cursorOf, paneOf } from '../tabs/tabs.js';
import { chooseAtBit, setExpanded } from './tree.js';

/** Moves the cursor by `steps` lines, and stops at either end. */
export function move(state: State, context: ViewContext, steps: number): State {
  if (state.focus === 'list') return stepRows(state, context, steps);
  if (state.focus === 'bytes')
    return moveToBit(state, context, byteStart(state.bit) + 8 * steps * context.layout.bytesPerRow);
  if (state.tab === 'Spectrum')
    return state.showsSpectrogram ? stepRows(state, context, steps) : stepSpectrum(state, context, { channels: steps });
  const pane = paneOf(state, context);
  const line = pane.lines[clamp(cursorOf(state, pane) + steps, 0, pane.lines.length - 1)];
  return { ...state, chosen: { ...state.chosen, [state.tab]: line?.key } };
}

export function movePages(state: State, context: ViewContext, pages: number): State {
  const rows = context.layout.pageLines[state.focus];
  return move(state, context, Math.sign(pages) * Math.ceil(Math.abs(pages) * rows));
}

export function stepRows(state: State, context: ViewContext, steps: number): State {
  const rows = listedRows(state, context);
  if (rows.length === 0) return state;
  return { ...state, row: rows.rowAt(clamp(rows.positionOf(state.row) + steps, 0, rows.length - 1)) };
}

/** Moves along whatever lies from left to right: the bytes, the spectrogram's frames, the bands, or the tree's depth. */
export function moveSideways(state: State, context: ViewContext, direction: 1 | -1): State {
  if (state.focus === 'bytes') return stepBytes(state, context, direction);
  if (state.tab !== 'Spectrum') return setExpanded(state, context, direction > 0);
  return state.showsSpectrogram
    ? stepRows(state, context, direction)
    : stepSpectrum(state, context, { bands: direction });
}

/** Moves to the next byte or the next field, whichever comes first, so that no field is out of reach. */
function stepBytes(state: State, context: ViewContext, direction: 1 | -1): State {
  const fields =
    state.tab === 'Container'
      ? paneOf(state, context).lines.flatMap(fieldsOf)
      : leavesOf(context.stream.itemAt(state.row).syntax);
  const starts = fields.map(({ bit }) => bit);
  const bit =
    direction > 0
      ? Math.min(byteStart(state.bit) + 8, ...starts.filter((start) => start > state.bit))
      : Math.max(byteStart(state.bit - 1), ...starts.filter((start) => start < state.bit));
  return moveToBit(state, context, bit);
}

function moveToBit(state: State, context: ViewContext, wanted: number): State {
  const end = 8 * shownBytes(state, context.stream).size;
  return chooseAtBit({ ...state, bit: wanted < end ? Math.max(0, wanted) : Math.max(0, end - 8) }, context);
}

/** The Container tab counts its bits in the file, so there the cursor of the bytes must move with the row and the tab. */
export function withBytesAtField(before: State, state: State, context: ViewContext): State {
  const hasMoved = state.row !== before.row || state.tab !== before.tab;
  if (!hasMoved || state.focus !== 'bytes' || ![before.tab, state.tab].includes('Container')) return state;
  return { ...state, bit: chosenLine(state, paneOf(state, context))?.field?.bit ?? 0 };
}

export function toProblem(state: State, context: ViewContext, direction: 1 | -1): State {
  const { stream } = context;
  const { problems } = stream.index;
  const position = direction > 0 ? problems.floor(state.row) + 1 : problems.floor(state.row - 1);
  if (position >= 0 && position < problems.length) return toRow(state, context, problems.at(position));
  const where = problems.length === 0 ? 'in any frame' : direction > 0 ? 'after this row' : 'before this row';
  return { ...state, message: `There is no problem ${where}${stream.isIndexed ? '' : ' so far'}.` };
}

/** Moves to a row, and turns the filter off if it would hide that row. */
export function toRow(state: State, { stream }: ViewContext, row: number): State {
  const { filter, problemsOnly } = state;
  const isHidden = filter ? !rowMeets(stream, row, filter) : problemsOnly && stream.index.at(row).severity === 'note';
  if (!isHidden) return { ...state, row };
  const message = 'The filter would hide this row, so all rows are listed again.';
  return { ...state, row, problemsOnly: false, filter: undefined, message };
}

export function cycleFocus(state: State, context: ViewContext, direction: 1 | -1): State {
  return withFocus(state, context, FOCUSES.at((FOCUSES.indexOf(state.focus) + direction) % FOCUSES.length) ?? 'list');
}

/** The bytes take the focus at the chosen field. */
export function withFocus(state: State, context: ViewContext, focus: Focus): State {
  const bit = chosenLine(state, paneOf(state, context))?.field?.bit ?? 0;
  return { ...state, focus, bit: focus === 'bytes' ? bit : state.bit };
}

/**
 * Opens a tab. The Findings tab is a list to pick from, so it takes the focus, and returns it to the frame list
 * afterwards.
 */
export function showTab(state: State, tab: Tab): State {
  const focus = tab === 'Findings' ? 'detail' : state.tab === 'Findings' ? 'list' : state.focus;
  return { ...state, tab, focus };
}

/** Gives the Spectrum tab to the spectrogram, or back to the charts. */
export function toggleSpectrogram(state: State): State {
  return { ...showTab(state, 'Spectrum'), showsSpectrogram: state.tab !== 'Spectrum' || !state.showsSpectrogram };
}

/** Moves by bands and channels. Left of the first band, the channel is chosen as a whole. */
function stepSpectrum(state: State, context: ViewContext, steps: { bands?: number; channels?: number }): State {
  const pane = paneOf(state, context);
  const channels = pane.figure?.channels ?? [];
  if (channels.length === 0) return state;
  const before = choiceOf(chosenLine(state, pane));
  const channel = clamp(before.channel + (steps.channels ?? 0), 0, channels.length - 1);
  const band = Math.min((before.band ?? -1) + (steps.bands ?? 0), (channels[channel]?.channel.bands.length ?? 0) - 1);
  const choice: BandChoice = { channel, band: band < 0 ? undefined : band };
  return { ...state, chosen: { ...state.chosen, Spectrum: keyOf(choice) } };
}
