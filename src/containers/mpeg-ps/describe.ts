import type { RandomAccess } from '../../items/source.js';
import { pesHeader, streamWords } from '../mpeg-ts/describe/pes-header.js';
import { recordAround, recordsIn, withMediaFolded } from '../outline/chain.js';
import { FieldList, inHex } from '../outline/fields.js';
import { bulk, type Describe, type Part, partGroup, payloadParts, unlessEmpty, unreadable } from '../outline/part.js';
import { PACKET_HEADER_BYTES, PS_SYNTAX, pesPayload, STREAM_ID, streamIdAt } from './syntax.js';

// A program stream describes itself by its units. Around a frame lie the PES packets that carry it.

/** The rest of a frame is sought within this many bytes. */
const REACH = 4 * 1024 * 1024;
const UNIT_NAMES: Readonly<Record<number, string>> = {
  0: 'filler',
  [STREAM_ID.end]: 'program_end_code',
  [STREAM_ID.pack]: 'pack_header',
  [STREAM_ID.pack + 1]: 'system_header',
  [STREAM_ID.map]: 'program_stream_map',
  [STREAM_ID.private + 1]: 'padding_packet',
};
/** This many bytes hold the longest header of a PES packet. */
const PES_HEAD_BYTES = 264;

export const describe: Describe = (file) => ({
  outline: () => withMediaFolded('units', file.size, (start) => unitsFrom(file, start)),
  around(offset, length) {
    const first = recordAround(file, PS_SYNTAX, offset);
    if (!first) return [];
    const parts: Part[] = [];
    let left = length;
    for (const unit of recordsIn(file, PS_SYNTAX, { start: first.start, end: first.start + REACH })) {
      if (idOf(file, unit) !== idOf(file, first)) continue;
      const start = Math.max(offset, payloadOf(file, unit).start);
      const end = Math.min(start + left, unit.end);
      parts.push(unitPart(file, unit, { start, end }));
      left -= end - start;
      if (left <= 0) break;
    }
    return parts;
  },
});

function* unitsFrom(file: RandomAccess, start: number): Generator<Part> {
  for (const unit of recordsIn(file, PS_SYNTAX, { start, end: file.size }))
    yield unit.isJunk ? unreadable(unit, 'unit') : unitPart(file, unit);
}

function idOf(file: RandomAccess, { start }: ByteSpan): number {
  return streamIdAt(file.read(start, PACKET_HEADER_BYTES), 0);
}

function payloadOf(file: RandomAccess, { start, end }: ByteSpan): ByteSpan {
  return { start: Math.min(end, start + pesPayload(file.read(start, PES_HEAD_BYTES)).from), end };
}

function unitPart(file: RandomAccess, unit: ByteSpan, item?: ByteSpan): Part {
  const id = idOf(file, unit);
  const words = streamWords(id);
  if (!words) {
    const fields = new FieldList(file, unit)
      .add(id ? { start_code: [32, inHex] } : {})
      .add(id > STREAM_ID.pack ? { length: 16 } : {});
    return partGroup(UNIT_NAMES[id] ?? 'packet', unit, () => [...fields.parts, ...unlessEmpty('content', fields.rest)]);
  }
  const parts = (): Part[] => {
    const payload = payloadOf(file, unit);
    const header = pesHeader(file, { start: unit.start, end: payload.start });
    return [header, ...payloadParts(words === 'video' ? words : 'payload', payload, item)];
  };
  return bulk(partGroup('PES_packet', unit, parts, `stream ${inHex(id)}, ${words}`));
}
