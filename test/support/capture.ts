// Builds captures by the layouts of the RFCs, without the code under test.
import { inChunks, withIcy } from './faults.js';
import { chunked, fixture, framesOf, join } from './streams.js';
import { transport } from './transport.js';

export const be = (value, length) =>
  Buffer.from(
    BigInt.asUintN(8 * length, BigInt(value))
      .toString(16)
      .padStart(2 * length, '0'),
    'hex',
  );
export const le = (value, length) => be(value, length).reverse();

/** The access units of an ADTS fixture without CRCs. */
export const unitsOf = (name) => framesOf(name).map((frame) => frame.subarray(frame[1] & 1 ? 7 : 9));

/** The AudioMuxElements of a LOAS fixture. */
export function elementsOf(name) {
  const [bytes, elements] = [fixture(name), []];
  for (let at = 0; at < bytes.length; at += 3 + elements.at(-1).length)
    elements.push(bytes.subarray(at + 3, at + 3 + (bytes.readUInt16BE(at + 1) & 0x1fff)));
  return elements;
}

export const CAMERA = { address: [192, 0, 2, 10], port: 30002 };
export const VIEWER = { address: [192, 0, 2, 20], port: 50002 };

export function ipv4(protocol, from, to, payload, { id = 0, at = 0, more = false } = {}) {
  const fields = [
    be(20 + payload.length, 2),
    be(id, 2),
    be((more ? 0x2000 : 0) | (at / 8), 2),
    be(64, 1),
    be(protocol, 1),
  ];
  return join('\x45\0', fields, '\0\0', Buffer.from(from.address), Buffer.from(to.address), payload);
}

export const ethernet = (packet) => join(Buffer.alloc(12, 2), be(0x0800, 2), packet);
export const udpHeader = (from, to, payload) =>
  join(be(from.port, 2), be(to.port, 2), be(8 + payload.length, 2), '\0\0', payload);
export const udp = (payload, from = CAMERA, to = VIEWER) => ethernet(ipv4(17, from, to, udpHeader(from, to, payload)));

export function tcp(from, to, sequence, data, { flags = 0x10, acknowledged = 0 } = {}) {
  const header = [
    be(from.port, 2),
    be(to.port, 2),
    be(sequence, 4),
    be(acknowledged, 4),
    '\x50',
    be(flags, 1),
    '\xff\xff\0\0\0\0',
  ];
  return ethernet(ipv4(6, from, to, join(header, data)));
}

/** Cuts a byte stream into the segments of one direction, a tenth of a second apart. */
export function segments(bytes, { from = CAMERA, to = VIEWER, size = 700, first = 2 ** 32 - 5000, start = 0 } = {}) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => ({
    seconds: start + at / 10,
    data: tcp(from, to, first + at * size, bytes.subarray(at * size, (at + 1) * size)),
  }));
}

export function rtp({ sequence, timestamp, payload, type = 97, marker = true, ssrc = 0x1234 }) {
  return join('\x80', be(type | (marker ? 0x80 : 0), 1), be(sequence, 2), be(timestamp, 4), be(ssrc, 4), payload);
}

/** This is a payload of RFC 3640 in the mode AAC-hbr. A fragment gives the `sizes` of its whole unit. */
export const hbr = (units, sizes = units.map(({ length }) => length)) =>
  join(
    be(16 * sizes.length, 2),
    sizes.map((size) => be(size << 3, 2)),
    units,
  );

export const lengthBytes = ({ length }) => join(Buffer.alloc(Math.floor(length / 255), 255), be(length % 255, 1));

/** Returns a packet for each unit, at the pace of `rate`. Both counters wrap around early. */
export function packetsOf(units, rate, pack = (unit) => hbr([unit])) {
  return units.map((unit, at) => ({
    seconds: (1024 * at) / rate,
    sequence: 65530 + at,
    timestamp: 2 ** 32 - 9000 + 1024 * at,
    payload: pack(unit),
  }));
}

export const overUdp = (packets, from, to) =>
  packets.map((packet) => ({ seconds: packet.seconds, data: udp(rtp(packet), from, to) }));

export const interleaved = (channel, packet) => join('$', be(channel, 1), be(packet.length, 2), packet);

export function sdp(rtpmap, fmtp, protocol = 'RTP/AVP') {
  const lines = [
    'v=0',
    'c=IN IP4 192.0.2.20',
    `m=audio 50002 ${protocol} 97`,
    `a=rtpmap:97 ${rtpmap}`,
    `a=fmtp:97 ${fmtp}`,
  ];
  return `${[...lines, 'a=control:audio'].join('\r\n')}\r\n`;
}

export const genericSdp = (rate, config) =>
  sdp(`MPEG4-GENERIC/${rate}`, `mode=AAC-hbr;sizelength=13;indexlength=3;indexdeltalength=3;config=${config}`);

/** The viewer announces where it wants the audio, and gives a password that no output may show. */
export function invite(description) {
  const header = `INVITE sip:door@example.com SIP/2.0\r\nAuthorization: Basic hunter2\r\nContent-Length: ${description.length}`;
  return {
    seconds: 0,
    data: udp(join(header, '\r\n\r\n', description), { ...VIEWER, port: 5060 }, { ...CAMERA, port: 5060 }),
  };
}

export const pcapHeader = (linkType = 1) =>
  join(le(0xa1b2c3d4, 4), le(2, 2), le(4, 2), le(0, 8), le(65535, 4), le(linkType, 4));

export function pcapRecord({ seconds, data }, snapLength = Number.POSITIVE_INFINITY) {
  const [kept, microseconds] = [data.subarray(0, snapLength), Math.round(seconds * 1e6)];
  const time = [le(1.7e9 + Math.floor(microseconds / 1e6), 4), le(microseconds % 1e6, 4)];
  return join(time, le(kept.length, 4), le(data.length, 4), kept);
}

export const pcap = (packets, { linkType, snapLength } = {}) =>
  join(
    pcapHeader(linkType),
    packets.map((packet) => pcapRecord(packet, snapLength)),
  );

/** Writes one section of pcapng in the byte order of `int`, with times in nanoseconds. */
export function pcapng(packets, int = le) {
  const block = (type, ...parts) => {
    const body = join(parts, Buffer.alloc(-join(parts).length & 3));
    return join(int(type, 4), int(body.length + 12, 4), body, int(body.length + 12, 4));
  };
  const packetBlock = ({ seconds, data }) => {
    const time = Math.round(seconds * 1e9);
    return block(
      6,
      int(0, 4),
      int(Math.floor(time / 2 ** 32), 4),
      int(time, 4),
      int(data.length, 4),
      int(data.length, 4),
      data,
    );
  };
  return join(
    block(0x0a0d0d0a, int(0x1a2b3c4d, 4), int(1, 2), int(0, 2), int(-1, 8)),
    block(1, int(1, 2), int(0, 2), int(0, 4), int(9, 2), int(1, 2), '\x09\0\0\0', int(0, 4)),
    packets.map(packetBlock),
  );
}

/** Writes the log of an Android phone that sends these L2CAP packets, in ACL packets of at most 200 bytes. */
export function btsnoop(packets) {
  const records = packets.flatMap(({ seconds, channel, data }) => {
    const whole = join(le(data.length, 2), le(channel, 2), data);
    return Array.from({ length: Math.ceil(whole.length / 200) }, (_, at) => {
      const part = whole.subarray(200 * at, 200 * at + 200);
      const acl = join('\x02', le(11 | (at ? 0x1000 : 0x2000), 2), le(part.length, 2), part);
      return join(
        be(acl.length, 4),
        be(acl.length, 4),
        be(0, 8),
        be(0x00e2n * 2n ** 48n + BigInt(Math.round(seconds * 1e6)), 8),
        acl,
      );
    });
  });
  return join('btsnoop\0', be(1, 4), be(1002, 4), records);
}

/** Returns a short capture for each kind of file, session and payload format. */
export function sampleCaptures() {
  const [units, adts] = [unitsOf('lc-mono.aac').slice(0, 16), join(framesOf('lc-mono.aac').slice(0, 16))];
  const halves = packetsOf(units, 22050).flatMap((packet, id) => {
    const datagram = udpHeader(CAMERA, VIEWER, rtp(packet));
    const parts = [
      ipv4(17, CAMERA, VIEWER, datagram.subarray(0, 64), { id, more: true }),
      ipv4(17, CAMERA, VIEWER, datagram.subarray(64), { id, at: 64 }),
    ];
    return parts.map((part) => ({ seconds: packet.seconds, data: ethernet(part) }));
  });
  const latm = packetsOf(units, 22050, (unit) => join(lengthBytes(unit), unit));
  const a2dp = packetsOf(elementsOf('lc.loas').slice(0, 16), 48000, (element) => element);
  const datagrams = [...chunked(join(transport([{ bytes: adts }])), [4 * 188])];
  const radio = join(
    'HTTP/1.1 200 OK\r\nicy-metaint: 900\r\nTransfer-Encoding: chunked\r\n\r\n',
    inChunks(withIcy(adts, 900, ['Hi']), [500]),
  );
  return [
    pcap([invite(genericSdp(22050, '1388')), ...halves]),
    pcapng([invite(sdp('MP4A-LATM/22050', 'cpresent=0;config=400027103fc0')), ...overUdp(latm)]),
    btsnoop(a2dp.map((packet) => ({ seconds: packet.seconds, channel: 0x41, data: rtp(packet) }))),
    pcap(overUdp(packetsOf(datagrams, 22050, (datagram) => datagram))),
    pcapng(segments(radio), be),
    fixture('rtsp.pcap'),
    fixture('rtmp.pcap'),
  ];
}
