// Frequency axes follow the mel scale. Scale factor bands widen in much the same way, so each gets a like share.

/** The mel scale is linear below this frequency, and logarithmic above it. */
const MEL_KNEE = 700;

/** Returns how far along an axis that ends at `top` a frequency lies, from 0 to 1. */
export function shareOf(hertz: number, top: number): number {
  return Math.log1p(hertz / MEL_KNEE) / Math.log1p(top / MEL_KNEE);
}

/** Returns the frequencies at which the cells of an axis start, and the one at which the last ends. */
export function edgesOf(top: number, cells: number): number[] {
  return Array.from({ length: cells + 1 }, (_, at) => MEL_KNEE * Math.expm1((at / cells) * Math.log1p(top / MEL_KNEE)));
}

const TICKS = [0, 200, 500, 1000, 2000, 3000, 5000, 10_000, 15_000, 20_000, 40_000];

/** Returns round frequencies with their cells. */
export function ticksOf(top: number, cells: number): { cell: number; label: string }[] {
  return TICKS.filter((hertz) => hertz < top).map((hertz) => ({
    cell: Math.floor(shareOf(hertz, top) * cells),
    label: hertz < 1000 ? String(hertz) : `${hertz / 1000}k`,
  }));
}

export function kilohertz(hertz: number): string {
  return `${(hertz / 1000).toFixed(1)} kHz`;
}
