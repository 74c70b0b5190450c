// The bit budget shows how a frame's bits divide among side information, scale factors, spectrum, SBR and fill.
import type { SyntaxNode } from '../../bits/field-tree.js';
import type { ColouredRange, Content, ShareName, Tone } from './pane.js';

const SHARE_TONES: Readonly<Record<ShareName, Tone>> = {
  side: 'accent',
  scale: 'third',
  spectrum: 'second',
  SBR: 'good',
  fill: 'quiet',
};

const SHARE_OF: Readonly<Record<string, ShareName>> = {
  scale_factor_data: 'scale',
  spectral_data: 'spectrum',
  sbr_extension_data: 'SBR',
  low_delay_sbr_data: 'SBR',
  extension_payload: 'fill',
  padding: 'fill',
};

export function budgetRanges(nodes: readonly SyntaxNode[]): ColouredRange[] {
  return nodes.flatMap(({ name, bit, bits, children }) => {
    const share = SHARE_OF[name];
    return !share && children ? budgetRanges(children) : [{ bit, bits, tone: SHARE_TONES[share ?? 'side'] }];
  });
}

/** SBR and fill are left out of a frame that has none. */
export function budgetOf(ranges: readonly ColouredRange[], frameBits: number): Content {
  const shares = (Object.entries(SHARE_TONES) as [ShareName, Tone][]).map(([name, tone]) => {
    const share = ranges.reduce((sum, range) => sum + (range.tone === tone ? range.bits : 0), 0) / frameBits;
    return { name, share, tone };
  });
  return {
    kind: 'budget',
    shares: shares.filter(({ name, share }) => share > 0 || (name !== 'SBR' && name !== 'fill')),
  };
}
