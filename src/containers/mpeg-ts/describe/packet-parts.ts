import type { RandomAccess } from '../../../items/source.js';
import { clock } from '../../../text/numbers.js';
import { FieldList, fieldsIn, inHex } from '../../outline/fields.js';
import { type ByteSpan, type Part, partGroup, unlessEmpty } from '../../outline/part.js';
import { PACKET_BYTES, type PacketHeader, packetAt, pidAt, SYNC_BYTE } from '../packet.js';
import { PesReader, PTS_TICKS_PER_SECOND } from '../pes.js';
import { streamTypeWords } from '../probe.js';
import { sectionLength } from '../tables.js';
import { pesHeader } from './pes-header.js';

// This file turns one transport packet into parts, under the names of ISO/IEC 13818-1.

const HEADER = {
  sync_byte: [8, inHex],
  transport_error_indicator: 1,
  payload_unit_start_indicator: 1,
  transport_priority: 1,
  PID: [13, inHex],
  transport_scrambling_control: [2, { 0: 'clear' }],
  adaptation_field_control: [2, { 1: 'payload', 2: 'no payload', 3: 'both' }],
  continuity_counter: 4,
} as const;
const ADAPTATION = {
  adaptation_field_length: 8,
  discontinuity_indicator: 1,
  random_access_indicator: 1,
  priority_indicator: 1,
  PCR_flag: 1,
  other_flags: 4,
};
const CLOCK = {
  PCR_base: [33, (ticks: number) => clock(ticks / PTS_TICKS_PER_SECOND)],
  reserved: 6,
  PCR_extension: 9,
} as const;
const SECTION_HEADER = {
  table_id: [8, { 0: 'PAT', 2: 'PMT' }],
  section_flags: 4,
  section_length: 12,
  table_id_extension: 16,
  reserved: 2,
  version_number: 5,
  current_next_indicator: 1,
  section_number: 8,
  last_section_number: 8,
} as const;
const PROGRAM = { program_number: 16, reserved: 3, program_map_PID: [13, inHex] } as const;
const PROGRAM_MAP = { reserved: 3, PCR_PID: [13, inHex], more_reserved: 4, program_info_length: 12 } as const;
const STREAM = {
  stream_type: [8, streamTypeWords],
  reserved: 3,
  elementary_PID: [13, inHex],
  more_reserved: 4,
  ES_info_length: 12,
} as const;
const CRC_BYTES = 4;

/** This is a packet as the demuxer reads it. */
export interface PlacedPacket extends ByteSpan, PacketHeader {
  pid: number;
  /** This is the payload, after the header of a PES packet if one starts here. */
  data: ByteSpan;
}

export function placedPacket(file: RandomAccess, start: number): PlacedPacket | undefined {
  const bytes = file.read(start, PACKET_BYTES);
  if (bytes[0] !== SYNC_BYTE) return undefined;
  const header = packetAt(bytes, 0);
  let from = header.hasPayload ? Math.min(header.payloadAt, PACKET_BYTES) : PACKET_BYTES;
  if (header.startsUnit && !header.isScrambled) {
    const pes = new PesReader();
    pes.add(bytes, from, bytes.length, true);
    if (pes.streamId) from = pes.from;
  }
  const end = start + PACKET_BYTES;
  return { ...header, start, end, pid: pidAt(bytes, 0), data: { start: start + from, end } };
}

/** `payload` gives the parts of what follows the headers. */
export function packetPart(
  file: RandomAccess,
  packet: PlacedPacket,
  carries: string | undefined,
  payload: () => Part[],
): Part {
  const parts = (): Part[] => {
    const header = new FieldList(file, packet).add(HEADER);
    const adaptation = { start: header.rest.start, end: Math.min(packet.start + packet.payloadAt, packet.end) };
    return [
      ...header.parts,
      ...(adaptation.end > adaptation.start
        ? [partGroup('adaptation_field', adaptation, () => adaptationParts(file, adaptation))]
        : []),
      ...pesHeaderIn(file, packet),
      ...payload(),
    ];
  };
  return partGroup(
    'transport_packet',
    packet,
    parts,
    `PID ${packet.pid}, ${carries ? `${carries}, ` : ''}counter ${packet.counter}`,
  );
}

export function pesHeaderIn(file: RandomAccess, { start, payloadAt, hasPayload, data }: PlacedPacket): Part[] {
  return hasPayload && data.start > start + payloadAt
    ? [pesHeader(file, { start: start + payloadAt, end: data.start })]
    : [];
}

function adaptationParts(file: RandomAccess, field: ByteSpan): Part[] {
  const fields = new FieldList(file, field).add(ADAPTATION);
  if (fields.get('PCR_flag')) fields.add(CLOCK);
  return fields.withRest(fields.get('other_flags') ? 'other_fields' : 'stuffing');
}

/** Shows the first section that starts in a packet, as far as the packet holds it. */
export function sectionParts(file: RandomAccess, { startsUnit, data }: PlacedPacket): Part[] {
  if (!startsUnit) return unlessEmpty('section_data', data);
  const pointer = new FieldList(file, data).add({ pointer_field: 8 });
  const start = pointer.rest.start + pointer.get('pointer_field');
  const claimedEnd = start + sectionLength(file.read(start, 3));
  const [end, listEnd] = [Math.min(claimedEnd, data.end), Math.min(claimedEnd - CRC_BYTES, data.end)];
  const fields = new FieldList(file, { start, end: listEnd }).add(SECTION_HEADER);
  const table = fields.parts[0]?.meaning;
  if (table === 'PMT') fields.add(PROGRAM_MAP);
  const list = { start: fields.rest.start + fields.get('program_info_length'), end: listEnd };
  return [
    ...pointer.parts,
    ...fields.parts,
    ...unlessEmpty('descriptors', { start: fields.rest.start, end: Math.min(list.start, listEnd) }),
    ...(table ? entriesIn(file, list, table === 'PMT') : unlessEmpty('section_data', list)),
    ...fieldsIn(file, { start: listEnd, end }, { CRC_32: [32, inHex] }),
    ...unlessEmpty('stuffing', { start: end, end: data.end }),
  ];
}

function* entriesIn(file: RandomAccess, list: ByteSpan, areStreams: boolean): Generator<Part> {
  for (let { start } = list; start < list.end; ) {
    const fields = new FieldList(file, { start, end: list.end }).add(areStreams ? STREAM : PROGRAM);
    const end = Math.min(list.end, fields.rest.start + fields.get('ES_info_length'));
    const parts = [...fields.parts, ...unlessEmpty('descriptors', { start: fields.rest.start, end })];
    const words = areStreams
      ? `PID ${fields.get('elementary_PID')}, ${streamTypeWords(fields.get('stream_type'))}`
      : undefined;
    yield partGroup(areStreams ? 'stream' : 'program', { start, end }, () => parts, words);
    start = end;
  }
}
