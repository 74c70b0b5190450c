// This file copies the SBR headers of one frame into another, so that a decoder has the treble from there on.

import type { Block } from '../aac/block.js';
import { EXTENSION_TYPE_BITS, sealSbrPayload, writeFillElement } from '../aac/sbr/write.js';
import { EXT_SBR_DATA } from '../aac/syntax/fill-element.js';
import { BitWriter } from '../bits/bit-writer.js';
import { fieldValues, nodesNamed, type SyntaxNode } from '../bits/field-tree.js';
import type { FrameContent } from '../items/item.js';
import { syntaxOf } from '../read/syntax.js';

/** A fill element's `count` and `esc_count` can name this many bytes. */
const MAX_FILL_BYTES = 269;

const endOf = ({ bit, bits }: SyntaxNode): number => bit + bits;

/**
 * Returns the frame's block with the headers of `donor`, under which the frame must have been read. The result is
 * undefined if no decoder could start on this frame even so.
 */
export function withSbrHeaders(
  frame: FrameContent,
  donor: Pick<FrameContent, 'bytes' | 'context'>,
): Uint8Array | undefined {
  const [block] = frame.blocks ?? [];
  const isIntact = block?.sbr?.every(({ header }) => header);
  if (!block || !isIntact) return undefined;
  const headers = nodesNamed(syntaxOf(donor), 'sbr_header');
  const fills = nodesNamed(syntaxOf(frame), 'fill_element').filter((fill) => nodesNamed([fill], 'sbr_dtdf').length);
  if (fills.length !== headers.length || !fills.every(standsAlone)) return undefined;

  // Each element grows by whole bytes, so whatever is aligned in the block stays so.
  const writer = new BitWriter();
  let copied = block.start;
  for (const [at, header] of headers.entries()) {
    const fill = fills[at] as SyntaxNode;
    const payload = payloadWith(new BitWriter().copy(donor.bytes, header.bit, header.bits), frame.bytes, fill);
    if (!payload || payload.length > MAX_FILL_BYTES) return undefined;
    writeFillElement(writer.copy(frame.bytes, copied, fill.bit - copied), payload);
    copied = endOf(fill);
  }
  return writer.copy(frame.bytes, copied, block.end - copied).finish();
}

/**
 * Returns a block that has no SBR data with an empty payload after each channel element. Decoders choose their output rate
 * by the first frame, and without this they would leave out the treble of the whole stream.
 */
export function withEmptySbr(bytes: Uint8Array, { start, elements }: Block): Uint8Array {
  const writer = new BitWriter();
  let copied = start;
  for (const { name, end } of elements) {
    writer.copy(bytes, copied, end - copied);
    copied = end;
    if (name === 'SCE' || name === 'CPE')
      writeFillElement(writer, new BitWriter().write(EXT_SBR_DATA, EXTENSION_TYPE_BITS).finish());
  }
  return writer.finish();
}

/** Values that are coded as changes from the frame before, or under an earlier PS header, would decode as noise. */
function standsAlone(fill: SyntaxNode): boolean {
  const startsAfresh = nodesNamed([fill], 'sbr_dtdf').every((directions) => {
    const { bsDfEnv, bsDfNoise } = fieldValues([directions]);
    return !bsDfEnv && !bsDfNoise;
  });
  return startsAfresh && fieldValues([fill]).enablePsHeader !== 0;
}

/** Returns the payloads of `fill` with the header in them, or undefined if they have one already. */
function payloadWith(header: BitWriter, bytes: Uint8Array, fill: SyntaxNode): Uint8Array | undefined {
  const field = (name: string): SyntaxNode | undefined => nodesNamed([fill], name)[0];
  const [type, flag] = [field('extension_type'), field('bs_header_flag')];
  if (!type || flag?.value !== 0) return undefined;
  const dataEnd = field('bs_fill_bits')?.bit ?? endOf(fill);
  const payload = new BitWriter()
    .copy(bytes, type.bit, flag.bit - type.bit)
    .write(1, 1)
    .copy(header.finish(), 0, header.position)
    .copy(bytes, endOf(flag), dataEnd - endOf(flag))
    .finish();
  // Other payloads, each of whole bytes, may come before the SBR data.
  const crc = field('bs_sbr_crc_bits');
  if (crc) sealSbrPayload(payload.subarray((crc.bit - type.bit) >>> 3));
  return payload;
}
