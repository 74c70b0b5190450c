// This file reads the filters of temporal noise shaping (TNS).

import type { BitReader } from '../../bits/bit-reader.js';
import { AAC_MAIN, hasErSyntax } from '../config.js';
import { addQuirk } from '../quirk.js';
import type { IcsInfo, TnsFilter } from './coded-channel.js';
import type { Walk } from './walk.js';

const MAX_ORDER_MAIN = 20;
const MAX_ORDER_OTHERS = 12;
/** Coefficients have this many bits of resolution, or one more with `coef_res`. */
export const MIN_TNS_RESOLUTION = 3;
const DIRECTIONS = ['upward', 'downward'];

export function tnsData({ bits, config, block }: Walk, { short, edges }: IcsInfo, found?: TnsFilter[]): void {
  const maxOrder = config.objectType === AAC_MAIN || hasErSyntax(config) ? MAX_ORDER_MAIN : MAX_ORDER_OTHERS;
  bits.open('tns_data');
  for (let window = 0; window < (short ? 8 : 1); window++) {
    const filters = bits.field('n_filt', short ? 1 : 2);
    const resolution = MIN_TNS_RESOLUTION + (filters ? bits.field('coef_res', 1) : 0);
    // The filters lie one below another, from the top of the spectrum.
    let bottom = edges.length - 1;
    for (let filter = 0; filter < filters; filter++) {
      const top = bottom;
      bottom = Math.max(0, top - bits.field('length', short ? 4 : 6));
      const bit = bits.position;
      const order = bits.field('order', short ? 3 : 5);
      if (order > maxOrder) {
        const message = `a TNS filter has order ${order}, above the profile's ${maxOrder}`;
        if (order > MAX_ORDER_MAIN) bits.fail(message);
        else addQuirk(block, { kind: 'tns-order', message, bit });
      }
      if (order === 0) continue;
      const isDownward = bits.flag('direction', DIRECTIONS);
      const width = resolution - bits.field('coef_compress', 1);
      const coefficients = found || bits.tree ? coefficientsAhead(bits, order, width, resolution) : undefined;
      bits.skip('coef', order * width, bits.tree && coefficients && describeCoefficients(coefficients));
      if (coefficients) found?.push({ window, bottom, top, isDownward, reflectionCoefficients: coefficients });
    }
  }
  bits.close();
}

/** Each coefficient is coded as an angle in two's complement, whose steps are finer below zero than above. */
export function tnsCoefficient(angle: number, resolution: number): number {
  return Math.sin((angle * Math.PI) / ((1 << resolution) + (angle < 0 ? 1 : -1)));
}
function coefficientsAhead(bits: BitReader, order: number, width: number, resolution: number): number[] {
  const coefficients: number[] = [];
  for (let at = 0; at < order; at++) {
    const angle = bits.window(bits.position + at * width) >> (32 - width);
    coefficients.push(tnsCoefficient(angle, resolution));
  }
  return coefficients;
}

function describeCoefficients(coefficients: readonly number[]): string {
  return `reflection coefficients ${coefficients.map((value) => value.toFixed(2)).join(' ')}`;
}
