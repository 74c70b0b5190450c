// The bit budget shows how a frame's bits divide among side information, scale factors, spectrum, SBR and fill.
import type { SyntaxNode } from '../../bits/field-tree.js';
import { type Row, span } from '../../present/rows.js';
import { percent } from '../../text/numbers.js';
import { type ColouredRange, paletteColour } from './pane.js';

const SHARES = {
  side: { label: 'side', glyph: '▒', style: paletteColour(1) },
  scale: { label: 'scale', glyph: '▓', style: paletteColour(2) },
  spectrum: { label: 'spectrum', glyph: '█', style: paletteColour(0) },
  sbr: { label: 'SBR', glyph: '▚', style: paletteColour(5) },
  fill: { label: 'fill', glyph: '░', style: paletteColour(3) },
};

type Share = keyof typeof SHARES;

const SHARE_OF: Readonly<Record<string, Share>> = {
  scale_factor_data: 'scale',
  spectral_data: 'spectrum',
  sbr_extension_data: 'sbr',
  extension_payload: 'fill',
  padding: 'fill',
};

export function budgetRanges(nodes: readonly SyntaxNode[]): ColouredRange[] {
  return nodes.flatMap(({ name, bit, bits, children }) => {
    const share = SHARE_OF[name];
    return !share && children ? budgetRanges(children) : [{ bit, bits, style: SHARES[share ?? 'side'].style }];
  });
}

export function budgetRows(colouredRanges: readonly ColouredRange[], frameBits: number, width: number): Row[] {
  let reached = 0;
  const parts = Object.values(SHARES)
    .filter(
      ({ label, style }) =>
        !['SBR', 'fill'].includes(label) || colouredRanges.some((coloured) => coloured.style === style),
    )
    .map(({ label, glyph, style }) => {
      const share =
        colouredRanges.reduce((sum, coloured) => sum + (coloured.style === style ? coloured.bits : 0), 0) / frameBits;
      const cells = Math.round((reached + share) * width) - Math.round(reached * width);
      reached += share;
      return { bar: span(glyph.repeat(cells), style), legend: span(`${glyph} ${label} ${percent(share)} `, style) };
    });
  return [parts.map(({ bar }) => bar), parts.map(({ legend }) => legend)];
}
