// An AudioMuxElement gives its own length, so a frame whose payload walks can do without its three bytes of header.

import { BitWriter } from '../../bits/bit-writer.js';
import { mayBeIntact } from '../../items/item.js';
import type { Mending } from '../mending.js';
import {
  isLoasSync,
  LOAS_HEADER_BYTES,
  LOAS_SYNC,
  type LoasContext,
  type LoasFrame,
  loasLengthAt,
  MAX_LOAS_BYTES,
  parseLoasFrame,
} from './frame.js';

/** Returns a copy of one frame's bytes, with the syncword and the length that they should have. */
function withTrueHeader(bytes: Uint8Array): Uint8Array {
  const element = bytes.subarray(LOAS_HEADER_BYTES);
  return new BitWriter().write(LOAS_SYNC, 11).write(element.length, 13).copy(element).finish();
}

/** Returns the frame that the bytes start with, as it would be with a true header, if only its header is wrong. */
export function frameBehindWrongHeader(bytes: Uint8Array, context: LoasContext): LoasFrame | undefined {
  const { units, mux, blocks } = parseLoasFrame(bytes.subarray(0, MAX_LOAS_BYTES), context);
  const last = units?.at(-1);
  if (!last || !mux || !blocks) return undefined;
  const length = Math.ceil((last.bit + last.bits + mux.otherDataBits) / 8);
  const hasWrongLength = length !== loasLengthAt(bytes, 0);
  const isFramed = hasWrongLength ? length === bytes.length || isLoasSync(bytes, length) : !isLoasSync(bytes, 0);
  if (!isFramed || length > bytes.length) return undefined;
  const frame = parseLoasFrame(withTrueHeader(bytes.subarray(0, length)), context);
  return mayBeIntact(frame) ? frame : undefined;
}

/** The framer hands on a frame with a wrong header only if all else in it is intact. */
export function mendLoas({ bytes, context, config, problems }: LoasFrame): Mending | undefined {
  if (isLoasSync(bytes, 0) && loasLengthAt(bytes, 0) === bytes.length) return undefined;
  const faults = problems.filter(({ code }) => code === 'damaged-frame' || code === 'wrong-frame-length');
  return {
    fixes: faults.map(({ code }) => ({ code, action: 'header-mended' })),
    build: () => [{ ...parseLoasFrame(withTrueHeader(bytes), context), config }],
  };
}
