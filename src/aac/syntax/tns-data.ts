// This file reads the filters of temporal noise shaping (TNS).
import { AAC_MAIN } from '../config.js';
import type { IcsInfo } from './ics-info.js';
import type { Walk } from './walk.js';

const MAX_ORDER_MAIN = 20;
const MAX_ORDER_OTHERS = 12;
const DIRECTIONS = ['upward', 'downward'];

export function tnsData({ bits, config }: Walk, { short }: IcsInfo): void {
  const maxOrder = config.objectType === AAC_MAIN ? MAX_ORDER_MAIN : MAX_ORDER_OTHERS;
  bits.open('tns_data');
  for (let window = 0; window < (short ? 8 : 1); window++) {
    const filters = bits.field('n_filt', short ? 1 : 2);
    const coefRes = filters ? bits.field('coef_res', 1) : 0;
    for (let filter = 0; filter < filters; filter++) {
      bits.field('length', short ? 4 : 6);
      const order = bits.field('order', short ? 3 : 5);
      if (order > maxOrder) bits.fail(`a TNS filter has order ${order}, above the profile's ${maxOrder}`);
      if (order === 0) continue;
      bits.field('direction', 1, DIRECTIONS);
      const coefCompress = bits.field('coef_compress', 1);
      bits.skip('coef', order * (3 + coefRes - coefCompress));
    }
  }
  bits.close();
}
