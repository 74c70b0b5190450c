import type { Report } from '../diagnose/report.js';
import { type Span, span } from '../present/rows.js';
import { shortSize } from './list-columns.js';
import type { OpenStream } from './model/open-stream.js';
import type { IndexRow } from './model/row-index.js';
import type { Timeline, TimelineBin } from './model/timeline.js';
import { CONTAINER_CODES } from './tabs/container.js';

// These are the titles, marks and heights by which the terminal and the page both show rows and stretches of time.

const ITEM_NAMES = { tag: 'Tag', gap: 'Gap', event: 'Wrapper', group: 'Framing' } as const;

/** The timeline's level reaches this many decibels down from the loudest column. */
export const LEVEL_RANGE = 30;

export function rowTitle(stream: OpenStream, row: number): string {
  if (stream.refusal) return 'No audio';
  const { item } = stream.itemAt(row);
  if (item.kind === 'frame') return `Frame ${item.index}`;
  if (item.code && CONTAINER_CODES.includes(item.code)) return 'Event';
  return item.code === 'truncated-frame' ? 'Cut frame' : ITEM_NAMES[item.kind];
}

export function rowMark({ kind, severity }: IndexRow): Span {
  if (severity === 'error') return span(' ✗', 'bold', 'red');
  if (severity === 'warning') return span(kind === 'ok' ? ' ✓!' : ' !', 'yellow');
  return kind === 'ok' ? span(' ✓', 'green') : span(kind === 'absent' ? ' -' : '', 'dim');
}

/** A container's sizes are in bytes, but for fields that do not fill them. */
export function sizeInFile(bits: number): string {
  return bits % 8 ? `${bits}b` : shortSize(bits / 8);
}

/** Returns the mark of each slice that has a problem or a change of configuration. */
export function timelineMarks(
  timeline: Timeline,
  { segments }: Report,
  slices: readonly TimelineBin[],
): (Span | undefined)[] {
  const changes = new Set(segments.slice(1).map(({ time }) => timeline.columnOf(time, slices.length)));
  return slices.map((slice, column) => binMark(slice, changes.has(column)));
}

function binMark({ errors, warnings, missingFrames }: TimelineBin, changes: boolean): Span | undefined {
  if (missingFrames) return span('○', 'bold', 'red');
  if (errors) return span('✗', 'bold', 'red');
  if (changes) return span('◆', 'magenta');
  return warnings ? span('!', 'bold', 'yellow') : undefined;
}

export function byteRates(slices: readonly TimelineBin[]): number[] {
  return held(slices.map(({ bytes, seconds }) => (seconds ? bytes / seconds : undefined)));
}

export function meanPowers(slices: readonly TimelineBin[]): number[] {
  return held(slices.map(({ power, measuredFrames }) => (measuredFrames ? power / measuredFrames : undefined)));
}

/** A column without a value, as one in which no frame starts, repeats the one before it. */
function held(values: readonly (number | undefined)[]): number[] {
  let last = 0;
  return values.map((value) => {
    last = value ?? last;
    return last;
  });
}
