import type { Walk } from './walk.js';

const EXT_SBR_DATA = 13;
const EXT_SBR_DATA_CRC = 14;

export function fillElement({ bits, block }: Walk): void {
  let count = bits.field('count', 4);
  if (count === 15) count += bits.field('esc_count', 8) - 1;
  if (count === 0) return;
  const extensionType = bits.field('extension_type', 4);
  if (extensionType === EXT_SBR_DATA || extensionType === EXT_SBR_DATA_CRC) block.hasSbr = true;
  bits.skip('extension_payload', 8 * count - 4);
}
