// Tells framings apart by content.
import { holdsAdts, holdsAdtsRun } from './adts/detect.js';
import { readAdts } from './adts/framer.js';
import type { ByteWindow, Reader } from './byte-window.js';
import { readDabPlus } from './dabplus/framer.js';
import { findLock, findLockSlowly, type Lock } from './dabplus/lock.js';
import { foreignFormat } from './foreign.js';
import type { Format } from './items.js';
import type { ReadOptions } from './read-options.js';
import type { Sequence } from './sequence.js';

export interface Framing {
  format: Format;
  read(input: ByteWindow, output: Sequence): Reader;
}

/** Strong evidence comes first. With none at all, ADTS frames are sought to the very end. */
export function detectFraming(head: Uint8Array, { skipWalk }: ReadOptions): Framing {
  const adts: Framing = { format: 'adts', read: (input, output) => readAdts(input, output, skipWalk) };
  if (holdsAdtsRun(head)) return adts;
  const framing = dabPlus(findLock(head)) ?? (holdsAdts(head) ? adts : undefined);
  if (framing) return framing;
  const refusal = foreignFormat(head);
  if (refusal) throw refusal;
  return dabPlus(findLockSlowly(head)) ?? adts;
}

function dabPlus(lock: Lock | undefined): Framing | undefined {
  return lock && { format: 'dabplus', read: (input, output) => readDabPlus(input, output, lock) };
}
