import type { Frame } from '../items/item.js';
import type { Range } from '../text/ranges.js';

export interface Selection {
  frames?: readonly Range[] | undefined;
  time?: Range | undefined;
}

export function isSelected(
  { index, time: start, duration }: Pick<Frame, 'index' | 'time' | 'duration'>,
  { frames, time }: Selection,
): boolean {
  if (frames && !frames.some(({ from, to }) => index >= from && index <= to)) return false;
  return !time || (start <= time.to && start + duration > time.from);
}

/** Says whether neither this frame nor any later one is selected. */
export function isPastSelection(
  { index, time: start }: Pick<Frame, 'index' | 'time'>,
  { frames, time }: Selection,
): boolean {
  return (frames?.every(({ to }) => index > to) ?? false) || (time !== undefined && start > time.to);
}
