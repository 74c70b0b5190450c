// Writes captures of a camera whose packets are nearly all video.

import { randomBytes } from 'node:crypto';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { aacscope, compare, fixture, folder } from './measure.js';

const VIDEO = randomBytes(1388);
/** This makes a camera of 8 Mbit/s. */
const VIDEO_PACKETS_PER_UNIT = 16;
const SDP =
  'm=audio 50002 RTP/AVP 97\r\na=rtpmap:97 MPEG4-GENERIC/48000/2\r\na=fmtp:97 sizelength=13;indexlength=3;indexdeltalength=3;config=1190\r\n';

const word = (value) => Buffer.of(value >> 8, value);
const long = (value) => Buffer.of(value >> 24, value >> 16, value >> 8, value);

function record(seconds, protocol, ...parts) {
  const length = parts.reduce((sum, part) => sum + part.length, 20);
  const times = [Math.floor(seconds), Math.floor((seconds % 1) * 1e6), length, length].map(long);
  return [
    ...times,
    word(0x4500),
    word(length),
    long(0),
    Buffer.of(64, protocol, 0, 0, 192, 0, 2, 10, 192, 0, 2, 20),
    ...parts,
  ];
}

const datagram = (seconds, port, data) =>
  record(seconds, 17, word(port), word(port), word(8 + data.length), word(0), data);

/** `send` makes the record of one RTP packet, on channel 0 for video and 2 for audio. */
function writeCapture(name, opening, send) {
  const [path, adts] = [join(folder, name), fixture('lc-stereo.aac')];
  writeFileSync(
    path,
    Buffer.concat([long(0xa1b2c3d4), word(2), word(4), Buffer.alloc(8), long(65535), long(101), ...opening]),
  );
  const rtp = (type, sequence, ticks, payload) =>
    Buffer.concat([Buffer.of(0x80, 0x80 | type), word(sequence), long(ticks), long(type), payload]);
  for (let [size, unit, at] = [0, 0, 0]; size < 1e9; unit++) {
    const [seconds, length] = [(unit * 1024) / 48000, (adts.readUInt32BE(at + 2) >>> 5) & 0x1fff];
    const audio = Buffer.concat([word(16), word((length - 7) << 3), adts.subarray(at + 7, at + length)]);
    const video = Array.from({ length: VIDEO_PACKETS_PER_UNIT }, (_, part) =>
      send(seconds, 0, rtp(96, unit * VIDEO_PACKETS_PER_UNIT + part, unit * 1920, VIDEO)),
    );
    const bytes = Buffer.concat([...video.flat(), ...send(seconds, 2, rtp(97, unit, unit * 1024, audio))]);
    appendFileSync(path, bytes);
    [size, at] = [size + bytes.length, (at + length) % adts.length];
  }
  return path;
}

export function measureCaptures() {
  const body = `v=0\r\nc=IN IP4 192.0.2.20\r\nm=video 50000 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n${SDP}`;
  const message = (line) =>
    Buffer.from(`${line}\r\nCSeq: 1\r\nContent-Type: application/sdp\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
  let sequence = 0;
  const segment = (seconds, data) => {
    sequence += data.length;
    return record(
      seconds,
      6,
      word(554),
      word(40000),
      long(sequence - data.length),
      long(0),
      word(0x5010),
      long(0xffff0000),
      word(0),
      data,
    );
  };
  const captures = {
    'over UDP': () =>
      writeCapture(
        'camera.pcap',
        datagram(0, 5060, message('INVITE sip:a@example.com SIP/2.0')),
        (seconds, channel, packet) => datagram(seconds, 50000 + channel, packet),
      ),
    'inside RTSP': () =>
      writeCapture('camera.pcap', segment(0, message('RTSP/1.0 200 OK')), (seconds, channel, packet) =>
        segment(seconds, Buffer.concat([Buffer.of(0x24, channel), word(packet.length), packet])),
      ),
  };
  for (const [way, write] of Object.entries(captures)) {
    const path = write();
    const peer = ['tshark', '-r', path, '-q', '-z', 'rtp,streams'];
    compare(`\`check\`, 1 GB of RTP ${way}`, aacscope('check', path), "tshark's RTP streams", peer, 1);
  }
}
