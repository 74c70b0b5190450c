// Frames that belong in a stream and are not there have no items, so an item at their place speaks for them. Containers and
// stages give it evidence, and the ledger makes one count of that.

/** These can show a loss, the surest first. A `header` claims a size or an end, and `bytes` lie where the audio was. */
export const BASES = ['index', 'clock', 'header', 'playlist', 'counter', 'bytes'] as const;

export type Basis = (typeof BASES)[number];

/** Evidence gives the amount as its basis knows it. An amount of 0 says that the item stands for no audio. */
export interface LossEvidence {
  basis: Basis;
  frames?: number;
  seconds?: number;
  /** About this many bytes of the audio are gone. */
  bytes?: number;
  /** More may be missing, as after a dropout that left no bytes behind. */
  lowerBound?: boolean;
}

/**
 * This counts the frames that are absent or cut at an item's place. A `truncated-frame` gap counts its own frame here,
 * while a damaged frame is an item, and is never counted. Each lost frame is counted on one item only.
 */
export interface Missing {
  frames: number;
  seconds: number;
  basis: Basis;
  /** This is false where an index or timestamps give the count. */
  estimated: boolean;
  /** More may be missing, as after a dropout that left no bytes behind. */
  lowerBound?: boolean;
}

/** This is all that is known where the input ends in a frame, and nothing says how much more there was. */
export const CUT_OFF: LossEvidence = { basis: 'bytes', frames: 1, lowerBound: true };

export function isExact({ basis }: LossEvidence): boolean {
  return basis === 'index' || basis === 'clock';
}

export function addEvidence(item: { evidence?: readonly LossEvidence[] | undefined }, evidence: LossEvidence): void {
  item.evidence = [...(item.evidence ?? []), evidence];
}
