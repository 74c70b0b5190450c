import type { RandomAccess } from '../../items/source.js';
import { pesHeader, streamWords } from '../mpeg-ts/describe/pes-header.js';
import { recordAround, recordsIn, withMediaFolded } from '../outline/chain.js';
import { FieldList, inHex } from '../outline/fields.js';
import { type ByteSpan, bulk, type Describe, type Part, partGroup, payloadParts, unreadable } from '../outline/part.js';
import { PS_SYNTAX, pesPayload, STREAM_ID, streamIdAt } from './syntax.js';

// A program stream describes itself by its units. Around a frame lie the PES packets that carry it.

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
  around(offset, audio) {
    const unit = recordAround(file, PS_SYNTAX, offset);
    return unit ? [unitPart(file, unit, audio)] : [];
  },
});

function* unitsFrom(file: RandomAccess, start: number): Generator<Part> {
  for (const unit of recordsIn(file, PS_SYNTAX, { start, end: file.size }))
    yield unit.isJunk ? unreadable(unit, 'unit') : unitPart(file, unit);
}

function unitPart(file: RandomAccess, unit: ByteSpan, audio: readonly ByteSpan[] = []): Part {
  const head = file.read(unit.start, PES_HEAD_BYTES);
  const id = streamIdAt(head, 0);
  const words = streamWords(id);
  if (!words) {
    const fields = new FieldList(file, unit)
      .add(id ? { start_code: [32, inHex] } : {})
      .add(id > STREAM_ID.pack ? { length: 16 } : {});
    return partGroup(UNIT_NAMES[id] ?? 'packet', unit, () => fields.withRest('content'));
  }
  const parts = (): Part[] => {
    const payload = { start: Math.min(unit.end, unit.start + pesPayload(head).from), end: unit.end };
    const header = pesHeader(file, { start: unit.start, end: payload.start });
    return [header, ...payloadParts(words === 'video' ? words : 'payload', payload, audio)];
  };
  return bulk(partGroup('PES_packet', unit, parts, `stream ${inHex(id)}, ${words}`));
}
