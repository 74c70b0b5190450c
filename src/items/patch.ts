/** A patch replaces `length` bytes at `offset` with `insert`. */
export interface Patch {
  offset: number;
  length: number;
  insert?: Uint8Array;
}
