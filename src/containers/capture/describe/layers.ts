import { bigEndian, byteAt, littleEndian, spells } from '../../../bits/bytes.js';
import type { RandomAccess } from '../../../items/source.js';
import { count } from '../../../text/words.js';
import { packetPart, placedPacket } from '../../mpeg-ts/describe/packet-parts.js';
import { PACKET_BYTES } from '../../mpeg-ts/packet.js';
import { type FieldLayout, FieldList, inHex, nameIn } from '../../outline/fields.js';
import { type ByteSpan, bulk, type Part, partGroup, payloadParts } from '../../outline/part.js';
import { PROTOCOL, UDP_HEADER_BYTES } from '../dissector.js';
import type { CapturedPacket } from '../files/records.js';
import { ACL_HEADER_BYTES, ACL_READERS, continuesL2cap, L2CAP_HEADER_BYTES } from '../network/bluetooth.js';
import { type Datagram, datagramOf } from '../network/ip.js';
import { ipPacketOf, LINK_TYPE } from '../network/link.js';
import { routeOf } from '../network/route.js';
import { tcpSegmentOf } from '../network/tcp.js';
import { type Payload, partOf } from '../payload.js';
import { usualSectionOf } from '../rtp/mpeg4-generic.js';
import { hasRtpVersion, rtpPacketOf } from '../rtp/packet.js';
import { isTransportDatagram } from '../transport-datagrams.js';

// This file turns the layers of one captured packet into parts. The dissector's own readers say where each ends.

const ETHERNET = { destination: 48, source: 48, EtherType: [16, inHex] } as const;
const UDP = { source_port: 16, destination_port: 16, length: 16, checksum: [16, inHex] } as const;
const TCP = {
  source_port: 16,
  destination_port: 16,
  sequence_number: 32,
  acknowledgment_number: 32,
  data_offset: 4,
  flags: [12, inHex],
  window: 16,
  checksum: [16, inHex],
  urgent_pointer: 16,
} as const;
const RTP_HEADER = {
  version: 2,
  padding: 1,
  extension: 1,
  CSRC_count: 4,
  marker: 1,
  payload_type: 7,
  sequence_number: 16,
  timestamp: 32,
  SSRC: [32, inHex],
} as const;
const ACL = { handle_and_flags: [16, inHex], length: 16 } as const;
const L2CAP = { length: 16, channel: [16, inHex] } as const;
/** RTSP puts a dollar sign, a channel and a length before each packet that it carries. */
const INTERLEAVED = { mark: { bytes: 1 }, channel: 8, length: 16 };
const INTERLEAVED_BYTES = 4;

const spanOf = ({ offset, bytes }: Payload): ByteSpan => ({ start: offset, end: offset + bytes.length });

export class PacketLayers {
  readonly #file: RandomAccess;
  readonly #audio: readonly ByteSpan[];

  /** `audio` lists the bytes of the item that the packet is shown for. */
  constructor(file: RandomAccess, audio: readonly ByteSpan[]) {
    this.#file = file;
    this.#audio = audio;
  }

  of(packet: CapturedPacket): Part[] {
    const { data, linkType } = packet;
    const acl = ACL_READERS[linkType]?.(data, packet.flags ?? 0);
    if (acl) return this.#bluetooth(data, acl.data);
    const ip = ipPacketOf(packet);
    const datagram = ip && datagramOf(ip);
    if (!datagram) return this.#data(data);
    const { payload, source, destination } = datagram;
    const isEthernet = linkType === LINK_TYPE.ethernet;
    const isV4 = byteAt(ip.bytes, 0) >> 4 === 4;
    return [
      ...this.#header(isEthernet ? 'Ethernet' : 'link_header', data, ip, isEthernet ? ETHERNET : {}),
      ...this.#header(isV4 ? 'IPv4' : 'IPv6', ip, payload, ipLayout(datagram, isV4), `${source} to ${destination}`),
      ...this.#transport(datagram),
    ];
  }

  /** Only the first piece of an L2CAP packet has its headers. */
  #bluetooth(packet: Payload, acl: Payload): Part[] {
    const piece = partOf(acl, ACL_HEADER_BYTES);
    const headers = [
      ...this.#header('HCI', packet, acl, {}),
      ...this.#header('ACL', acl, piece, ACL, undefined, littleEndian),
    ];
    if (continuesL2cap(acl)) return [...headers, ...this.#data(piece)];
    const data = partOf(piece, L2CAP_HEADER_BYTES);
    return [
      ...headers,
      ...this.#header('L2CAP', piece, data, L2CAP, undefined, littleEndian),
      ...(this.#rtp(data) ?? this.#data(data)),
    ];
  }

  #transport(datagram: Datagram): Part[] {
    const { protocol, payload, fragment } = datagram;
    if (fragment?.at) return this.#data(payload);
    const { sourcePort, destinationPort } = routeOf(datagram, payload.bytes);
    const ports = `port ${sourcePort} to ${destinationPort}`;
    if (protocol === PROTOCOL.udp) {
      const data = partOf(payload, UDP_HEADER_BYTES);
      return [...this.#header('UDP', payload, data, UDP, ports), ...(this.#rtp(data) ?? this.#media(data))];
    }
    const data = protocol === PROTOCOL.tcp ? tcpSegmentOf(payload)?.data : undefined;
    return data ? [...this.#header('TCP', payload, data, TCP, ports), ...this.#interleaved(data)] : this.#data(payload);
  }

  /** Only the packets that follow one another from the start of a segment can be told without the segments before it. */
  #interleaved(segment: Payload): Part[] {
    const parts: Part[] = [];
    let rest = segment;
    while (spells(rest.bytes, 0, '$') && hasRtpVersion(rest.bytes, INTERLEAVED_BYTES)) {
      const end = INTERLEAVED_BYTES + bigEndian(rest.bytes, 2, 2);
      const packet = partOf(rest, INTERLEAVED_BYTES, end);
      parts.push(
        ...this.#header('RTSP_interleaved', rest, packet, INTERLEAVED),
        ...(this.#rtp(packet) ?? this.#data(packet)),
      );
      rest = partOf(rest, end);
    }
    return [...parts, ...this.#data(rest)];
  }

  #rtp(data: Payload): Part[] | undefined {
    const packet = rtpPacketOf(data, 0);
    if (!packet) return undefined;
    const { payload, sequence, payloadType } = packet;
    return [
      ...this.#header('RTP', data, payload, RTP_HEADER, `number ${sequence}, type ${payloadType}`),
      ...this.#media(payload),
    ];
  }

  #media(payload: Payload): Part[] {
    if (isTransportDatagram(payload)) return this.#transportPackets(spanOf(payload));
    const section = usualSectionOf(payload);
    if (!section) return this.#data(payload);
    const { header, sizes, data } = section;
    const headers = { start: payload.offset, end: data.offset };
    const fields = new FieldList(this.#file, headers).add({ 'AU-headers-length': [16, () => 'bits'] });
    for (const at of sizes.keys()) {
      const [name, bits] = at ? ['AU-Index-delta', header.indexDeltaLength] : ['AU-Index', header.indexLength];
      fields.add({ 'AU-size': header.sizeLength, ...(bits && { [name]: bits }) });
    }
    return [partGroup('AU_headers', headers, () => fields.parts, count(sizes.length, 'unit')), ...this.#data(data)];
  }

  #transportPackets({ start, end }: ByteSpan): Part[] {
    return Array.from({ length: Math.floor((end - start) / PACKET_BYTES) }, (_, at) => {
      const packet = placedPacket(this.#file, start + at * PACKET_BYTES);
      return packet
        ? bulk(packetPart(this.#file, packet, undefined, () => payloadParts('payload', packet.data, this.#audio)))
        : [];
    }).flat();
  }

  /** A header lies between the start of a layer and that of its payload. Those below RTP start closed. */
  #header(
    name: string,
    layer: Payload,
    payload: Payload,
    layout: FieldLayout,
    meaning?: string,
    order = bigEndian,
  ): Part[] {
    const span = { start: layer.offset, end: Math.min(payload.offset, spanOf(layer).end) };
    const part = partGroup(
      name,
      span,
      () => new FieldList(this.#file, span, order).add(layout).withRest('other_fields'),
      meaning,
    );
    return span.end > span.start ? [layout === RTP_HEADER ? part : bulk(part)] : [];
  }

  #data(payload: Payload): Part[] {
    return payloadParts('data', spanOf(payload), this.#audio);
  }
}

function ipLayout({ source, destination }: Datagram, isV4: boolean): FieldLayout {
  const bytes = isV4 ? 4 : 16;
  const addresses = { source: { bytes, words: () => source }, destination: { bytes, words: () => destination } };
  const protocol = [8, nameIn(PROTOCOL)] as const;
  if (!isV4)
    return {
      version: 4,
      traffic_class: 8,
      flow_label: 20,
      payload_length: 16,
      next_header: protocol,
      hop_limit: 8,
      ...addresses,
    };
  return {
    version: 4,
    IHL: 4,
    type_of_service: 8,
    total_length: 16,
    identification: 16,
    flags: 3,
    fragment_offset: 13,
    time_to_live: 8,
    protocol,
    header_checksum: [16, inHex],
    ...addresses,
  };
}
