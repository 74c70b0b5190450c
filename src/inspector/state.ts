// The state holds all that the user has chosen. Each key turns one state into the next, and the screen is a function of
// it.

import type { WriteOrder } from './host.js';
import type { Seek } from './model/frame-search.js';
import type { LoadedItem } from './model/item-store.js';
import type { Matches } from './model/matches.js';
import type { OpenStream } from './model/open-stream.js';
import type { Query } from './model/scan.js';
import type { Pane } from './tabs/pane.js';

export const TABS = ['Header', 'CRC', 'Syntax', 'Findings', 'Spectrum', 'Container'] as const;
/** These tabs show a tree, whose groups fold. */
export const TREE_TABS: readonly Tab[] = ['Syntax', 'Container'];
export const FOCUSES = ['list', 'detail', 'bytes'] as const;

export type Tab = (typeof TABS)[number];
export type Focus = (typeof FOCUSES)[number];

/** A request is a side effect that a key asks for, beyond a change of state. */
export type Request = 'quit' | 'suspend' | 'mouse' | 'write' | 'write-chosen' | 'export' | 'play' | 'files' | 'track';

/** The inspector and the picker share this part of their state. */
export interface CommonState {
  /** This is the scroll position of the help, or undefined while the help is closed. */
  help?: number | undefined;
  /** The message stays in the footer until the next key. */
  message?: string | undefined;
  request?: string | undefined;
}

export interface Prompt {
  kind: 'go' | 'find' | 'filter';
  text: string;
  /** This message says why the text cannot be used. It stays until the next key. */
  error?: string;
  /** These field names fit the last word, and Tab steps through them. */
  completions?: readonly string[];
}

export interface State extends CommonState {
  row: number;
  tab: Tab;
  focus: Focus;
  /** Each tab remembers its chosen line by the line's key, which stays the same from frame to frame. */
  chosen: Partial<Record<Tab, string | undefined>>;
  /** This map holds the groups of the syntax tree that the user expanded (true) or collapsed (false). */
  expanded: Readonly<Record<string, boolean>>;
  /** The cursor of the bytes pane is at this bit of the item. */
  bit: number;
  /** The spectrogram takes the whole of the Spectrum tab. */
  showsSpectrogram: boolean;
  /** The timeline shows the level in place of the bitrate. */
  showsLevel: boolean;
  problemsOnly: boolean;
  /** The list shows only the frames that meet this query. */
  filter?: Query | undefined;
  /** While there is a query, `n` and `N` follow its matches instead of the problems. */
  query?: Query | undefined;
  /** This search is running in the background. */
  seek?: Seek | undefined;
  /** The list has a column for each of these fields. */
  columns: readonly string[];
  /** These are the conditions that the user has entered, the latest last. */
  history: readonly string[];
  /** This is the text of the last search, for a field or by a condition. */
  search: string;
  prompt?: Prompt | undefined;
  /** These frames are marked as the start and the end of a range. */
  marks?: { from?: number | undefined; to?: number | undefined };
  /** The prompt that asks what to write is open, with these choices. */
  writing?: WriteOrder | undefined;
  /** A key asks for this text to be put on the clipboard. */
  copied?: string;
  request?: Request | undefined;
}

/** This is all that the keys need to know of how the inspector is drawn. */
export interface View {
  /** The help has this many rows. */
  rows: number;
  /** A page of each pane has this many lines. */
  pageLines: Readonly<Record<Focus, number>>;
  bytesPerRow: number;
  /** Returns the open tab's pane with its lines divided and ordered as they are drawn. */
  arrange(pane: Pane, state: State, loaded: LoadedItem): Pane<unknown>;
}

/** The context is what key handlers and panes can read besides the state. */
export interface ViewContext<Layout extends View = View> {
  stream: OpenStream;
  layout: Layout;
  /** These are the frames that have passed the state's filter so far. */
  matches?: Matches | undefined;
  /** The running search has come this far, from 0 to 1. */
  searchProgress?: number | undefined;
  /** This share of the stream has been measured for the timeline's level. */
  levelProgress?: number;
}

export function initialState(row: number): State {
  return {
    row,
    tab: 'Header',
    focus: 'list',
    chosen: {},
    expanded: {},
    bit: 0,
    showsSpectrogram: false,
    showsLevel: false,
    problemsOnly: false,
    search: '',
    columns: [],
    history: [],
  };
}
