// This file locates one flipped bit. Most flips derail the parser, which defeats a syndrome look-up, so each flip is
// tried in turn.
import { pathToBit } from '../../bits/field-tree.js';
import { ELEMENT_WINDOW, SECOND_CHANNEL_WINDOW } from '../../framings/adts/crc.js';
import { CRC_BYTES } from '../../framings/adts/header.js';
import { withFlip } from '../../framings/adts/mend.js';
import { type FrameContent, hasProblem, walksCleanly } from '../../items/item.js';
import { outlineOf } from '../../read/syntax.js';
import { followsElements } from './coverage.js';
import type { Hypothesis, Neighbours } from './hypotheses.js';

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
  const isStandard = writer?.keys.cause !== 'model' || followsElements(writer.keys.coverage);
  let found: number | undefined;
  for (const bit of isStandard ? plausibleBits(frame) : range(0, 8 * frame.bytes.length)) {
    const mended = withFlip(frame, bit);
    budget.bytes -= (mended.blocks?.at(-1)?.end ?? 0) >>> 3;
    if (mended.crcChecks.length === 0 || !walksCleanly(mended) || hasProblem(mended, 'wrong-frame-length')) continue;
    const matches = writer ? writer.fits(mended, neighbours) : mended.crcStatus === 'ok';
    if (!matches || (isStandard && !covers(mended, bit))) continue;
    if (found !== undefined) return undefined;
    found = bit;
  }
  return found;
}

function covers({ crcChecks }: FrameContent, wanted: number): boolean {
  const holds = (bit: number, bits: number): boolean => wanted >= bit && wanted < bit + bits;
  return crcChecks.some(
    (check) => holds(check.bit, 8 * CRC_BYTES) || check.regions.some(({ bit, bits }) => holds(bit, bits)),
  );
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
