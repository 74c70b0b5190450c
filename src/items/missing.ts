// Frames that belong in a stream and are not there have no items, so an item at their place speaks for them.

/**
 * This counts the frames that are absent or cut at an item's place. A `truncated-frame` gap counts its own frame here,
 * while a damaged frame is an item, and is never counted. Each lost frame is counted on one item only.
 *
 * A count that is not estimated is final. That holds also for a count of 0, which says that the item stands for no
 * audio, or that another item has the count.
 */
export interface Missing {
  frames: number;
  seconds: number;
  /** This is false where an index or timestamps give the count. */
  estimated: boolean;
  /** More may be missing, as after a dropout that left no bytes behind. */
  lowerBound?: boolean;
}

export const NOTHING_MISSING: Missing = { frames: 0, seconds: 0, estimated: false };
