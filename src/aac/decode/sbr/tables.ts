import type { SbrHeader } from '../../sbr/state.js';
import { QMF_BANDS } from '../../transform/qmf.js';

// This file derives from an SBR header which bands are copied where, and how they are grouped. Edges count QMF bands.

export interface SbrTables {
  header: SbrHeader;
  /** SBR fills the bands from kx to just below k2. */
  kx: number;
  k2: number;
  highEdges: readonly number[];
  lowEdges: readonly number[];
  noiseEdges: readonly number[];
  limiterEdges: readonly number[];
  /** Each band is a copy of this one, or of none if the entry is -1. */
  sources: Int8Array;
}

/** A patch copies `count` bands from `source` on to `target` on. */
interface Patch {
  source: number;
  target: number;
  count: number;
}

const MAX_PATCHES = 6;
/** Each patch takes at most two steps, and a damaged header can keep the search from ever ending. */
const MAX_STEPS = 4 * MAX_PATCHES;
const MIN_PATCH_BANDS = 3;
/** The first patches aim to end at this frequency, in Hz. */
const FIRST_GOAL = 16000;
/** These are indexed by `bs_limiter_bands`, where 0 stands for one band in all. */
const LIMITER_BANDS_PER_OCTAVE = [0, 1.2, 2, 3];
const MIN_LIMITER_WIDTH = 0.49;

/** Returns undefined for a header whose bands cannot be patched. */
export function sbrTables(header: SbrHeader): SbrTables | undefined {
  const { kx, masterEdges, noiseBands } = header;
  const patches = patchesOf(header);
  if (!patches) return undefined;
  const highEdges = masterEdges.filter((edge) => edge >= kx);
  const lowEdges = highEdges.filter((_, at) => at === 0 || (highEdges.length - 1 - at) % 2 === 0);
  const noiseEdges = [kx];
  for (let left = noiseBands, at = 0; left > 0; left--) {
    at += Math.floor((lowEdges.length - 1 - at) / left);
    noiseEdges.push(lowEdges[at]!);
  }
  const sources = new Int8Array(QMF_BANDS).fill(-1);
  for (const { source, target, count } of patches)
    for (let at = 0; at < count; at++) sources[target + at] = source + at;
  const limiterEdges = limiterEdgesOf(header, lowEdges, patches);
  return { header, kx, k2: highEdges.at(-1)!, highEdges, lowEdges, noiseEdges, limiterEdges, sources };
}

function patchesOf({ kx, masterEdges, coreRate }: SbrHeader): Patch[] | undefined {
  const [k0, k2] = [masterEdges[0]!, masterEdges.at(-1)!];
  const patches: Patch[] = [];
  let goal = masterEdges.find((edge) => edge >= Math.round((FIRST_GOAL * QMF_BANDS) / coreRate)) ?? k2;
  for (let step = 0, target = kx, reach = k0, end = 0; end !== k2; step++) {
    if (step === MAX_STEPS) return undefined;
    // A band must be copied by an even distance, or its spectrum would be mirrored.
    const oddness = (edge: number): number => (edge + k0) % 2;
    end = masterEdges.findLast((edge) => edge <= goal && edge < k0 + reach - oddness(edge)) ?? k0;
    if (end > target) {
      patches.push({ source: k0 - oddness(end) - (end - target), target, count: end - target });
      target = reach = end;
    } else reach = kx;
    if (goal - end < MIN_PATCH_BANDS) goal = k2;
  }
  if (patches.length > 1 && patches.at(-1)!.count < MIN_PATCH_BANDS) patches.pop();
  return patches.length > MAX_PATCHES ? undefined : patches;
}

/** Bands that are too narrow are joined, but never across the border of a patch. */
function limiterEdgesOf(
  { kx, limiterBands }: SbrHeader,
  lowEdges: readonly number[],
  patches: readonly Patch[],
): number[] {
  if (limiterBands === 0) return [kx, lowEdges.at(-1)!];
  const borders = [kx, ...patches.map(({ target, count }) => target + count)];
  const edges = [kx];
  for (const upper of [...lowEdges.slice(1), ...borders.slice(1, -1)].sort((a, b) => a - b)) {
    const lower = edges.at(-1)!;
    if (Math.log2(upper / lower) * LIMITER_BANDS_PER_OCTAVE[limiterBands]! < MIN_LIMITER_WIDTH) {
      if (upper === lower || !borders.includes(upper)) continue;
      if (!borders.includes(lower)) edges.pop();
    }
    edges.push(upper);
  }
  return edges;
}
