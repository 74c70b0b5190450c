import type { Cause, RecipeCause } from '../diagnose/crc/causes.js';
import type { Region } from '../items/item.js';
import { count } from '../text/words.js';
import { adviceRows } from './report-rows.js';
import { paragraph, type Row, span, type TextStyle } from './rows.js';

// These rows show a muxer's author what their code feeds to the CRC, over what the standard does.

const LABEL_COLUMNS = 14;
const MAX_BAR_COLUMNS = 72;

/** `left` is the number of failing frames that no recipe explains. */
export function recipeRows(cause: Cause & RecipeCause, left: number, width: number): Row[] {
  const { example, option, guess, frameCount } = cause;
  const cells = Math.min(MAX_BAR_COLUMNS, width - LABEL_COLUMNS);
  const rowsOf = (name: string, regions: readonly Region[], style: TextStyle): Row[] => [
    [span(`  ${name}`.padEnd(LABEL_COLUMNS), 'dim'), span(barOf(regions, example.bits, cells), style)],
    ...paragraph(regions.map(regionWords).join(' · '), width, LABEL_COLUMNS),
  ];
  const sureness = guess ? 'which is too few to be sure' : 'which is too many for chance';
  const rest = left ? ` It does not explain ${count(left, 'other frame')}.` : '';
  return [
    [],
    [span(`  The bits that go into the CRC of frame ${example.frame}:`)],
    ...rowsOf('standard', example.standard, 'cyan'),
    ...rowsOf('this muxer', example.recipe, 'yellow'),
    [],
    ...paragraph(`The recipe gives the stored CRC in ${count(frameCount, 'frame')}, ${sureness}.${rest}`, width, 2),
    ...adviceRows(
      `To write CRCs as this muxer does: aacscope damage good.aac -o test.aac --crc-recipe ${option}`,
      width,
    ),
  ];
}

/** A cell is full if the regions fill it, and shaded if they only touch it. */
function barOf(regions: readonly Region[], frameBits: number, cells: number): string {
  return Array.from({ length: cells }, (_, cell) => {
    const [from, to] = [(cell * frameBits) / cells, ((cell + 1) * frameBits) / cells];
    const fed = regions.reduce(
      (sum, { bit, bits }) => sum + Math.max(0, Math.min(to, bit + bits) - Math.max(from, bit)),
      0,
    );
    return fed === 0 ? '·' : fed < (to - from) / 2 ? '▒' : '█';
  }).join('');
}

function regionWords({ name, bit, bits, padding }: Region): string {
  if (bits === 0) return `${padding} zeros`;
  return `${name} ${bit}-${bit + bits - 1}${padding ? ` and ${padding} zeros` : ''}`;
}
