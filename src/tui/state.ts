// The state holds all that the user has chosen. Each key turns one state into the next, and the screen is a function of
// it.
import type { Layout } from './layout.js';
import type { OpenStream } from './model/open-stream.js';

export const TABS = ['Header', 'CRC', 'Syntax', 'Findings'] as const;
export const FOCUSES = ['list', 'detail', 'bytes'] as const;

export type Tab = (typeof TABS)[number];
export type Focus = (typeof FOCUSES)[number];

/** A request is a side effect that a key asks for, beyond a change of state. */
export type Request = 'quit' | 'suspend' | 'write' | 'export' | 'play' | 'files';

/** The inspector and the picker share this part of their state. */
export interface CommonState {
  /** This is the scroll position of the help, or undefined while the help is closed. */
  help?: number | undefined;
  /** The message stays in the footer until the next key. */
  message?: string | undefined;
  request?: string | undefined;
}

export interface State extends CommonState {
  row: number;
  tab: Tab;
  focus: Focus;
  /** Each tab remembers its chosen line by the line's key, which stays the same from frame to frame. */
  chosen: Partial<Record<Tab, string>>;
  /** This map holds the groups of the syntax tree that the user expanded (true) or collapsed (false). */
  expanded: Readonly<Record<string, boolean>>;
  /** The cursor of the bytes pane is at this bit of the item. */
  bit: number;
  problemsOnly: boolean;
  /** This is the text of the last search in the syntax tree. */
  search: string;
  prompt?: { kind: 'go' | 'find'; text: string } | undefined;
  request?: Request | undefined;
}

/** The context is what key handlers and panes can read besides the state. */
export interface ViewContext {
  stream: OpenStream;
  layout: Layout;
}

export function initialState(row: number): State {
  return { row, tab: 'Header', focus: 'list', chosen: {}, expanded: {}, bit: 0, problemsOnly: false, search: '' };
}
