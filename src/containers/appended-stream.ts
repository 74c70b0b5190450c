// A plain AAC stream that was appended to a container is not read. A container reports it, so that its loss is counted.

import type { LossEvidence } from '../items/loss.js';
import { hasTagSignature } from '../wrappers/tags/find.js';

/** This many bytes from the start of some junk show whether it is such a stream. */
export const APPENDED_HEAD_BYTES = 16 * 1024;

const FIRST_SYNC_BYTE = 0xff;

/** Estimates the audio in `length` bytes of junk that start with `head`, if they are such a stream. */
export type MeasureAppended = (head: Uint8Array, length: number) => LossEvidence | undefined;

/** A live stream should not wait for the head of junk whose first bytes already rule a stream out. */
export function mayStartStream(first: Uint8Array): boolean {
  return first[0] === FIRST_SYNC_BYTE || hasTagSignature(first, 0);
}

export function appendedWords(offset: number): string {
  return `an appended AAC stream, which is not read: "tail -c +${offset + 1}" cuts it out`;
}
