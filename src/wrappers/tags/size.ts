/** This is the size of a tag, as far as the bytes at hand show it. */
export interface TagSize {
  length: number;
  /** The tag states its size only at its end, which lies past those bytes. So it may be longer, or be no tag at all. */
  isLowerBound?: boolean;
}

export const NO_TAG: TagSize = { length: 0 };
