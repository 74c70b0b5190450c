import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { offsetOfByte } from '../../src/items/positions.js';
import { SAFE } from '../support/faults.js';
import { codesOf, itemsOf } from '../support/items.js';
import { chunked, fixture, flipped, framesOf, join, noise } from '../support/streams.js';
import { transport } from '../support/transport.js';

const AUDIO = join(SAFE.slice(0, 40));
const PACKETS = transport([{ bytes: AUDIO }]);
const audioOf = async (input) =>
  join((await itemsOf(input)).filter(({ kind }) => kind === 'frame').map(({ bytes }) => bytes));

test('any packet size, label, PES size and table position gives the same frames, at their true offsets', async () => {
  const muxing = fc.record({
    type: fc.constantFrom(0x0f, 0x04, 0x06),
    pesBytes: fc.integer({ min: 20, max: 5000 }),
    first: fc.integer({ min: 2, max: 184 }),
    tablesAt: fc.nat(60),
    pad: fc.constantFrom([0, 0], [4, 0], [0, 16]),
  });
  await fc.assert(
    fc.asyncProperty(muxing, async ({ type, pad, ...options }) => {
      const bytes = join(
        transport([{ bytes: AUDIO, type }], options).map((packet) => join(noise(pad[0]), packet, noise(pad[1]))),
      );
      const frames = (await itemsOf(chunked(bytes, [777]))).filter(({ code }) => code !== 'wrong-stream-type');
      expect(join(frames.map((frame) => frame.bytes)).equals(AUDIO)).toBe(true);
      expect(frames[9].bytes.map((_, at) => bytes[offsetOfByte(frames[9], at)])).toEqual(frames[9].bytes);
    }),
  );
});

test("FFmpeg's M2TS, which labels ADTS as private data", async () => {
  expect((await audioOf(fixture('lc-mono.m2ts'))).equals(fixture('lc-mono.aac'))).toBe(true);
});

test('LOAS in a transport stream', async () => {
  expect(await check(join(transport([{ bytes: fixture('lc.loas'), type: 0x11 }])))).toMatchObject({
    format: 'loas',
    wrappers: ['mpeg-ts'],
    blockCount: 49,
    findings: [],
  });
});

test('a duplicate is dropped, and a sound file is copied unchanged', async () => {
  const bytes = join(PACKETS.toSpliced(20, 0, PACKETS[20]));
  expect(await check(bytes)).toMatchObject({ findings: [], crc: { ok: 40 } });
  expect(bytes.equals((await repair(bytes)).bytes)).toBe(true);
});

test.each([
  ['is missing', (at) => PACKETS.toSpliced(at, 1)],
  ['is flagged as an error', (at) => PACKETS.with(at, flipped(PACKETS[at], 8))],
  ['has lost bytes', (at) => PACKETS.with(at, PACKETS[at].subarray(0, 100))],
])('a packet that %s costs only the frames that it cuts', async (_, damage) => {
  for (let at = 5; at < 40; at++) {
    const damaged = join(damage(at));
    expect(codesOf(await check(damaged))).toEqual(['lost-packets']);
    const { bytes, summary } = await repair(damaged);
    expect(summary).toMatchObject({ status: 'repaired', leftOut: [expect.stringContaining('tags')] });
    expect(framesOf(bytes).filter((frame) => AUDIO.includes(frame)).length).toBeGreaterThanOrEqual(38);
  }
});

test('packets that are flagged as bad up to the end are lost too', async () => {
  expect(codesOf(await check(join(PACKETS.map((packet, at) => (at > 40 ? flipped(packet, 8) : packet)))))).toEqual([
    'lost-packets',
  ]);
});

test('junk between packets costs no audio', async () => {
  const damaged = join(PACKETS.toSpliced(20, 0, noise(333)));
  expect(codesOf(await check(damaged))).toEqual(['junk']);
  expect(AUDIO.equals((await repair(damaged)).bytes)).toBe(true);
});

test('a table whose CRC fails is a warning', async () => {
  const report = await check(join(PACKETS.with(1, flipped(PACKETS[1], 8 * 187))));
  expect([report.frameCount, ...codesOf(report, 'warning')]).toEqual([40, 'table-crc-mismatch']);
});

test('tracks are listed, and chosen', async () => {
  const bytes = join(
    transport([{ bytes: fixture('other.mp3'), type: 3 }, { bytes: AUDIO }, { bytes: fixture('lc-mono.aac') }]),
  );
  expect(await check(bytes)).toMatchObject({
    frameCount: 40,
    tracks: [{ codec: 'MP3' }, { track: 1, id: 0x101, selected: true }, { selected: false }],
  });
  expect((await check(bytes, { track: 2 })).frameCount).toBe(66);
  await expect(check(bytes, { track: 0 })).rejects.toThrow('0 (MP3), 1 (AAC) and 2 (AAC)');
});

test('a listed track that has no data is passed over', async () => {
  const bytes = join(transport([{ bytes: Buffer.alloc(0) }, { bytes: AUDIO }]));
  expect(await check(bytes)).toMatchObject({ frameCount: 40, tracks: [{ selected: false }, { selected: true }] });
});

test.each([
  [0x04, AUDIO, 'says MP2, but the payload is AAC in ADTS'],
  [0x81, AUDIO, 'says AC-3'],
  [0x11, AUDIO, 'says LOAS'],
  [0x0f, fixture('lc.loas'), 'says ADTS, but the payload is AAC in LOAS'],
])('the wrong stream type %i is a warning', async (type, bytes, words) => {
  const { status, findings } = await check(join(transport([{ bytes, type }])));
  expect(status).toBe('ok');
  expect(findings).toMatchObject([{ code: 'wrong-stream-type', message: expect.stringContaining(words) }]);
});

test('private data names no codec, and so is no wrong stream type', async () => {
  expect((await check(fixture('lc-mono.m2ts'))).findings).toEqual([]);
});

test('scrambling is named as such', async () => {
  const scrambled = PACKETS.map((packet, at) =>
    at < 2 ? packet : join(flipped(packet.subarray(0, 4), 24), noise(184, at)),
  );
  await expect(check(join(scrambled))).rejects.toMatchObject({ code: 'encrypted' });
});
