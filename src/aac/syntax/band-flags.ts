import type { BitReader } from '../../bits/bit-reader.js';
import { bitsAt } from '../../bits/bytes.js';
import type { Walk } from './walk.js';

/** Moves past one flag for each band of each window group, and records in which bands it is set. */
export function bandFlags(bits: BitReader, name: string, bands: number, groups = 1): void {
  const start = bits.position;
  bits.seek(start + groups * bands);
  if (!bits.tree) return;
  const lists = Array.from({ length: groups }, (_, group) => bandList(flagsAt(bits, start + group * bands, bands)));
  bits.span(name, start, `set in ${lists.join('; ')}`);
}

/** Moves past a flag for each band, and returns the flags if the walk gathers values. */
export function gatheredFlags({ bits, channels }: Walk, name: string, bands: number): boolean[] | undefined {
  const start = bits.position;
  bandFlags(bits, name, bands);
  return channels && flagsAt(bits, start, bands);
}

export function flagsAt({ bytes }: BitReader, start: number, count: number): boolean[] {
  const flags: boolean[] = [];
  for (let bit = start; bit < start + count; bit++) flags.push(bitsAt(bytes, bit, 1) === 1);
  return flags;
}

/** Lists the bands whose flag is set, as in "bands 0-3, 7". */
function bandList(flags: readonly boolean[]): string {
  const runs: string[] = [];
  for (let from = flags.indexOf(true), to = from; from >= 0; from = flags.indexOf(true, to + 1)) {
    for (to = from; flags[to + 1]; ) to++;
    runs.push(from === to ? `${from}` : `${from}-${to}`);
  }
  if (runs.length === 0) return 'no band';
  return `${flags.indexOf(true) === flags.lastIndexOf(true) ? 'band' : 'bands'} ${runs.join(', ')}`;
}
