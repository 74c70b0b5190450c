import type { FindingCode } from '../../items/finding-code.js';
import { type State, TABS, type Tab, type ViewContext } from '../state.js';
import { chosenLine, paneOf } from '../tabs/tabs.js';
import { type Binding, commonBindings, pressKey, set } from './binding.js';
import { toggleColumn } from './columns.js';
import { copyChosen, copyRow } from './copy.js';
import { stepBack, toggleFilter, toNext } from './finding.js';
import { cycleFocus, move, movePages, moveSideways, showTab, stepRows, toggleSpectrogram, toRow } from './moves.js';
import { typeInPrompt } from './prompt.js';
import { chooseFault, setExpanded } from './tree.js';

type Action = (state: State, context: ViewContext) => State;

function by<const Amount>(act: (state: State, context: ViewContext, amount: Amount) => State, amount: Amount): Action {
  return (state, context) => act(state, context, amount);
}

/** A move of this many lines reaches the end of any pane, and stays exact when it is converted to bits. */
const FAR = Number.MAX_SAFE_INTEGER / 1024;
const MOVE_UNITS = { list: 'frame', detail: 'line', bytes: 'row' };

export const KEYMAP: readonly Binding<State, ViewContext>[] = [
  {
    keys: { j: by(move, 1), down: by(move, 1), k: by(move, -1), up: by(move, -1) },
    label: 'j k ↓ ↑',
    help: 'Move in the pane that has the focus',
    hint: (state) => ['j/k', moveUnit(state)],
  },
  {
    keys: { pageDown: by(movePages, 1), ' ': by(movePages, 1), pageUp: by(movePages, -1) },
    label: 'PgDn Space PgUp',
    help: 'Move by a page',
  },
  {
    keys: { 'ctrl-d': by(movePages, 0.5), 'ctrl-u': by(movePages, -0.5) },
    label: 'Ctrl-d Ctrl-u',
    help: 'Move by half a page',
  },
  {
    keys: { g: by(move, -FAR), home: by(move, -FAR), G: by(move, FAR), end: by(move, FAR) },
    label: 'g G Home End',
    help: 'Go to the start, the end',
  },
  {
    keys: { l: by(moveSideways, 1), right: by(moveSideways, 1), h: by(moveSideways, -1), left: by(moveSideways, -1) },
    label: 'l h → ←',
    help: 'Open or close a group; move along the bytes or the bands',
    hint: (state) => {
      if (state.focus === 'bytes') return ['h/l', 'field'];
      if (state.tab === 'Spectrum') return !state.showsSpectrogram && ['h/l', 'band'];
      return state.focus === 'detail' && state.tab === 'Syntax' && ['h/l', 'fold'];
    },
  },
  {
    keys: { s: toggleSpectrogram },
    label: 's',
    help: 'Fill the Spectrum tab with the spectrogram, or go back',
    hint: (state) => state.tab === 'Spectrum' && ['s', state.showsSpectrogram ? 'spectrum' : 'spectrogram'],
  },
  {
    keys: { v: (state) => ({ ...state, showsLevel: !state.showsLevel }) },
    label: 'v',
    help: 'Turn the timeline from bitrate to level, or back',
    hint: (state) => (state.tab === 'Spectrum' || state.showsLevel) && ['v', state.showsLevel ? 'bitrate' : 'level'],
  },
  {
    keys: { enter },
    label: 'Enter',
    help: "Enter the detail pane; fold a group; go to a finding's place",
    hint: (state) => state.tab === 'Findings' && state.focus === 'detail' && ['enter', 'go there'],
  },
  {
    keys: { ']': by(stepRows, 1), '[': by(stepRows, -1) },
    label: '] [',
    help: 'Next, previous frame, keeping the focus and the field',
    hint: (state) => state.focus !== 'list' && ['[/]', 'frame'],
  },
  {
    keys: { n: by(toNext, 1), N: by(toNext, -1) },
    label: 'n N',
    help: 'Next, previous problem; after a search, match',
    hint: (state) => ['n/N', state.query ? 'match' : 'problem'],
  },
  {
    keys: { escape: stepBack },
    label: 'Escape',
    help: 'Stop a search; return to the list; follow problems again',
    hint: (state) => state.query !== undefined && state.focus === 'list' && ['esc', 'problems'],
  },
  {
    keys: Object.fromEntries(
      TABS.map((tab, index): [string, Action] => [String(index + 1), (state) => showTab(state, tab)]),
    ),
    label: '1 2 3 4 5',
    help: TABS.join(', '),
    hint: (state) => state.focus === 'list' && ['1-5', 'tab'],
  },
  {
    keys: { tab: by(cycleFocus, 1), 'shift-tab': by(cycleFocus, -1) },
    label: 'Tab Shift-Tab',
    help: 'Move the focus: list, detail, bytes',
    hint: () => ['tab', 'pane'],
  },
  {
    keys: { ':': set<State>({ prompt: { kind: 'go', text: '' } }) },
    label: ':',
    help: 'Go to a frame (120), a time (1:23.5) or an offset (0x1F40)',
    hint: () => [':', 'go to'],
  },
  {
    keys: { '/': set<State>({ prompt: { kind: 'find', text: '' } }) },
    label: '/',
    help: 'Find a field, or a frame by a condition; Tab completes',
    hint: () => ['/', 'find'],
  },
  {
    keys: { f: toggleFilter },
    label: 'f',
    help: 'Filter by a condition (with none, by problems), or stop',
    hint: (state) => ['f', state.problemsOnly || state.filter ? 'all rows' : 'filter'],
  },
  {
    keys: { c: toggleColumn, C: set<State>({ columns: [] }) },
    label: 'c C',
    help: 'Make the field a column, or remove it; remove all',
    hint: (state) => state.focus !== 'list' && state.tab !== 'Findings' && state.tab !== 'Spectrum' && ['c', 'column'],
  },
  {
    keys: { y: copyChosen, Y: copyRow },
    label: 'y Y',
    help: 'Copy the value (in the list, the frame); the frame as hex',
    hint: () => ['y', 'copy'],
  },
  {
    keys: { w: set<State>({ request: 'write' }), W: set<State>({ request: 'write-concealed' }) },
    label: 'w W',
    help: 'Write a repaired copy into aac_repair; W also conceals holes',
    hint: () => ['w', 'repair'],
  },
  {
    keys: { e: set<State>({ request: 'export' }) },
    label: 'e',
    help: 'Export the frame as JSON, into the current folder',
    hint: () => ['e', 'export'],
  },
  {
    keys: { p: set<State>({ request: 'play' }) },
    label: 'p',
    help: 'Play from here through ffplay or mpv, or stop',
    hint: () => ['p', 'play'],
  },
  { keys: { o: set<State>({ request: 'files' }) }, label: 'o', help: 'Open another file', hint: () => ['o', 'files'] },
  ...commonBindings<State, ViewContext>(),
];

export function press(state: State, context: ViewContext, key: string): State {
  if (state.prompt && key !== 'ctrl-c' && key !== 'ctrl-z') return typeInPrompt(state, context, key);
  return pressKey(KEYMAP, state, context, key, context.layout.rows);
}

function moveUnit({ focus, tab, showsSpectrogram }: State): string {
  if (focus !== 'detail' || tab !== 'Spectrum') return MOVE_UNITS[focus];
  return showsSpectrogram ? 'frame' : 'channel';
}

function enter(state: State, context: ViewContext): State {
  if (state.focus === 'list') return { ...state, focus: 'detail' };
  const line = chosenLine(state, paneOf(state, context));
  if (!line?.target) return line?.isOpen === undefined ? state : setExpanded(state, context, !line.isOpen);
  const { code, location } = line.target;
  const there = toRow(state, context, context.stream.index.rowAtOffset(location.offset));
  return chooseFault(showTab(there, tabExplaining(code)), context);
}

function tabExplaining(code: FindingCode): Tab {
  if (code.includes('crc')) return 'CRC';
  return code === 'damaged-frame' ? 'Syntax' : 'Header';
}
