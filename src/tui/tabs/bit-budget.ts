// The bit budget shows how a frame's bits divide among side information, scale factors, spectrum, SBR and fill.
import type { SyntaxNode } from '../../bits/field-tree.js';
import { percent } from '../../text/numbers.js';
import type { ColouredRange, Content } from './pane.js';
import type { Run } from './runs.js';

const SHARES = {
  side: { label: 'side', glyph: '▒', tone: 'accent' },
  scale: { label: 'scale', glyph: '▓', tone: 'third' },
  spectrum: { label: 'spectrum', glyph: '█', tone: 'second' },
  sbr: { label: 'SBR', glyph: '▚', tone: 'good' },
  fill: { label: 'fill', glyph: '░', tone: 'quiet' },
} as const;

type Share = keyof typeof SHARES;

const SHARE_OF: Readonly<Record<string, Share>> = {
  scale_factor_data: 'scale',
  spectral_data: 'spectrum',
  sbr_extension_data: 'sbr',
  low_delay_sbr_data: 'sbr',
  extension_payload: 'fill',
  padding: 'fill',
};

export function budgetRanges(nodes: readonly SyntaxNode[]): ColouredRange[] {
  return nodes.flatMap(({ name, bit, bits, children }) => {
    const share = SHARE_OF[name];
    return !share && children ? budgetRanges(children) : [{ bit, bits, tone: SHARES[share ?? 'side'].tone }];
  });
}

/** Returns a bar and its legend. SBR and fill are left out of a frame that has none. */
export function budgetRows(ranges: readonly ColouredRange[], frameBits: number, width: number): Content[] {
  const bar: Run[] = [];
  const legend: Run[] = [];
  let reached = 0;
  for (const { label, glyph, tone } of Object.values(SHARES)) {
    const share = ranges.reduce((sum, range) => sum + (range.tone === tone ? range.bits : 0), 0) / frameBits;
    if (share === 0 && (label === 'SBR' || label === 'fill')) continue;
    const cells = Math.round((reached + share) * width) - Math.round(reached * width);
    reached += share;
    bar.push({ text: glyph.repeat(cells), tone });
    legend.push({ text: `${glyph} ${label} ${percent(share)} `, tone });
  }
  return [bar, legend].map((runs) => ({ kind: 'picture', runs }));
}
