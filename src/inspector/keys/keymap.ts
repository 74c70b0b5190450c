import { stopsPlayers } from '../../diagnose/findings/kinds.js';
import type { FindingCode } from '../../items/finding-code.js';
import { containerOf } from '../../read/formats.js';
import type { OpenStream } from '../model/open-stream.js';
import { type State, TABS, type Tab, TREE_TABS, type ViewContext } from '../state.js';
import { CONTAINER_CODES } from '../tabs/container.js';
import { chosenLine, paneOf } from '../tabs/tabs.js';
import { type Binding, commonBindings, pressKey, set } from './binding.js';
import { toggleColumn } from './columns.js';
import { copyChosen, copyRow } from './copy.js';
import { stepBack, toggleFilter, toNext } from './finding.js';
import {
  cycleFocus,
  move,
  movePages,
  moveSideways,
  showTab,
  stepRows,
  toggleSpectrogram,
  toRow,
  withBytesAtField,
} from './moves.js';
import { typeInPrompt } from './prompt.js';
import { chooseFault, setExpanded } from './tree.js';
import { askWhatToWrite, chooseWriting, markRange, rangeWords } from './writing.js';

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
    group: 'Move',
    brief: ['j k ↓ ↑', 'Down, up'],
    hint: (state) => ['j/k', moveUnit(state)],
  },
  {
    keys: { pageDown: by(movePages, 1), ' ': by(movePages, 1), pageUp: by(movePages, -1) },
    label: 'PgDn Space PgUp',
    help: 'Move by a page',
    group: 'Move',
    brief: ['PgDn PgUp', 'By a page'],
  },
  {
    keys: { 'ctrl-d': by(movePages, 0.5), 'ctrl-u': by(movePages, -0.5) },
    label: 'Ctrl-d Ctrl-u',
    help: 'Move by half a page',
    group: 'Move',
    brief: ['^d ^u', 'By half a page'],
  },
  {
    keys: { g: by(move, -FAR), home: by(move, -FAR), G: by(move, FAR), end: by(move, FAR) },
    label: 'g G Home End',
    help: 'Go to the start, the end',
    group: 'Move',
    brief: ['g G', 'To the start, the end'],
  },
  {
    keys: { l: by(moveSideways, 1), right: by(moveSideways, 1), h: by(moveSideways, -1), left: by(moveSideways, -1) },
    label: 'l h → ←',
    help: 'Open or close a group; move along the bytes or the bands',
    group: 'Move',
    brief: ['l h → ←', 'Open, close; right, left'],
    hint: (state) => {
      if (state.focus === 'bytes') return ['h/l', 'field'];
      if (state.tab === 'Spectrum') return !state.showsSpectrogram && ['h/l', 'band'];
      return state.focus === 'detail' && TREE_TABS.includes(state.tab) && ['h/l', 'fold'];
    },
  },
  {
    keys: { s: toggleSpectrogram },
    label: 's',
    help: 'Fill the Spectrum tab with the waveform and spectrogram',
    group: 'View',
    brief: ['s', 'Waveform and spectrogram'],
    hint: (state) => state.tab === 'Spectrum' && ['s', state.showsSpectrogram ? 'spectrum' : 'spectrogram'],
  },
  {
    keys: { v: (state) => ({ ...state, showsLevel: !state.showsLevel }) },
    label: 'v',
    help: 'Turn the timeline from bitrate to level, or back',
    group: 'View',
    brief: ['v', 'Timeline: level, bitrate'],
    hint: (state) => (state.tab === 'Spectrum' || state.showsLevel) && ['v', state.showsLevel ? 'bitrate' : 'level'],
  },
  {
    keys: { enter },
    label: 'Enter',
    help: "Enter the detail pane; fold a group; go to a finding's place",
    group: 'Move',
    brief: ['Enter', 'Enter, fold, go to finding'],
    hint: (state) => state.tab === 'Findings' && state.focus === 'detail' && ['enter', 'go there'],
  },
  {
    keys: { ']': by(stepRows, 1), '[': by(stepRows, -1) },
    label: '] [',
    help: 'Next, previous frame, keeping the focus and the field',
    group: 'Move',
    brief: ['] [', 'Next, previous frame'],
    hint: (state) => state.focus !== 'list' && ['[/]', 'frame'],
  },
  {
    keys: { n: by(toNext, 1), N: by(toNext, -1) },
    label: 'n N',
    help: 'Next, previous problem; after a search, match',
    group: 'Find',
    brief: ['n N', 'Next, previous problem'],
    hint: (state) => ['n/N', state.query ? 'match' : 'problem'],
  },
  {
    keys: { w: set<State>({ request: 'write' }), W: askWhatToWrite },
    label: 'w W',
    help: 'Write a repaired copy into aac_repair; W asks what to write',
    group: 'Act',
    brief: ['w W', 'Repair; ask what to write'],
    hint: (state, context) => {
      if (context && rangeWords(state, context)) return ['W', 'write'];
      return (!context || needsRepair(context.stream)) && ['w', 'repair'];
    },
  },
  {
    keys: { escape: stepBack },
    label: 'Escape',
    help: 'Stop a search; return to the list; follow problems again',
    group: 'Find',
    brief: ['Escape', 'Stop; back to the list'],
    hint: (state) => state.query !== undefined && state.focus === 'list' && ['esc', 'problems'],
  },
  {
    keys: Object.fromEntries(
      TABS.map((tab, index): [string, Action] => [String(index + 1), (state) => showTab(state, tab)]),
    ),
    label: '1 2 3 4 5 6',
    help: TABS.join(', '),
    group: 'View',
    brief: ['1-6', 'Open a tab'],
    hint: (state) => state.focus === 'list' && ['1-6', 'tab'],
  },
  {
    keys: { tab: by(cycleFocus, 1), 'shift-tab': by(cycleFocus, -1) },
    label: 'Tab Shift-Tab',
    help: 'Move the focus: list, detail, bytes',
    group: 'Move',
    brief: ['Tab', 'To the next pane'],
    hint: () => ['tab', 'pane'],
  },
  {
    keys: { ':': set<State>({ prompt: { kind: 'go', text: '' } }) },
    label: ':',
    help: 'Go to a frame (120), a time (1:23.5) or an offset (0x1F40)',
    group: 'Find',
    brief: [':', 'A frame, time or offset'],
    hint: () => [':', 'go to'],
  },
  {
    keys: { '/': set<State>({ prompt: { kind: 'find', text: '' } }) },
    label: '/',
    help: 'Find a field, or a frame by a condition; Tab completes',
    group: 'Find',
    brief: ['/', 'A field or a condition'],
    hint: () => ['/', 'find'],
  },
  {
    keys: { f: toggleFilter },
    label: 'f',
    help: 'Filter by a condition (with none, by problems), or stop',
    group: 'Find',
    brief: ['f', 'Filter the list, or stop'],
    hint: (state) => ['f', state.problemsOnly || state.filter ? 'all rows' : 'filter'],
  },
  {
    keys: { c: toggleColumn, C: set<State>({ columns: [] }) },
    label: 'c C',
    help: 'Make the field a column, or remove it; remove all',
    group: 'View',
    brief: ['c C', 'Field as column; clear'],
    hint: (state) => state.focus !== 'list' && ['Header', 'CRC', 'Syntax'].includes(state.tab) && ['c', 'column'],
  },
  {
    keys: { y: copyChosen, Y: copyRow },
    label: 'y Y',
    help: 'Copy the value (in the list, the frame); the frame as hex',
    group: 'Act',
    brief: ['y Y', 'Copy the value, the frame'],
    hint: () => ['y', 'copy'],
  },
  {
    keys: { '<': by(markRange, 'from'), '>': by(markRange, 'to') },
    label: '< >',
    help: 'Mark the start, the end of a range for W, or unmark it',
    group: 'Act',
    brief: ['< >', 'Mark a range for W'],
  },
  {
    keys: { t: set<State>({ request: 'track' }) },
    label: 't',
    help: 'Change to the next AAC track',
    group: 'View',
    brief: ['t', 'Next track'],
  },
  {
    keys: { e: set<State>({ request: 'export' }) },
    label: 'e',
    help: 'Export the frame as JSON, into the current folder',
    group: 'Act',
    brief: ['e', 'Export the frame as JSON'],
    hint: () => ['e', 'export'],
  },
  {
    keys: { p: set<State>({ request: 'play' }) },
    label: 'p',
    help: 'Play from here through ffplay or mpv, or stop',
    group: 'Act',
    brief: ['p', 'Play from here, or stop'],
    hint: () => ['p', 'play'],
  },
  {
    keys: { o: set<State>({ request: 'files' }) },
    label: 'o',
    help: 'Open another file',
    group: 'Act',
    brief: ['o', 'Open another file'],
    hint: () => ['o', 'files'],
  },
  ...commonBindings<State, ViewContext>(),
];

export function press(state: State, context: ViewContext, key: string): State {
  const isTyped = key !== 'ctrl-c' && key !== 'ctrl-z';
  if (state.prompt && isTyped) return typeInPrompt(state, context, key);
  if (state.writing && isTyped) return chooseWriting(state, state.writing, key);
  return withBytesAtField(state, pressKey(KEYMAP, state, context, key, context.layout.rows), context);
}

function needsRepair({ report: { status, findings }, refusal }: OpenStream): boolean {
  return !refusal && (status === 'damaged' || findings.some(stopsPlayers));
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
  const { index } = context.stream;
  if (CONTAINER_CODES.includes(code) && containerOf(context.stream.report)) {
    const there = showTab(toRow(state, context, index.rowOfPlace(location)), 'Container');
    return { ...there, chosen: { ...there.chosen, Container: undefined } };
  }
  return chooseFault(showTab(toRow(state, context, index.rowAtOffset(location.offset)), tabExplaining(code)), context);
}

function tabExplaining(code: FindingCode): Tab {
  if (code.includes('crc')) return 'CRC';
  return code === 'damaged-frame' ? 'Syntax' : 'Header';
}
