import fc from 'fast-check';
import { expect, test } from 'vitest';
import { datagramOf } from '../../../src/containers/capture/network/ip.js';
import { AacscopeError, check } from '../../../src/index.js';
import {
  be,
  CAMERA,
  ethernet,
  genericSdp,
  hbr,
  ipv4,
  le,
  overUdp,
  packetsOf,
  pcap,
  pcapng,
  rtp,
  sampleCaptures,
  udp,
  udpHeader,
  unitsOf,
  VIEWER,
} from '../../support/capture.js';
import { folderWith, run, start } from '../../support/command.js';
import { codesOf, findingIn } from '../../support/items.js';
import { schemaErrors } from '../../support/schema.js';
import { campaign } from '../../support/seed.js';
import { bytesOf, chunked, fixture, join } from '../../support/streams.js';
import { transport } from '../../support/transport.js';

const UNITS = unitsOf('lc-mono.aac');
const PACKETS = overUdp(packetsOf(UNITS, 22050));
const INTACT = { wrappers: ['pcap'], frameCount: 66, segments: [{ sampleRate: 22050 }], findings: [] };
const relinked = (header) =>
  PACKETS.map(({ seconds, data }) => ({ seconds, data: join(header, data.subarray(14), 'pad') }));

test.each([
  ['two VLAN tags', 1, join(Buffer.alloc(12), bytesOf('88a8 0001 8100 0002 0800'))],
  ['PPPoE', 1, join(Buffer.alloc(12), bytesOf('8864 1100 0001 0000 0021'))],
  ['Linux cooked', 113, join(Buffer.alloc(14), be(0x0800, 2))],
  ['Linux cooked, version 2', 276, join(be(0x0800, 2), Buffer.alloc(18))],
  ['loopback', 0, le(2, 4)],
  ['raw IP', 101, ''],
])('the link may be %s', async (_, linkType, header) => {
  expect(await check(pcap(relinked(header), { linkType }))).toMatchObject(INTACT);
});

test('each section of pcapng has its own byte order, and joined pcap files read on', async () => {
  const [early, late] = [PACKETS.slice(0, 30), PACKETS.slice(30)];
  expect(await check(join(pcapng(early), pcapng(late, be)))).toMatchObject(INTACT);
  expect(await check(join(pcap(early), pcap(late)))).toMatchObject(INTACT);
});

test.each([
  ['20010db8000000000000000000000001', '2001:db8::1'],
  ['00000000000000000000000000000001', '::1'],
  ['fe800000000000010000000000000000', 'fe80:0:0:1::'],
  ['20010db8000000010001000100010001', '2001:db8:0:1:1:1:1:1'],
])('the address %s is written as RFC 5952 says', (digits, text) => {
  const bytes = join('\x60\0\0\0\0\x0a\0\x40', bytesOf(digits + digits), '\x11\0', Buffer.alloc(6), 'hi');
  const datagram = datagramOf({ bytes, offset: 0, snapped: 0 });
  expect(datagram).toMatchObject({ source: text, protocol: 17, payload: { bytes: Buffer.from('hi'), offset: 48 } });
});

test('the fragments of a datagram may come in any order', async () => {
  const fragments = packetsOf(UNITS, 22050, (unit) => hbr([unit])).flatMap((packet, id) => {
    const datagram = udpHeader(CAMERA, VIEWER, rtp(packet));
    const parts = [[24], [0, 8], [8, 24]].map(([at, end]) =>
      ipv4(17, CAMERA, VIEWER, datagram.subarray(at, end), { id, at, more: Boolean(end) }),
    );
    return parts.map((part) => ({ seconds: packet.seconds, data: ethernet(part) }));
  });
  expect(await check(pcap(fragments))).toMatchObject(INTACT);
});

test('a file that ends inside a record, or has a record of a wrong length, says so', async () => {
  const whole = pcap(PACKETS);
  const cut = await check(whole.subarray(0, -20));
  expect(cut).toMatchObject({ frameCount: 65, findings: [{ code: 'truncated-frame', locations: [{ packet: 66 }] }] });
  const broken = await check(join(pcap(PACKETS.slice(0, 40)), Buffer.alloc(500, 0xee)));
  expect(broken).toMatchObject({ frameCount: 40, missing: { lowerBound: true }, findings: [{ code: 'junk' }] });
});

test('MPEG-TS over UDP is read as a transport stream that may start and end anywhere', async () => {
  const stream = join(transport([{ bytes: fixture('lc-mono.aac') }]));
  const datagrams = [...chunked(stream, [7 * 188])].map((bytes, at) => ({ seconds: at / 5, data: udp(bytes) }));
  const twice = await check(pcap(datagrams.flatMap((datagram) => [datagram, datagram])));
  expect(twice).toMatchObject({
    format: 'adts',
    wrappers: ['pcap', 'mpeg-ts'],
    frameCount: 66,
    findings: [{ code: 'duplicate-packets' }],
  });
  const unaligned = [...chunked(stream, [1472])].map((bytes, at) => ({ seconds: at / 5, data: udp(bytes) }));
  for (const sent of [datagrams, unaligned])
    expect(await check(pcap(sent.slice(1, -1)))).toMatchObject({ verdict: 'intact' });
  const lossy = await check(pcap(datagrams.toSpliced(5, 1)));
  expect(codesOf(lossy)).toEqual(['lost-packets']);
  expect(findingIn(lossy, 'lost-packets').locations).toMatchObject([{ packet: 6 }]);
});

test.each([
  [pcap([]), /holds no packet/],
  [pcap(PACKETS, { linkType: 127 }), /Wi-Fi radio frames.*without monitor mode/],
  [
    pcap([{ seconds: 0, data: udp(bytesOf('8001 0100 0001 0000 0000 0000 0161 00')) }]),
    /1 packet, and no stream of media/,
  ],
])('a capture with no AAC says what it holds', (capture, message) => expect(check(capture)).rejects.toThrow(message));

test('--sdp names a file, and the suggested commands repeat it', async () => {
  const cwd = folderWith({
    'a.pcap': pcap(PACKETS.toSpliced(9, 1)),
    'my.sdp': genericSdp(22050, '1388'),
    'other.txt': 'hello',
  });
  const { stdout } = await run(['check', 'a.pcap', '--sdp', 'my.sdp'], { cwd });
  expect(stdout).toContain('aacscope repair a.pcap --sdp my.sdp');
  expect(stdout).toContain('packet 10');
  expect(await run(['check', 'a.pcap', '--sdp', 'other.txt'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no session description'),
  });
});

test('--follow tells of a pipe while it is still open', async () => {
  const cwd = folderWith({ 'my.sdp': genericSdp(22050, '1388') });
  const { child, printed } = start(['check', '--follow', '--json', '--sdp', 'my.sdp', '-'], { cwd });
  child.stdin.write(pcap(PACKETS).subarray(0, 18_000));
  const rest = [...chunked(pcap(PACKETS).subarray(18_000), [5])];
  const timer = setInterval(() => child.stdin.write(rest.shift() ?? ''), 50);
  await expect.poll(printed, { timeout: 20_000 }).toContain('"event":"start"');
  clearInterval(timer);
});

// Few of the fuzzer's own mutations leave the records in their places, and so few reach the inner layers.
test('any bytes in the packets give a report or a refusal', async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0x24, 0x47, 0x80, 0xff))), {
    minLength: 4,
    maxLength: 60,
    size: 'max',
  });
  const property = fc.asyncProperty(fc.constantFrom(...sampleCaptures()), edits, async (capture, changes) => {
    const bytes = Buffer.from(capture);
    for (const [at, byte] of changes) bytes[24 + (at % (bytes.length - 24))] = byte;
    const outcome = await check(bytes).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(AacscopeError);
    else expect(schemaErrors('report', JSON.parse(JSON.stringify(outcome)))).toBeNull();
  });
  await fc.assert(property, { numRuns: campaign(25, 1000) });
});
