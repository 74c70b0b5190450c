// This file locates one flipped bit. Most flips derail the parser, which defeats a syndrome look-up, so each flip is
// tried in turn.
import { pathToBit } from '../../bits/field-tree.js';
import { ELEMENT_WINDOW, SECOND_CHANNEL_WINDOW } from '../../framings/adts/crc.js';
import { CRC_BYTES } from '../../framings/adts/header.js';
import { withFlip } from '../../framings/adts/mend.js';
import { type FrameContent, hasProblem, walksCleanly } from '../../items/item.js';
import { outlineOf } from '../../read/syntax.js';
import { followsElements } from './coverage.js';
import type { Hypothesis } from './hypotheses.js';
import { regionsUnder } from './recipes/hypothesis.js';
import { procedureOf, type Recipe, STANDARD } from './recipes/recipe.js';
import type { Neighbours } from './suspect.js';

/** The budget is the number of bytes that the search may still parse. */
export interface Budget {
  bytes: number;
}

export function fieldAt(frame: FrameContent, bit: number): string {
  return pathToBit(outlineOf(withFlip(frame, bit)), bit).at(-1)?.name ?? '';
}

/**
 * Returns the one covered bit whose flip makes the frame parse and match its CRC, or undefined if none or several do.
 * `writer` is how the stream's CRCs were made, if not by the standard.
 */
export function locateBit(
  frame: FrameContent,
  neighbours: Neighbours,
  writer: Hypothesis | undefined,
  budget: Budget,
): number | undefined {
  // Among thousands of flips, some would match a CRC that accepts many values.
  if (writer?.valuesPerFrame) return undefined;
  const recipe = writer?.recipe ?? STANDARD;
  const isStandard = recipe.departures.length === 0 && followsElements(recipe.coverage ?? 'standard');
  // A register that was carried over from a damaged CRC looks like a flip in the first bits that go into it.
  const first = procedureOf(recipe).register === 'stream' ? 8 * CRC_BYTES : 0;
  let found: number | undefined;
  for (const bit of isStandard ? plausibleBits(frame) : range(first, 8 * frame.bytes.length)) {
    const mended = withFlip(frame, bit);
    budget.bytes -= (mended.blocks?.at(-1)?.end ?? 0) >>> 3;
    if (mended.crcChecks.length === 0 || !walksCleanly(mended) || hasProblem(mended, 'wrong-frame-length')) continue;
    const matches = writer ? writer.fits(mended, neighbours) : mended.crcStatus === 'ok';
    if (!matches || !covers(mended, recipe, bit)) continue;
    if (found !== undefined) return undefined;
    found = bit;
  }
  return found;
}

function covers(frame: FrameContent, recipe: Recipe, wanted: number): boolean {
  const stored = frame.crcChecks.map(({ bit }) => ({ bit, bits: 8 * CRC_BYTES }));
  return [...stored, ...regionsUnder(recipe, frame)].some(({ bit, bits }) => wanted >= bit && wanted < bit + bits);
}

/** Up to the flipped bit the walk is right, so the window that holds the bit starts where the damaged walk says. */
function plausibleBits({ bytes, blocks = [], crcChecks }: FrameContent): Set<number> {
  const end = blocks.at(-1)?.fault?.reached ?? 8 * bytes.length;
  const window = (start: number, bits: number): number[] => range(start, Math.min(start + bits, end));
  const elements = blocks.flatMap((block) => block.elements);
  return new Set([
    ...window(0, crcChecks[0]?.bit ?? 0),
    ...crcChecks.flatMap(({ bit }) => window(bit, 8 * CRC_BYTES)),
    ...elements.flatMap(({ name, start, end, secondChannel }) => {
      if (name === 'FIL' || name === 'END') return [];
      const own = window(start, name === 'DSE' || name === 'PCE' ? end - start : ELEMENT_WINDOW);
      return secondChannel ? [...own, ...window(secondChannel, SECOND_CHANNEL_WINDOW)] : own;
    }),
  ]);
}

function range(from: number, to: number): number[] {
  return Array.from({ length: Math.max(0, to - from) }, (_, index) => from + index);
}
