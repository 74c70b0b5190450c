// All that the user has chosen. Keys turn one state into the next, and the screen is a function of it.
import type { Layout } from './layout.js';
import type { OpenStream } from './model/open-stream.js';

export const TABS = ['Header', 'CRC', 'Syntax', 'Findings'] as const;
export const FOCUSES = ['list', 'detail', 'bytes'] as const;

export type Tab = (typeof TABS)[number];
export type Focus = (typeof FOCUSES)[number];

/** What a key asks for that is more than a change of state. */
export type Request = 'quit' | 'suspend' | 'write' | 'export' | 'play' | 'files';

/** What the inspector and the picker both have. */
export interface CommonState {
  /** How far the help is scrolled, while it is open. */
  help?: number | undefined;
  /** Shown in the footer until the next key. */
  message?: string | undefined;
  request?: string | undefined;
}

export interface State extends CommonState {
  row: number;
  tab: Tab;
  focus: Focus;
  /** The chosen line of each tab, by a key that holds from frame to frame. */
  chosen: Partial<Record<Tab, string>>;
  /** Groups of the syntax tree that the user opened or closed. */
  folds: Readonly<Record<string, boolean>>;
  /** The cursor of the bytes pane. */
  bit: number;
  problemsOnly: boolean;
  /** The last text looked for in the syntax tree. */
  search: string;
  prompt?: { kind: 'go' | 'find'; text: string } | undefined;
  request?: Request | undefined;
}

/** What keys and panes can see. */
export interface World {
  stream: OpenStream;
  layout: Layout;
}

export function initialState(row: number): State {
  return { row, tab: 'Header', focus: 'list', chosen: {}, folds: {}, bit: 0, problemsOnly: false, search: '' };
}
