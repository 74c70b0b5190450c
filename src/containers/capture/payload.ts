// Each layer of a capture cuts its payload out of the layer below, or joins it from several. The bytes keep their offsets.

import { concat, copyOf } from '../../bits/bytes.js';
import type { ByteWindow } from '../../items/byte-window.js';
import { type Extent, offsetOfByte } from '../../items/positions.js';

export interface Payload {
  bytes: Uint8Array;
  /** The first byte lies at this offset of the capture, and the extents say where the others go on. */
  offset: number;
  extents?: Extent[] | undefined;
  /** This many more bytes were sent, and cut off by the snapshot length. */
  snapped: number;
}

/** Returns how many bytes the payload had when it was sent. */
export function sentLength({ bytes, snapped }: Payload): number {
  return bytes.length + snapped;
}

export function partOf(payload: Payload, from: number, to = sentLength(payload)): Payload {
  const bytes = payload.bytes.subarray(from, Math.max(from, to));
  const extents = payload.extents
    ?.filter(({ position }) => position > from && position < to)
    .map(({ position, offset }) => ({ position: position - from, offset }));
  return { bytes, offset: offsetOfByte(payload, from), extents, snapped: Math.max(0, to - from - bytes.length) };
}

/** Joins payloads. Whatever follows a snapped one counts as snapped too. */
export function joinPayloads(parts: readonly Payload[]): Payload {
  const [first] = parts;
  if (first && parts.length === 1) return first;
  const pieces: Uint8Array[] = [];
  const extents: Extent[] = [];
  let [length, snapped] = [0, 0];
  for (const part of parts) {
    if (snapped > 0) {
      snapped += sentLength(part);
      continue;
    }
    if (length > 0) extents.push({ position: length, offset: part.offset });
    for (const { position, offset } of part.extents ?? []) extents.push({ position: length + position, offset });
    pieces.push(part.bytes);
    [length, snapped] = [length + part.bytes.length, part.snapped];
  }
  return { bytes: concat(pieces), offset: first?.offset ?? 0, extents, snapped };
}

/** Returns a copy to keep, since a view would keep all of the capture around it in memory. */
export function detached(payload: Payload): Payload {
  return { ...payload, bytes: copyOf(payload.bytes) };
}

export function writePayload(output: ByteWindow, { bytes, offset, extents = [] }: Payload): void {
  output.write(bytes.subarray(0, extents[0]?.position), offset);
  for (const [at, extent] of extents.entries())
    output.write(bytes.subarray(extent.position, extents[at + 1]?.position), extent.offset);
}

/** Consumes the next `length` bytes of a window. */
export function takePayload(input: ByteWindow, length: number): Payload {
  const payload = { bytes: input.peek(length), offset: input.offset, extents: input.extents(length), snapped: 0 };
  input.advance(length);
  return payload;
}
