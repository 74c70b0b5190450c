import { filterWords, progressWords } from '../../inspector/keys/finding.js';
import { type ListColumn, listColumnsFor, withFieldColumns } from '../../inspector/list-columns.js';
import { listedRows } from '../../inspector/model/listed-rows.js';
import type { OpenStream } from '../../inspector/model/open-stream.js';
import { levelOf } from '../../inspector/model/spectra.js';
import { byteRates, LEVEL_RANGE, meanPowers, rowTitle, timelineMarks } from '../../inspector/signs.js';
import type { State, ViewContext } from '../../inspector/state.js';
import { type HexLine, type Highlight, hexLines } from '../../inspector/tabs/hex-dump.js';
import type { Content, Line } from '../../inspector/tabs/pane.js';
import { chosenLine, tabPane } from '../../inspector/tabs/tabs.js';
import type { Span } from '../../present/rows.js';
import { clamp } from '../../text/numbers.js';
import { type Pictures, picturesOf } from './pictures.js';

// A scene is all that the page draws of the inspector, as plain data.

export const TIMELINE_COLUMNS = 160;

/** The hex dump holds this many bytes around its cursor, which is all of most frames. */
const DUMP_BYTES = 1024;

/** The list has the columns of a terminal this wide. */
const LIST_WIDTH = 110;

export interface Scene extends Pick<State, 'row' | 'tab' | 'focus' | 'showsLevel'> {
  title: string;
  list: { length: number; position: number; columns: Pick<ListColumn, 'title' | 'width'>[] };
  top: Content[];
  lines: Pick<Line, 'key' | 'content' | 'isOpen'>[];
  /** This is the key of the chosen line. */
  chosen: string | undefined;
  note: string | undefined;
  pictures: Pictures | undefined;
  dump: { highlight: Highlight | undefined; lines: HexLine[] };
  /** Each height, and the cursor, is a share from 0 to 1. */
  timeline: { heights: number[]; marks: (Span | undefined)[]; cursor: number; duration: number };
  /** This share of the file is indexed, until all is. */
  progress: number | undefined;
  message: string | undefined;
  filter: string | undefined;
}

export function sceneOf(state: State, context: ViewContext): Scene {
  const { row, tab, focus, showsLevel } = state;
  const { stream, layout } = context;
  const pane = tabPane(tab, state, stream);
  const line = chosenLine(state, pane);
  const rows = listedRows(state, context);
  const most = DUMP_BYTES / layout.bytesPerRow;
  // The dump moves by half its length, so that it stands still while the cursor wanders.
  const dump = hexLines(state, context, most, (cursor, total) =>
    clamp((Math.round((2 * cursor) / most) - 1) * (most / 2), 0, total - most),
  );
  return {
    row,
    tab,
    focus,
    showsLevel,
    title: rowTitle(stream, row),
    list: {
      length: rows.length,
      position: rows.positionOf(row),
      columns: listColumnsOf(state, stream).map(({ title, width }) => ({ title, width })),
    },
    top: pane.top,
    lines: pane.figure
      ? []
      : pane.lines.map(({ key, content, isOpen }) => ({ key, content: withoutChildren(content), isOpen })),
    chosen: line?.key,
    note: line?.note,
    pictures: pane.figure && picturesOf(state, stream, pane.figure),
    dump: {
      ...dump,
      highlight: dump.highlight && { name: dump.highlight.name, bit: dump.highlight.bit, bits: dump.highlight.bits },
    },
    timeline: timelineOf(state, stream),
    progress: stream.isIndexed ? undefined : stream.progress,
    message: state.message ?? stream.readError ?? progressWords(state, context),
    filter: filterWords(state, context),
  };
}

export function listColumnsOf({ columns }: State, { index, timeline, input }: OpenStream): ListColumn[] {
  const usual = listColumnsFor(LIST_WIDTH, {
    frameCount: index.frameCount,
    duration: timeline.duration,
    bytes: input.size ?? 0,
  });
  return withFieldColumns(usual, columns, Number.POSITIVE_INFINITY);
}

/** Each line of a tree would otherwise carry a copy of all that lies below it. */
function withoutChildren(content: Content): Content {
  if (content.kind !== 'tree-node') return content;
  const { children: _, ...node } = content.entry.node;
  return { ...content, entry: { ...content.entry, node } };
}

function timelineOf({ row, showsLevel }: State, { timeline, report, index }: OpenStream): Scene['timeline'] {
  const slices = timeline.slices(TIMELINE_COLUMNS);
  const values = showsLevel ? meanPowers(slices) : byteRates(slices);
  const peak = Math.max(...values) || 1;
  return {
    heights: values.map((value) => (showsLevel ? Math.max(0, 1 + levelOf(value / peak) / LEVEL_RANGE) : value / peak)),
    marks: timelineMarks(timeline, report, slices),
    cursor: timeline.duration && Math.min(1, index.at(row).time / timeline.duration),
    duration: timeline.duration,
  };
}
