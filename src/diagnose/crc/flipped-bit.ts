// Locates one flipped bit. Most flips derail the walk, so no syndrome look-up finds them: each flip is tried.
import { copyOf, flipBit } from '../../bits/bytes.js';
import { pathToBit } from '../../bits/field-tree.js';
import { ELEMENT_WINDOW, SECOND_CHANNEL_WINDOW } from '../../stream/adts/crc.js';
import { type AdtsFrame, parseAdtsFrame } from '../../stream/adts/frame.js';
import { CRC_BYTES } from '../../stream/adts/header.js';
import { hasProblem, walksSoundly } from '../../stream/items.js';
import { syntaxOf } from '../../stream/syntax.js';
import type { Hypothesis, Neighbours } from './hypotheses.js';

/** Bytes that the search may still walk. */
export interface Budget {
  bytes: number;
}

/** The frame with one bit flipped. Its header then stands by itself. */
export function withFlip({ bytes, context }: AdtsFrame, bit: number): AdtsFrame {
  const mended = copyOf(bytes);
  flipBit(mended, bit);
  const { streamSignature, ...own } = context;
  return parseAdtsFrame(mended, streamSignature === undefined ? context : own);
}

export function fieldAt(frame: AdtsFrame, bit: number): string {
  return pathToBit(syntaxOf(withFlip(frame, bit)), bit).at(-1)?.name ?? '';
}

/**
 * The only bit whose flip makes the frame parse to its end and match its CRC, among those that the CRC then covers.
 * `writer` is how the stream's CRCs were made, if not by the standard.
 */
export function locateBit(
  frame: AdtsFrame,
  neighbours: Neighbours,
  writer: Hypothesis | undefined,
  budget: Budget,
): number | undefined {
  const isStandard = writer?.keys.cause !== 'model' || writer.keys.coverage === 'standard';
  let found: number | undefined;
  for (const bit of isStandard ? plausibleBits(frame) : range(0, 8 * frame.bytes.length)) {
    const mended = withFlip(frame, bit);
    budget.bytes -= (mended.blocks?.at(-1)?.end ?? 0) >>> 3;
    if (mended.crcChecks.length === 0 || !walksSoundly(mended) || hasProblem(mended, 'wrong-frame-length')) continue;
    const matches = writer ? writer.fits(mended, neighbours) : mended.crcStatus === 'ok';
    if (!matches || (isStandard && !covers(mended, bit))) continue;
    if (found !== undefined) return undefined;
    found = bit;
  }
  return found;
}

function covers({ crcChecks }: AdtsFrame, wanted: number): boolean {
  const holds = (bit: number, bits: number): boolean => wanted >= bit && wanted < bit + bits;
  return crcChecks.some(
    (check) => holds(check.bit, 8 * CRC_BYTES) || check.regions.some(({ bit, bits }) => holds(bit, bits)),
  );
}

/** Up to the flipped bit the walk is right, so the window that holds the bit starts where the damaged walk says. */
function plausibleBits({ bytes, blocks = [], crcChecks }: AdtsFrame): Set<number> {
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
