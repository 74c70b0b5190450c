// These types are what `diff --json` prints and the library returns. Their keys are a public contract.

/** A run starts at these frames. Where one stream lacks it, that stream's number is of the frame that comes next. */
export interface Run {
  frameA: number;
  frameB: number;
  /** This counts blocks, except that a header difference counts frames. */
  count: number;
}

export interface ChangedRun extends Run {
  kind: 'changed';
  /** This is the first bit that differs, counted from the start of frame `frameA`. */
  bit: number;
  /** The bit lies in this syntax field. It is null where the payload cannot be read that far. */
  field: string | null;
}

export interface LoneRun extends Run {
  kind: 'only-a' | 'only-b';
}

/** `a` and `b` are the values in the run's first frame. A frame that lacks the field has null. */
export interface HeaderRun extends Run {
  kind: 'header';
  field: string;
  a: number | null;
  b: number | null;
}

export type Difference = ChangedRun | LoneRun | HeaderRun;

export interface StreamDiff {
  /** This is true if both streams hold the same blocks in the same order, whatever their headers say. */
  sameAudio: boolean;
  summary: string;
  /** The counts are of blocks. */
  counts: { same: number; changed: number; onlyA: number; onlyB: number };
  differences: Difference[];
  /** This many more differences are not listed. */
  omitted: number;
}
