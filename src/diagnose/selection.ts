import type { Frame } from '../items/item.js';
import type { Range } from '../text/ranges.js';

export interface Selection {
  frames?: Range | undefined;
  time?: Range | undefined;
}

export function isSelected({ index, time: start, duration }: Frame, { frames, time }: Selection): boolean {
  if (frames && (index < frames.from || index > frames.to)) return false;
  return !time || (start <= time.to && start + duration > time.from);
}
