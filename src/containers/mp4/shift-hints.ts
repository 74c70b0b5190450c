// These are the shifts that the boxes of a file suggest, each from one way in which an index goes stale.

import { bigEndian } from '../../bits/bytes.js';
import { BOX_HEADER_BYTES, boxAt, boxesIn } from './boxes.js';
import type { Layout } from './layout.js';
import type { SampleRun } from './samples.js';

export interface ShiftHints {
  likely: number[];

  /** Under this shift the samples fill the media exactly. It is all that there is to go by if they cannot be walked. */
  exact?: number | undefined;
}

/** In a table of chunk offsets, the version, the flags and the count take this many bytes before the first entry. */
const FIRST_ENTRY_AT = 8;

/** `lastRun` is the audio's last chunk. */
export function indexHints(layout: Layout, lastRun: SampleRun | undefined): ShiftHints {
  const { media, origin, file } = layout;
  const [first, last, start] = [media[0], media.at(-1), firstChunkOffset(layout)];
  // Whoever put bytes in front of the file may have counted them in the offsets.
  if (!first || !last || !lastRun || start === undefined) return { likely: [0, -origin] };
  let end = lastRun.offset;
  for (let sample = 0; sample < lastRun.count && end <= 2 * file.size; sample++) end += lastRun.sizeOf(sample);
  const [toStart, toEnd] = [first.body - start, last.dataEnd - end];
  // A media box that has gained or lost bytes since its size was written has moved its later samples by as many.
  const growth = last.dataEnd - last.end;

  return {
    likely: [...new Set([0, toStart, toEnd, growth, toStart + growth, -origin])],

    exact: toStart === toEnd ? toStart : undefined,
  };
}

/** A fragment that counts from the start of the file may have moved, and a box may have come before its media. */
export function fragmentHints({ file }: Layout, { moof, base }: NonNullable<SampleRun['fragment']>): ShiftHints {
  const mdat = boxAt(file, { body: moof.end, end: file.size }, 'mdat');
  const [moved, inserted] = [moof.start - base, mdat ? mdat.body - BOX_HEADER_BYTES - moof.end : 0];
  return { likely: [...new Set([0, moved, inserted, moved + inserted])] };
}

/** Returns the lowest offset that any track gives for its first chunk. */
function firstChunkOffset({ file, moov }: Layout): number | undefined {
  let lowest: number | undefined;
  for (const trak of moov ? boxesIn(file, moov) : []) {
    const table = boxAt(file, trak, 'mdia/minf/stbl');
    const offsets = boxAt(file, table, 'co64') ?? boxAt(file, table, 'stco');
    const width = offsets?.type === 'co64' ? 8 : 4;
    if (!offsets || offsets.body + FIRST_ENTRY_AT + width > offsets.end) continue;
    const offset = bigEndian(file.read(offsets.body + FIRST_ENTRY_AT, width), 0, width);
    lowest = Math.min(lowest ?? offset, offset);
  }
  return lowest;
}
