import type { Frame, FrameContent } from '../../items/item.js';

/** The neighbours are the frames on either side, where they have CRCs. */
export interface Neighbours {
  previous?: FrameContent | undefined;
  next?: Pick<FrameContent, 'crcChecks'> | undefined;
}

/** A suspect is a frame whose CRC does not verify. */
export interface Suspect {
  frame: Frame;
  neighbours: Neighbours;
}

/** A hypothesis that fits more than this share of a sample is the writer's, and the other frames need causes of their own. */
export const DECISIVE_SHARE = 0.75;

export function neighboursOf(previous: FrameContent | undefined, next: FrameContent | undefined): Neighbours {
  return {
    previous: previous?.crcChecks.length ? previous : undefined,
    next: next?.crcChecks.length ? { crcChecks: next.crcChecks } : undefined,
  };
}
