import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, convert, repair } from '../../../src/index.js';
import { OpenStream } from '../../../src/inspector/model/open-stream.js';
import { ScratchFile } from '../../../src/io/files/scratch-file.js';
import { keepInput } from '../../../src/io/input/kept-input.js';
import {
  be,
  btsnoop,
  CAMERA,
  elementsOf,
  genericSdp,
  hbr,
  invite,
  lengthBytes,
  overUdp,
  packetsOf,
  pcap,
  rtp,
  sdp,
  unitsOf,
  VIEWER,
} from '../../support/capture.js';
import { folderWith } from '../../support/command.js';
import { codesOf, findingIn, itemsOf } from '../../support/items.js';
import { campaign } from '../../support/seed.js';
import { bytesOf, fixture, framesOf, join, noise } from '../../support/streams.js';

const MONO = unitsOf('lc-mono.aac');
const STEREO = unitsOf('lc-stereo.aac');
const MONO_SDP = genericSdp(22050, '1388');
const call = (packets, description = MONO_SDP, options = {}) =>
  pcap([invite(description), ...overUdp(packets)], options);
const hexOf = (parts) => parts.map((part) => Buffer.from(part).toString('hex'));
const unitsIn = async (capture) =>
  hexOf((await itemsOf(capture)).flatMap((item) => (item.kind === 'frame' ? item.bytes : [])));

const PACKINGS = {
  generic: { description: MONO_SDP, whole: hbr, part: (part, unit) => hbr([part], [unit.length]) },
  'own sizes': { description: MONO_SDP, whole: hbr, part: (part) => hbr([part]) },
  latm: {
    description: sdp('MP4A-LATM/22050', 'cpresent=0;config=400027103fc0'),
    whole: (units) => join(units.map((unit) => join(lengthBytes(unit), unit))),
    part: (part, unit, at) => (at ? part : join(lengthBytes(unit), part)),
  },
};

/** A shape above 0 puts that many units into a packet, and one below 0 splits a unit over that many. */
function packetised({ whole, part }, shapes, [sequence, timestamp]) {
  const packets = [];
  for (let at = 0, turn = 0; at < MONO.length; turn++) {
    const shape = shapes[turn % shapes.length];
    const units = MONO.slice(at, at + Math.max(1, shape));
    const [unit] = units;
    const edge = (index) => Math.floor((index * unit.length) / -shape);
    const parts =
      shape > 0 ? [] : Array.from({ length: -shape }, (_, index) => unit.subarray(edge(index), edge(index + 1)));
    const payloads = shape > 0 ? [whole(units)] : parts.map((bytes, index) => part(bytes, unit, index));
    for (const [index, payload] of payloads.entries()) {
      const [marker, holds] = [index === payloads.length - 1, units.map((_, more) => at + more)];
      packets.push({ sequence: sequence + packets.length, timestamp: timestamp + 1024 * at, marker, payload, holds });
    }
    at += units.length;
  }
  return packets;
}

test('a stream that is packetised, shuffled, copied and thinned comes back with the surviving units and the exact loss', async () => {
  const fate = fc.record({ copies: fc.constantFrom(0, 1, 1, 1, 1, 1, 1, 2), delay: fc.constantFrom(0, 0, 0, 1, 3, 9) });
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.values(PACKINGS)),
    fc.array(fc.constantFrom(1, 1, 2, 3, 4, -2, -3), { minLength: 1, maxLength: 6 }),
    fc.tuple(fc.constantFrom(0, 32760, 65500), fc.constantFrom(0, 2 ** 31 - 9000, 2 ** 32 - 9000)),
    fc.array(fate, { minLength: 200, maxLength: 200 }),
    async (packing, shapes, origin, fates) => {
      const sent = packetised(packing, shapes, origin);
      // No capture can know of a loss before its first unit or after its last.
      const isEdge = ({ holds }) => holds.includes(0) || holds.includes(MONO.length - 1);
      const copiesOf = (packet, at) => Math.max(fates[at].copies, Number(isEdge(packet)));
      const arrivals = sent
        .flatMap((packet, at) =>
          Array.from({ length: copiesOf(packet, at) }, (_, copy) => ({
            ...packet,
            turn: at + fates[at].delay + 2 * copy,
          })),
        )
        .sort((a, b) => a.turn - b.turn)
        .map((packet) => ({ ...packet, seconds: (3 * packet.turn) / sent.length }));
      const lost = new Set(sent.flatMap((packet, at) => (copiesOf(packet, at) ? [] : packet.holds)));
      const capture = call(arrivals, packing.description);
      expect(await unitsIn(capture)).toEqual(hexOf(MONO.filter((_, at) => !lost.has(at))));
      const report = await check(capture);
      expect(codesOf(report)).toEqual(lost.size ? ['lost-packets'] : []);
      expect(report.missing).toEqual(
        lost.size ? expect.objectContaining({ frames: lost.size, estimated: false }) : undefined,
      );
    },
  );
  await fc.assert(property, { numRuns: campaign(25, 500) });
});

test('a finding gives the number of its packet, and concealment restores the length', async () => {
  const packets = packetsOf(MONO, 22050).map((packet, at) =>
    at === 30 ? { ...packet, payload: hbr([noise(200)]) } : packet,
  );
  const capture = call(packets.filter((_, at) => at !== 10));
  const report = await check(capture);
  expect(findingIn(report, 'lost-packets').locations).toMatchObject([{ frame: 10, packet: 12 }]);
  expect(findingIn(report, 'damaged-frame').locations).toMatchObject([{ frame: 29, packet: 31 }]);
  expect(report.tracks).toMatchObject([{ id: 0x1234, name: '192.0.2.10:30002 to 192.0.2.20:50002, SSRC 0x00001234' }]);
  expect(framesOf((await repair(capture, { conceal: true })).bytes)).toHaveLength(66);
});

test('the repair of an intact capture is its audio', async () => {
  expect(Buffer.from((await repair(call(packetsOf(MONO, 22050)))).bytes)).toEqual(fixture('lc-mono.aac'));
});

test('jitter is no loss, and hides none', async () => {
  const jitter = noise(66, 7);
  const packets = packetsOf(MONO, 22050).map((packet, at) => ({
    ...packet,
    timestamp: packet.timestamp + 3 * jitter[at],
  }));
  expect(await check(call(packets))).toMatchObject({ verdict: 'intact', findings: [] });
  const thinned = await check(call(packets.filter((_, at) => at % 9 !== 4)));
  expect(thinned).toMatchObject({
    frameCount: 59,
    missing: { frames: 7 },
    findings: [{ code: 'lost-packets', count: 7 }],
  });
});

test('a lasting jump with no number absent is a gap in the timestamps', async () => {
  const packets = packetsOf(MONO, 22050).map((packet, at) => ({
    ...packet,
    timestamp: packet.timestamp + (at < 40 ? 0 : 10240),
  }));
  expect(await check(call(packets))).toMatchObject({ missing: { frames: 10 }, findings: [{ code: 'timestamp-gap' }] });
});

test.each([
  ['with lower numbers', (packet) => ({ ...packet, sequence: packet.sequence - 2000 })],
  [
    'with the same numbers and timestamps',
    (packet) => ({ ...packet, sequence: packet.sequence - 33, timestamp: packet.timestamp - 33 * 1024 }),
  ],
])('a sender that starts again %s loses no unit', async (_, renumbered) => {
  const capture = call(packetsOf(MONO, 22050).map((packet, at) => (at < 33 ? packet : renumbered(packet))));
  expect(await unitsIn(capture)).toEqual(hexOf(MONO));
});

test('a packet that comes too late to be put before the first is not dropped unsaid', async () => {
  const [first, ...others] = packetsOf(MONO, 22050);
  const { findings } = await check(call(others.toSpliced(60, 0, { ...first, seconds: others[60].seconds })));
  expect(findings).toMatchObject([
    { code: 'reordered-packets', locations: [{ detail: expect.stringContaining('was dropped') }] },
  ]);
});

test('packets of another payload type are skipped, whether they repeat a number or take their own', async () => {
  const packets = packetsOf(MONO, 22050).flatMap((packet, at) => {
    const own = { ...packet, sequence: packet.sequence + Number(at > 20) };
    const foreign = { ...own, type: 101, payload: noise(4), sequence: own.sequence + 1 };
    return at === 20 || at === 40 ? [own, foreign] : own;
  });
  expect(await check(call(packets))).toMatchObject({ frameCount: 66, findings: [] });
});

test('a unit that the start or the end of the capture cuts is no damage', async () => {
  for (const packing of Object.values(PACKINGS)) {
    const packets = packetised(packing, [-3], [0, 0]).map((packet, at) => ({ ...packet, seconds: at / 64 }));
    expect(await check(call(packets.slice(1, -1), packing.description))).toMatchObject({
      frameCount: 64,
      verdict: 'intact',
    });
  }
});

test('a packet whose sizes do not add up is junk, and its unit is missing', async () => {
  const packets = packetsOf(MONO, 22050).map((packet, at) =>
    at === 40 ? { ...packet, payload: hbr([MONO[at]], [999]) } : packet,
  );
  expect(await check(call(packets))).toMatchObject({ missing: { frames: 1 }, findings: [{ code: 'junk' }] });
});

test('snapped units are missing, and a capture with no whole one is refused for that cause', async () => {
  const packets = packetsOf(MONO, 22050);
  const cut = MONO.filter(({ length }) => length + 58 > 340).length;
  const report = await check(pcap(overUdp(packets), { snapLength: 340 }), { sdp: MONO_SDP });
  expect(report).toMatchObject({ frameCount: 66 - cut, missing: { frames: cut, estimated: false } });
  expect(codesOf(report)).toEqual(['snapped-packets']);
  await expect(check(pcap(overUdp(packets), { snapLength: 60 }), { sdp: MONO_SDP })).rejects.toThrow(
    /are snapped.*-s 0/,
  );
});

test.each([
  [48000, 48000, []],
  [44100, 44100, []],
  [32000, 32000, []],
  [5_000_000, 44100, ['guessed-sample-rate']],
])('without a description, a pace of %i samples a second gives %i Hz', async (pace, sampleRate, warnings) => {
  const report = await check(pcap(overUdp(packetsOf(STEREO, pace))));
  expect(report).toMatchObject({ status: 'ok', segments: [{ sampleRate, channels: 2 }] });
  expect(codesOf(report, 'warning')).toEqual(warnings);
});

test('a burst at the start does not hide the pace', async () => {
  const packets = packetsOf([...STEREO, ...STEREO], 48000).map((packet) => ({
    ...packet,
    seconds: Math.max(packet.seconds, 1.5),
  }));
  expect(await check(pcap(overUdp(packets)))).toMatchObject({ segments: [{ sampleRate: 48000 }], findings: [] });
});

test.each([
  ['the payload', genericSdp(16000, '1410'), undefined, /a=fmtp:97 \S*sizelength=13\S*;config=1190 /],
  ['the pace', genericSdp(44100, '1210'), undefined, /a=fmtp:97 \S*;config=1190 /],
  [
    'the pace, in LATM',
    sdp('MP4A-LATM/44100', 'cpresent=0;config=40002420'),
    (unit) => join(lengthBytes(unit), unit),
    /a=fmtp:97 cpresent=0;config=400023203FC0 /,
  ],
])('a description that %s contradicts gets the right line', async (_, description, pack, line) => {
  const report = await check(call(packetsOf(STEREO, 48000, pack), description));
  expect(report.segments).toMatchObject([{ sampleRate: 48000 }]);
  expect(report.findings).toMatchObject([{ code: 'wrong-config', advice: expect.stringMatching(line) }]);
});

test('a server that starts faster than its audio plays does not overrule its description', async () => {
  const fast = (at) => Math.min(at, 120) * (1024 / 48000 - 1024 / 44100);
  const packets = packetsOf([...STEREO, ...STEREO, ...STEREO], 44100).map((packet, at) => ({
    ...packet,
    seconds: packet.seconds + fast(at),
  }));
  expect(await check(call(packets, genericSdp(44100, '1210')))).toMatchObject({ findings: [] });
});

test('--config overrules --sdp, which overrules the capture', async () => {
  const capture = call(packetsOf(STEREO, 5e6), genericSdp(32000, '1290'));
  const rateWith = async (options) => (await check(capture, options)).segments[0].sampleRate;
  const stated = genericSdp(44100, '1210').replace('50002', '9');
  expect(await rateWith({})).toBe(32000);
  expect(await rateWith({ sdp: stated })).toBe(44100);
  expect(await rateWith({ sdp: stated, config: bytesOf('1190') })).toBe(48000);
});

test('a description with an empty config is no fault', async () => {
  expect(await check(call(packetsOf(STEREO, 5e6), genericSdp(48000, '')))).toMatchObject({
    segments: [{ sampleRate: 48000 }],
    findings: [],
  });
});

test("one camera's description is not taken for another's", async () => {
  const other = overUdp(
    packetsOf(STEREO, 48000).map((packet) => ({ ...packet, ssrc: 77 })),
    { ...CAMERA, address: [192, 0, 2, 11] },
    { ...VIEWER, port: 50006 },
  );
  const capture = pcap([
    invite(MONO_SDP),
    ...[...overUdp(packetsOf(MONO, 22050)), ...other].sort((a, b) => a.seconds - b.seconds),
  ]);
  for (const track of [1, 77])
    expect(await check(capture, { track })).toMatchObject({
      segments: [{ sampleRate: 48000 }],
      findings: [],
      tracks: [{ selected: false }, { id: 77, selected: true }],
    });
  await expect(check(capture, { track: 2 })).rejects.toThrow('The audio tracks are 0 (AAC) and 1 (AAC)');
});

test.each([
  ['as units', (frame) => hbr([frame])],
  ['with no unit headers', (frame) => frame],
])('frames of ADTS %s are unwrapped', async (_, pack) => {
  const capture = pcap(overUdp(packetsOf(framesOf('lc-mono.aac'), 22050, pack)));
  expect(codesOf(await check(capture))).toEqual(['double-header']);
  expect(Buffer.from((await repair(capture)).bytes)).toEqual(fixture('lc-mono.aac'));
});

test.each(['lc.loas', 'eld-480-mono.loas'])(
  'A2DP of the elements of %s needs no set-up and no marker',
  async (name) => {
    const expected = await check(fixture(name));
    const unitTicks = Math.round((expected.duration * expected.segments[0].sampleRate) / expected.frameCount);
    const packets = elementsOf(name)
      .slice(3)
      .map((payload, at) => ({
        seconds: (at * expected.duration) / expected.frameCount,
        channel: 0x41,
        data: rtp({ sequence: at, timestamp: at * unitTicks, payload, type: 96, marker: false }),
      }));
    const log = btsnoop(packets);
    expect(await check(log)).toMatchObject({ wrappers: ['btsnoop'], frameCount: packets.length, verdict: 'intact' });
    const [ours, theirs] = await Promise.all([
      convert(log, { to: 'raw' }),
      convert(fixture(name), { to: 'raw', frames: { from: 3, to: 9999 } }),
    ]);
    expect(ours.bytes).toEqual(theirs.bytes);
  },
);

test('a log of SBC names that codec', async () => {
  const setUp = { seconds: 0, channel: 0x40, data: bytesOf('30 03 04 04 0100 0706 00 00 21150235') };
  const media = packetsOf(MONO, 22050, () => noise(500)).map((packet) => ({
    ...packet,
    channel: 0x41,
    data: rtp(packet),
  }));
  await expect(check(btsnoop([setUp, ...media]))).rejects.toThrow(/It holds SBC/);
});

test.each([
  [
    'encrypted',
    /SRTP/,
    sdp('MPEG4-GENERIC/22050', 'sizelength=13;config=1388', 'RTP/SAVP'),
    (unit) => noise(unit.length, unit.length),
  ],
  ['unsupported', /interleaved/, MONO_SDP, (unit) => join(be(16, 2), be((unit.length << 3) | 1, 2), unit)],
  [
    'unsupported',
    /CTSDeltaLength/,
    `${MONO_SDP.split('\r\na=control')[0]};ctsdeltalength=16`,
    (unit) => join(be(17, 2), be(unit.length << 11, 3), unit),
  ],
  ['not-aac', /holds OPUS/, sdp('opus/48000/2', 'stereo=1'), (unit) => noise(unit.length)],
  ['not-aac', /announces AAC/, MONO_SDP, (unit) => noise(unit.length, unit.length)],
])('%s: %s is refused without its secrets', async (code, message, description, pack) => {
  const error = await check(call(packetsOf(MONO, 22050, pack), `${description}\r\na=crypto:1 inline:hunter2`)).catch(
    (thrown) => thrown,
  );
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(error.message).not.toContain('hunter2');
});

test('bare LATM is read from any element on, and past damage', async () => {
  const elements = elementsOf('lc.loas');
  expect(await check(Buffer.from(elements[0].toString('hex')))).toMatchObject({ format: 'latm', frameCount: 1 });
  const late = await check(join(elements.slice(4)));
  expect(late).toMatchObject({ format: 'latm', status: 'ok', frameCount: elements.length - 4 });
  expect(findingIn(late, 'late-config').count).toBe(6);
  const damaged = join(elements.slice(0, 35), elements[35].subarray(40), elements.slice(36)).subarray(0, -9);
  expect(await check(damaged)).toMatchObject({
    frameCount: elements.length - 2,
    findings: [{ code: 'junk' }, { code: 'truncated-frame' }, {}],
  });
  expect(await convert(join(elements), { to: 'raw' })).toMatchObject({
    bytes: (await convert(fixture('lc.loas'), { to: 'raw' })).bytes,
  });
});

test('the inspector shows the units of LATM, which do not start on a byte of the capture', async () => {
  const elements = elementsOf('lc.loas');
  const path = `${folderWith({ 'a.pcap': pcap(overUdp(packetsOf(elements, 48000, (element) => element))) })}/a.pcap`;
  const stream = await OpenStream.open(path, keepInput(path), new ScratchFile());
  await stream.indexRest();
  const shown = join([...stream.framesFrom(0)].map(({ bytes }) => Buffer.from(bytes)));
  stream.close();
  expect(shown).toEqual(Buffer.from((await convert(fixture('lc.loas'), { to: 'raw' })).bytes));
});
