export interface ReadOptions {
  /** Frames for which this holds are taken at their header's word, where the headers chain. */
  skipWalk?: (index: number) => boolean;
}
