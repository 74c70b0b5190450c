import { clamp } from '../text/numbers.js';

// Bars and shades show a value by their shape alone, so that they read without colour.

/** Each ramp runs from an empty cell to a full one. */
export const BARS = ' ▁▂▃▄▅▆▇█';
export const SHADES = ' ·░▒▓█';

export function glyphOf(ramp: string, step: number): string {
  return ramp.charAt(clamp(step, 0, ramp.length - 1));
}

/** Returns the rows of a bar chart from the top down. Each bar is given in steps of the ramp. */
export function barRows(steps: readonly number[], height: number, ramp = BARS): string[][] {
  return Array.from({ length: height }, (_, row) => {
    const floor = (ramp.length - 1) * (height - 1 - row);
    return steps.map((step) => glyphOf(ramp, step - floor));
  });
}
