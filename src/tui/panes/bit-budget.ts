// How a frame's bits divide among side information, scale factors, spectrum and fill.
import type { SyntaxNode } from '../../bits/field-tree.js';
import { type Row, span } from '../../present/rows.js';
import { percent } from '../../text/numbers.js';
import { paletteTone, type Tint } from './pane.js';

const SHARES = {
  side: { label: 'side', glyph: '▒', tone: paletteTone(1) },
  scale: { label: 'scale', glyph: '▓', tone: paletteTone(2) },
  spectrum: { label: 'spectrum', glyph: '█', tone: paletteTone(0) },
  sbr: { label: 'SBR', glyph: '▚', tone: paletteTone(5) },
  fill: { label: 'fill', glyph: '░', tone: paletteTone(3) },
};

type Share = keyof typeof SHARES;

const SHARE_OF: Readonly<Record<string, Share>> = {
  scale_factor_data: 'scale',
  spectral_data: 'spectrum',
  sbr_extension_data: 'sbr',
  extension_payload: 'fill',
  padding: 'fill',
};

export function budgetTints(nodes: readonly SyntaxNode[]): Tint[] {
  return nodes.flatMap(({ name, bit, bits, children }) => {
    const share = SHARE_OF[name];
    return !share && children ? budgetTints(children) : [{ bit, bits, tone: SHARES[share ?? 'side'].tone }];
  });
}

export function budgetRows(tints: readonly Tint[], frameBits: number, width: number): Row[] {
  let reached = 0;
  const parts = Object.values(SHARES)
    .filter(({ label, tone }) => !['SBR', 'fill'].includes(label) || tints.some((tint) => tint.tone === tone))
    .map(({ label, glyph, tone }) => {
      const share = tints.reduce((sum, tint) => sum + (tint.tone === tone ? tint.bits : 0), 0) / frameBits;
      const cells = Math.round((reached + share) * width) - Math.round(reached * width);
      reached += share;
      return { bar: span(glyph.repeat(cells), tone), legend: span(`${glyph} ${label} ${percent(share)} `, tone) };
    });
  return [parts.map(({ bar }) => bar), parts.map(({ legend }) => legend)];
}
