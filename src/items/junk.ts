// Junk that starts with zeros, or with the start of a frame, lies where audio was.

import type { ByteWindow } from './byte-window.js';
import type { Gap } from './item.js';

/** Other formats often begin with a few zeros, but not with this many. */
const MIN_ZEROS = 16;

/** Neighbouring frames share this many bytes at their start, which hold the syncword. */
const SYNC_BYTES = 2;

/** Says what the junk at the start of the window begins with, if that shows it to lie where audio was. */
export function startOfJunk(input: ByteWindow, frameBefore: Uint8Array | undefined): Gap['startsWith'] {
  const head = input.peek(SYNC_BYTES + MIN_ZEROS);
  // Zeros may begin inside a syncword.
  if (head.subarray(SYNC_BYTES).every((byte) => byte === 0)) return 'zeros';
  return frameBefore?.subarray(0, SYNC_BYTES).every((byte, at) => byte === head[at]) ? 'frame' : undefined;
}
