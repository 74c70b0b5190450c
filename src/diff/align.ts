// This file aligns two lists of block hashes. Blocks that occur once in each list anchor the alignment, as in a
// patience diff. Between anchors, where silence and loops lie, a bounded search finds the next equal pair.

import { firstWhere } from '../bits/column.js';
import { PAUSE, type Reader } from '../items/byte-window.js';

/** In a match, `count` blocks from `a` in the first list equal those from `b` in the second. */
export interface Match {
  a: number;
  b: number;
  count: number;
}

type Pair = Pick<Match, 'a' | 'b'>;

/** The search goes this many blocks past an equal pair that leads away from the end, to look for a better one. */
const LOOKAHEAD = 1024;
const REPEATED = -1;
const BLOCKS_PER_PAUSE = 4096;

/** Returns the matches in order. */
export function* align(a: Float64Array, b: Float64Array): Reader<Match[]> {
  const matches: Match[] = [];
  const add = (pair: Pair, count: number): void => {
    const last = matches.at(-1);
    if (last && last.a + last.count === pair.a && last.b + last.count === pair.b) last.count += count;
    else if (count > 0) matches.push({ ...pair, count });
  };
  const fill = function* (start: Pair, end: Pair): Reader {
    const head = equalAfter(a, b, start, end);
    add(start, head);
    let at = moved(start, head);
    const tail = equalBefore(a, b, at, end);
    const limit = moved(end, -tail);
    for (let next = yield* nextEqualPair(a, b, at, limit); next; next = yield* nextEqualPair(a, b, at, limit)) {
      const count = equalAfter(a, b, next, limit);
      add(next, count);
      at = moved(next, count);
    }
    add(limit, tail);
  };
  let from: Pair = { a: 0, b: 0 };
  const partners = yield* uniquePartners(a, b);
  for (const at of yield* anchors(partners)) {
    const anchor = { a: at, b: partners[at] as number };
    if (at % BLOCKS_PER_PAUSE === 0) yield PAUSE;
    if (from.a < anchor.a || from.b < anchor.b) yield* fill(from, anchor);
    add(anchor, 1);
    from = moved(anchor, 1);
  }
  yield* fill(from, { a: a.length, b: b.length });
  return matches;
}

function moved({ a, b }: Pair, by: number): Pair {
  return { a: a + by, b: b + by };
}

function equalAfter(a: Float64Array, b: Float64Array, start: Pair, end: Pair): number {
  const most = Math.min(end.a - start.a, end.b - start.b);
  let count = 0;
  while (count < most && a[start.a + count] === b[start.b + count]) count++;
  return count;
}

function equalBefore(a: Float64Array, b: Float64Array, start: Pair, end: Pair): number {
  const most = Math.min(end.a - start.a, end.b - start.b);
  let count = 0;
  while (count < most && a[end.a - 1 - count] === b[end.b - 1 - count]) count++;
  return count;
}

/** Returns the longest chain of blocks of `a` that occur once in each list, and in the same order. */
function* anchors(partners: Int32Array): Reader<number[]> {
  /** Entry n is the block of `a` that ends the best chain of n + 1 anchors. */
  const ends: number[] = [];
  const previous = new Int32Array(partners.length);
  for (const [at, partner] of partners.entries()) {
    if (at % BLOCKS_PER_PAUSE === 0) yield PAUSE;
    if (partner === REPEATED) continue;
    const length = firstWhere(ends.length, (index) => (partners[ends[index] as number] as number) > partner);
    previous[at] = ends[length - 1] ?? -1;
    ends[length] = at;
  }
  for (let index = ends.length - 1; index > 0; index--) ends[index - 1] = previous[ends[index] as number] as number;
  return ends;
}

/** Gives each block of `a` its place in `b`, if it occurs once in each. Sorted copies are smaller than maps. */
function* uniquePartners(a: Float64Array, b: Float64Array): Reader<Int32Array> {
  const sortedA = a.toSorted();
  yield PAUSE;
  const sortedB = b.toSorted();
  const placeByRank = new Int32Array(b.length);
  for (const [at, hash] of b.entries()) {
    if (at % BLOCKS_PER_PAUSE === 0) yield PAUSE;
    placeByRank[rankIfUnique(sortedB, hash)] = at;
  }
  const partners = new Int32Array(a.length).fill(REPEATED);
  for (const [at, hash] of a.entries()) {
    if (at % BLOCKS_PER_PAUSE === 0) yield PAUSE;
    if (rankIfUnique(sortedA, hash) !== REPEATED) partners[at] = placeByRank[rankIfUnique(sortedB, hash)] ?? REPEATED;
  }
  return partners;
}

function rankIfUnique(sorted: Float64Array, hash: number): number {
  const rank = firstWhere(sorted.length, (index) => (sorted[index] as number) >= hash);
  return sorted[rank] === hash && sorted[rank + 1] !== hash ? rank : REPEATED;
}

/**
 * Returns the equal pair that takes the fewest edits to reach, counting those that the lists' remaining lengths then
 * still call for. In silence or a loop many pairs are equal, and that is what tells a changed block from an added one.
 */
function* nextEqualPair(a: Float64Array, b: Float64Array, start: Pair, end: Pair): Reader<Pair | undefined> {
  if (start.a === end.a || start.b === end.b) return undefined;
  const skewAt = (pair: Pair): number => Math.abs(end.a - pair.a - (end.b - pair.b));
  const [firstInA, firstInB] = [new Map<number, number>(), new Map<number, number>()];
  let best: { pair: Pair; edits: number } | undefined;
  let reach = Math.max(end.a - start.a, end.b - start.b);
  for (let distance = 0; distance < reach; distance++) {
    if (distance % BLOCKS_PER_PAUSE === 0) yield PAUSE;
    const at = moved(start, distance);
    const hashA = at.a < end.a ? a[at.a] : undefined;
    const hashB = at.b < end.b ? b[at.b] : undefined;
    const pairs: Pair[] = hashA !== undefined && hashA === hashB ? [at] : [];
    const [inB, inA] = [firstInB.get(hashA ?? Number.NaN), firstInA.get(hashB ?? Number.NaN)];
    if (inB !== undefined) pairs.push({ a: at.a, b: inB });
    if (inA !== undefined) pairs.push({ a: inA, b: at.b });
    if (hashA !== undefined && !firstInA.has(hashA)) firstInA.set(hashA, at.a);
    if (hashB !== undefined && !firstInB.has(hashB)) firstInB.set(hashB, at.b);
    for (const pair of pairs) {
      const edits = distance + skewAt(pair);
      if (!best || edits < best.edits) best = { pair, edits };
      reach = Math.min(reach, skewAt(best.pair) <= skewAt(start) ? 0 : Math.min(distance + LOOKAHEAD, best.edits));
    }
  }
  return best?.pair;
}
