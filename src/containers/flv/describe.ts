import { spells } from '../../bits/bytes.js';
import type { RandomAccess } from '../../items/source.js';
import { clamp, clock } from '../../text/numbers.js';
import { recordAround, recordsIn, withMediaFolded } from '../outline/chain.js';
import { bytesPart, FieldList, fieldsIn, nameIn } from '../outline/fields.js';
import type { ByteSpan, Describe, Part } from '../outline/part.js';
import { blameOn, bulk, partGroup, payloadParts, unlessEmpty, unreadable } from '../outline/part.js';
import { type AudioData, audioData, EX_HEADER, PACKET_TYPE } from './audio-data.js';
import { metadataNumber, metadataText } from './script-data.js';
import { FLV_SYNTAX, SIGNATURE, TAG_HEADER_BYTES, TAG_SIZE_BYTES, TAG_TYPE, tagHeader } from './tag.js';

// An FLV file describes itself by its header and its tags. Around a frame lies one tag.

const FILE_HEADER = {
  Signature: { bytes: 3 },
  Version: 8,
  Reserved: 5,
  TypeFlagsAudio: 1,
  MoreReserved: 1,
  TypeFlagsVideo: 1,
  DataOffset: 32,
};
const TAG_HEADER = {
  Reserved: 2,
  Filter: [1, { 1: 'encrypted' }],
  TagType: [5, nameIn(TAG_TYPE)],
  DataSize: 24,
  Timestamp: [24, (milliseconds: number) => clock(milliseconds / 1000)],
  TimestampExtended: 8,
  StreamID: 24,
} as const;
/** This many bytes of a tag show its codec and the type of its packet. */
const TAG_HEAD_BYTES = 512;
const SCRIPT_BYTES = 64 * 1024;
const SCRIPT_TEXTS = ['title', 'artist', 'album', 'encoder'];

export const describe: Describe = (file) => ({
  outline: () => withMediaFolded('tags', file.size, (start) => tagsFrom(file, start)),
  around(offset, audio) {
    const tag = recordAround(file, FLV_SYNTAX, offset);
    return tag ? [recordPart(file, tag, audio)] : [];
  },
  blame: ({ code }) =>
    code === 'container-quirk' ? blameOn(tagsFrom(file, 0).next().value, 'TypeFlagsAudio') : undefined,
});

function* tagsFrom(file: RandomAccess, start: number): Generator<Part, undefined> {
  for (const record of recordsIn(file, FLV_SYNTAX, { start, end: file.size }))
    yield record.isJunk ? unreadable(record, 'tag') : recordPart(file, record);
}

function recordPart(file: RandomAccess, record: ByteSpan, audio: readonly ByteSpan[] = []): Part {
  const { start } = record;
  const end = record.end - TAG_SIZE_BYTES;
  const head = file.read(start, Math.min(end - start, TAG_HEAD_BYTES));
  const withSize = (parts: Part[]): Part[] => [
    ...parts,
    ...fieldsIn(file, { start: end, end: record.end }, { PreviousTagSize: 32 }),
  ];
  if (spells(head, 0, SIGNATURE))
    return partGroup('header', record, () => withSize(fieldsIn(file, { start, end }, FILE_HEADER)));
  const { type, timestamp } = tagHeader(head);
  const data = { start: start + TAG_HEADER_BYTES, end };
  const [sound] = type === TAG_TYPE.audio ? audioData(head, end - start) : [];
  const content = (): Part[] => {
    if (sound) return audioParts(file, data, { ...sound, from: start + sound.from }, audio);
    return type === TAG_TYPE.video ? unlessEmpty('video', data) : unlessEmpty('data', data, scriptWords(file, data));
  };
  const kind = nameIn(TAG_TYPE)(type);
  const part = partGroup(
    'tag',
    record,
    () => withSize([...fieldsIn(file, record, TAG_HEADER), ...content()]),
    `${kind} at ${clock(Math.max(0, timestamp))}`,
  );
  return sound?.packetType === PACKET_TYPE.frame ? bulk(part) : part;
}

function audioParts(
  file: RandomAccess,
  data: ByteSpan,
  { codec, packetType, from }: AudioData,
  audio: readonly ByteSpan[],
): Part[] {
  const fields = new FieldList(file, { start: data.start, end: from }).add({ SoundFormat: [4, () => codec] });
  const packetWords = [8, { 0: 'the config', 1: 'a frame' }] as const;
  fields.add(
    fields.get('SoundFormat') === EX_HEADER
      ? { AudioPacketType: [4, nameIn(PACKET_TYPE)] }
      : { SoundRate: 2, SoundSize: 1, SoundType: 1, AACPacketType: packetWords },
  );
  const payload = { start: from, end: data.end };
  return [
    ...fields.withRest('other_fields'),
    ...(packetType === PACKET_TYPE.sequenceHeader
      ? bytesPart(file, 'config', payload)
      : payloadParts('data', payload, audio)),
  ];
}

function scriptWords(file: RandomAccess, { start, end }: ByteSpan): string {
  const script = file.read(start, clamp(end - start, 0, SCRIPT_BYTES));
  const duration = metadataNumber(script, 'duration');
  const texts = SCRIPT_TEXTS.flatMap((name) => {
    const text = metadataText(script, name)?.slice(0, TAG_HEAD_BYTES);
    return text ? `${name} "${text}"` : [];
  });
  return [...(duration ? [`duration ${clock(duration)}`] : []), ...texts].join(', ');
}
