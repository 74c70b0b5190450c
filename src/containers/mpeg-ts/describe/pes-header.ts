import { byteAt } from '../../../bits/bytes.js';
import type { RandomAccess } from '../../../items/source.js';
import { clock } from '../../../text/numbers.js';
import { FieldList } from '../../outline/fields.js';
import { type ByteSpan, bulk, opaque, type Part, partGroup, unlessEmpty } from '../../outline/part.js';
import { PTS_BYTES, PTS_TICKS_PER_SECOND, ptsAt } from '../pes.js';

// The header of a PES packet is the same in a transport stream and in a program stream.

export function streamWords(id: number): string | undefined {
  if (id >> 4 === 0xe) return 'video';
  return id >> 5 === 0b110 ? 'audio' : id === 0xbd ? 'private data' : undefined;
}

const START = {
  packet_start_code_prefix: 24,
  stream_id: [8, streamWords],
  PES_packet_length: [16, { 0: 'unbounded' }],
} as const;
const OPTIONAL_HEADER = {
  marker_bits: 2,
  PES_scrambling_control: 2,
  PES_priority: 1,
  data_alignment_indicator: 1,
  copyright: 1,
  original_or_copy: 1,
  PTS_DTS_flags: [2, { 0: 'no timestamp', 2: 'PTS', 3: 'PTS and DTS' }],
  other_flags: 6,
  PES_header_data_length: 8,
} as const;

/** The header of MPEG-1 has only its start in common with that of MPEG-2. */
export function pesHeader(file: RandomAccess, header: ByteSpan): Part {
  const isMpeg2 = byteAt(file.read(header.start + 6, 1), 0) >> 6 === 0b10;
  const fields = new FieldList(file, header).add(START).add(isMpeg2 ? OPTIONAL_HEADER : {});
  const stamps: Part[] = [];
  let { start } = fields.rest;
  for (const name of ['PTS', 'DTS'].slice(0, Math.max(0, fields.get('PTS_DTS_flags') - 1))) {
    if (start + PTS_BYTES > header.end) break;
    const seconds = ptsAt(file.read(start, PTS_BYTES), 0);
    stamps.push({
      ...opaque(name, { start, end: start + PTS_BYTES }, clock(seconds)),
      value: Math.round(seconds * PTS_TICKS_PER_SECOND),
    });
    start += PTS_BYTES;
  }
  const parts = [...fields.parts, ...stamps, ...unlessEmpty('other_fields', { start, end: header.end })];
  return bulk(partGroup('PES_header', header, () => parts, stamps[0] && `PTS ${stamps[0].meaning}`));
}
