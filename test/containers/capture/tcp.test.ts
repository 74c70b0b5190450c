import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TcpReassembler } from '../../../src/containers/capture/network/tcp.js';
import { check, convert } from '../../../src/index.js';
import {
  be,
  CAMERA,
  interleaved,
  le,
  packetsOf,
  pcap,
  rtp,
  segments,
  tcp,
  unitsOf,
  VIEWER,
} from '../../support/capture.js';
import { inChunks, withIcy } from '../../support/faults.js';
import { flv, tag } from '../../support/flv.js';
import { codesOf, findingIn } from '../../support/items.js';
import { campaign } from '../../support/seed.js';
import { fixture, join, MONO_CONFIG, monoMilliseconds, noise } from '../../support/streams.js';

const ADTS = fixture('lc-mono.aac');
const UNITS = unitsOf('lc-mono.aac');
const audioOf = async (capture) => Buffer.from((await convert(capture)).bytes);
const served = (...parts) => segments(join(...parts));
const without = (packets, ...numbers) => packets.filter((_, at) => !numbers.includes(at));

test('segments that are repeated, overlapping and swapped give each byte once, and each hole its length', () => {
  const sent = noise(600);
  const range = fc.tuple(fc.nat(599), fc.integer({ min: 1, max: 80 }));
  const property = fc.property(
    fc.constantFrom(0, 2 ** 31 - 300, 2 ** 32 - 300),
    fc.array(range, { maxLength: 40 }),
    (first, ranges) => {
      const [expected, received] = [[], []];
      const reassembler = new TcpReassembler(first, {
        add: ({ bytes }) => received.push(...bytes),
        skip: (length) => received.push(...Array(length)),
        end() {},
      });
      for (const [from, length] of ranges) {
        const bytes = sent.subarray(from, from + length);
        for (const [at, byte] of bytes.entries()) expected[from + at] = byte;
        reassembler.add({ sequence: (first + from) >>> 0, data: { bytes, offset: 0, snapped: 0 } }, 0);
      }
      reassembler.end();
      expect(received).toEqual([...expected]);
    },
  );
  fc.assert(property, { numRuns: campaign(100, 5000) });
});

// FFmpeg sent the first 24 frames of lc-mono.aac to another FFmpeg.
test.each(['rtsp.pcap', 'rtmp.pcap'])('%s holds the frames that were sent', async (name) => {
  expect(await check(fixture(name))).toMatchObject({
    verdict: 'intact',
    segments: [{ sampleRate: 22050 }],
    findings: [],
  });
  const audio = await audioOf(fixture(name));
  expect(audio.length).toBeGreaterThan(4000);
  expect(audio).toEqual(ADTS.subarray(0, audio.length));
});

const RTSP_DATA = join(
  packetsOf(UNITS, 22050).map((packet, at) =>
    join(
      interleaved(2, rtp(packet)),
      interleaved(0, rtp({ sequence: at, timestamp: at, type: 96, ssrc: 1, payload: noise(300, at + 1) })),
    ),
  ),
);

test('interleaved RTP is found in a connection that was joined late, and again after a hole', async () => {
  const packets = segments(RTSP_DATA.subarray(100), { size: 200 }).map((packet) => ({
    ...packet,
    seconds: packet.seconds / 6,
  }));
  expect(await check(pcap(packets))).toMatchObject({ format: 'rtp', frameCount: 65, status: 'ok' });
  const report = await check(pcap(without(packets, 50, 51, 52, 53)));
  expect(codesOf(report)).toEqual(['lost-packets']);
  expect(report.frameCount + report.missing.frames).toBe(65);
});

test('a snapped segment is not taken for a lost one', async () => {
  const packets = segments(RTSP_DATA, { size: 500 });
  const long = { seconds: 2, data: tcp(CAMERA, VIEWER, 2 ** 32 - 5000 + 20 * 500, RTSP_DATA.subarray(10_000, 11_500)) };
  const report = await check(pcap(packets.toSpliced(20, 3, long), { snapLength: 600 }));
  expect(codesOf(report)).toEqual(['snapped-packets']);
  expect(report.frameCount + report.missing.frames).toBe(66);
});

const OK = 'HTTP/1.1 200 OK\r\nContent-Type: audio/aac\r\n';
const sized = (header, body) => join(header, `Content-Length: ${body.length}\r\n\r\n`, body);

test.each([
  [
    'chunks',
    join(OK, 'Transfer-Encoding: chunked\r\n\r\n', inChunks(ADTS, [1000]), sized('HTTP/1.1 404 Not Found\r\n', 'no')),
  ],
  [
    'ICY in chunks',
    join(OK, 'icy-metaint: 2000\r\nTransfer-Encoding: chunked\r\n\r\n', inChunks(withIcy(ADTS, 2000), [777])),
  ],
  ['an upload', join('SOURCE /live ICE/1.0\r\nAuthorization: Basic hunter2\r\n\r\n', ADTS)],
  [
    'segments among playlists',
    join(
      [0, 1].map((half) =>
        join(
          sized('HTTP/1.1 200 OK\r\nContent-Type: application/x-mpegURL\r\n', '#EXTM3U\n'),
          sized(OK, ADTS.subarray(9000 * half, 9000 * half + 9000)),
        ),
      ),
    ),
  ],
  ['FLV', join('HTTP/1.0 200 OK\r\n\r\n', flv(UNITS))],
  ['no header', ADTS],
])('HTTP with %s gives its audio, and no damage', async (_, bytes) => {
  expect(codesOf(await check(pcap(served(bytes))))).toEqual([]);
  expect(await audioOf(pcap(served(bytes)))).toEqual(ADTS);
});

test('a frame that the capture cuts is no damage, unless the whole file has come', async () => {
  for (const body of [ADTS, flv(UNITS)]) {
    const report = await check(pcap(served(sized(OK, body).subarray(0, -50))));
    expect(report).toMatchObject({ verdict: 'intact', frameCount: 65 });
  }
  expect(codesOf(await check(pcap(served(sized(OK, ADTS.subarray(0, -50))))))).toEqual(['truncated-frame']);
});

test('a server that closes before the end of its file has lost the connection', async () => {
  const bytes = sized(OK, ADTS).subarray(0, -3000);
  const fin = { seconds: 9, data: tcp(CAMERA, VIEWER, 2 ** 32 - 5000 + bytes.length, '', { flags: 0x11 }) };
  expect(codesOf(await check(pcap([...served(bytes), fin])), 'warning')).toEqual(['connection-lost']);
});

test('bytes that are absent from a station are lost packets', async () => {
  const report = await check(pcap(without(served('ICY 200 OK\r\nicy-metaint: 2000\r\n\r\n', withIcy(ADTS, 2000)), 10)));
  expect(codesOf(report)).toEqual(['lost-packets']);
  expect(findingIn(report, 'lost-packets').locations).toMatchObject([
    { packet: 11, detail: '700 bytes of TCP not captured' },
  ]);
  expect(report.missing.frames).toBeGreaterThanOrEqual(2);
});

const HANDSHAKE = join('\x03', noise(3072));

/** Writes a message with a whole header on chunk stream 70, in chunks of 128 bytes. */
function message(type, milliseconds, body, repeatsTime = true) {
  const extended = milliseconds >= 0xffffff ? be(milliseconds, 4) : '';
  const header = join(
    '\0\x06',
    be(Math.min(milliseconds, 0xffffff), 3),
    be(body.length, 3),
    be(type, 1),
    le(1, 4),
    extended,
  );
  const chunks = Array.from({ length: Math.ceil(body.length / 128) }, (_, at) =>
    body.subarray(128 * at, 128 * at + 128),
  );
  return join(chunks.map((chunk, at) => join(at ? join('\xc0\x06', repeatsTime ? extended : '') : header, chunk)));
}

const OPENING = join(
  HANDSHAKE,
  '\x02\0\0\0\0\0\x04\x05\0\0\0\0',
  be(2500000, 4),
  message(8, 0, join('\xaf\0', MONO_CONFIG)),
);
const audioMessages = (start, repeatsTime) =>
  UNITS.map((unit, at) => message(8, start + monoMilliseconds(at), join('\xaf\x01', unit), repeatsTime));

test.each([
  ['an extended time that each chunk repeats', audioMessages(0xffffff - 1000, true)],
  ['an extended time that no chunk repeats', audioMessages(0xffffff - 1000, false)],
  [
    'an aggregate',
    message(22, 5000, join(UNITS.map((unit, at) => tag(8, 70 + monoMilliseconds(at), join('\xaf\x01', unit))))),
  ],
])('RTMP with %s', async (_, messages) => {
  const capture = pcap(served(OPENING, messages));
  expect(await check(capture)).toMatchObject({ format: 'flv', wrappers: ['pcap'], findings: [] });
  expect(await audioOf(capture)).toEqual(ADTS);
});

test('RTMP of another codec names it', async () => {
  const messages = UNITS.map((unit, at) => message(8, 26 * at, join('\x2f', unit)));
  await expect(check(pcap(served(HANDSHAKE, '\x02\0\0\0\0\0\x04\x05\0\0\0\0', be(1, 4), messages)))).rejects.toThrow(
    'It holds MP3.',
  );
});

test('RTMP stops at a hole, and estimates the rest', async () => {
  const report = await check(pcap(without(served(OPENING, audioMessages(0)), 15)));
  expect(report).toMatchObject({
    missing: { estimated: true },
    findings: [{ code: 'lost-packets' }],
  });
  expect(Math.abs(report.frameCount + report.missing.frames - 66)).toBeLessThan(8);
});

test('TLS is named, and no noise passes for audio', async () => {
  const flows = Array.from({ length: campaign(10, 400) }, (_, at) =>
    segments(noise(70_000, at + 1), { size: 35_000, to: { ...VIEWER, port: at } }),
  );
  const capture = pcap([...served('\x16\x03\x01', noise(500)), ...flows.flat()]);
  await expect(check(capture)).rejects.toThrow(/It holds TLS and TCP of an unknown kind\. TLS is encrypted/);
});
