import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { sourceOf } from '../../src/items/source.js';
import { Task } from '../../src/read/task.js';
import { damageSource } from '../../src/rewrite/damage.js';
import { memorySink } from '../../src/rewrite/sink.js';
import { folderWith, run } from '../support/command.js';
import { convert } from '../support/convert.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { findingIn } from '../support/items.js';
import { bytesOf, fixture, fixturePath, flipped, framesOf, join, withoutCrc } from '../support/streams.js';

test.each(['lc-stereo-crc.aac', 'blocks4-crc.aac', 'surround-metadata-crc.aac', 'pce-crc.aac'])(
  "stripping and adding the CRCs of %s gives the encoder's bytes",
  async (name) => {
    const stripped = await convert(fixture(name), { crc: 'strip' });
    expect((await check(stripped)).crc.ok).toBe(0);
    expect((await convert(stripped, { crc: 'add' })).equals(fixture(name))).toBe(true);
  },
);

test('no CRC is added to a damaged frame', async () => {
  const frames = framesOf('lc-stereo-crc.aac').map(withoutCrc);
  await expect(convert(join(frames.with(5, flipped(frames[5], 64))), { crc: 'add' })).rejects.toThrow(
    'Frame 5 is damaged',
  );
});

test('any round trip between the framings returns the same blocks', async () => {
  const names = fc.constantFrom(
    'lc-mono.aac',
    'blocks2-crc.aac',
    'pce-crc.aac',
    'hev2-crc.aac',
    'surround-metadata-crc.aac',
    'lc.loas',
    'hev2.loas',
    'lc.adif',
    'lc-mono.m4a',
  );
  await fc.assert(
    fc.asyncProperty(names, fc.array(fc.constantFrom('adts', 'loas', 'raw'), { maxLength: 4 }), async (name, route) => {
      const { coreSampleRate } = (await check(fixture(name))).segments[0];
      let [bytes, reading] = [fixture(name), undefined];
      for (const to of [...route, 'raw']) {
        bytes = await convert(bytes, { to }, reading);
        reading = to === 'raw' ? { from: 'raw', sampleRate: coreSampleRate } : undefined;
      }
      expect(bytes.equals(await convert(fixture(name), { to: 'raw' }))).toBe(true);
    }),
  );
});

test.for([
  ['lc-stereo.aac', 'aac', 'loas'],
  ['hev2-crc.aac', 'aac', 'loas'],
  ['pce-crc.aac', 'aac', 'loas'],
  ['lc.loas', 'loas', 'adts'],
  ['hev2.loas', 'loas', 'adts'],
  ['lc-mono.m2ts', 'mpegts', 'loas'],
])('FFmpeg decodes %s to the same samples after conversion', async ([name, format, to], context) => {
  needsFfmpeg(context);
  const [before, after] = [
    decode(fixture(name), format),
    decode(await convert(fixture(name), { to }), to === 'adts' ? 'aac' : to),
  ];
  expect([after.messages, after.samples.length > 0, after.samples.equals(before.samples)]).toEqual(['', true, true]);
});

test.for([
  ['lc-48k-stereo-96.dabp', 'loas', 60 * 960],
  ['lc.adif', 'adts', 46 * 1024],
  ['blocks4-crc.aac', 'adts', 32 * 1024],
])('FFmpeg, which cannot read %s, plays its conversion', async ([name, to, samples], context) => {
  needsFfmpeg(context);
  const result = decode(await convert(fixture(name), { to, splitBlocks: true }), to === 'adts' ? 'aac' : to);
  expect([result.messages, result.samples.length]).toEqual(['', 4 * samples]);
});

test('DAB+ goes into LOAS, and is refused by ADTS', async () => {
  expect((await convert(fixture('lc-48k-stereo-96.dabp'), { to: 'loas' })).subarray(0, 12)).toEqual(
    bytesOf('56 E0 D2 20 00 11 94 1F E6 59 09 0A'),
  );
  const cwd = folderWith();
  expect(await run(['convert', fixturePath('he-32k-mono-24.dabp'), '-o', 'a.aac'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/960.*--to loas/),
  });
  expect(readdirSync(cwd)).toEqual([]);
});

test('a part is cut out, and a part of LOAS gets its config', async () => {
  expect((await run(['convert', fixturePath('lc-mono.aac'), '-o', '-', '--frames', '3-7'])).bytes).toEqual(
    join(framesOf('lc-mono.aac').slice(3, 8)),
  );
  expect(await check(await convert(fixture('lc.loas'), { frames: [{ from: 3, to: 7 }] }))).toMatchObject({
    format: 'loas',
    frameCount: 5,
    findings: [],
  });
});

async function damage(name, seed, counts) {
  const sink = memorySink();
  const faults = await damageSource(sourceOf(fixture(name)), new Task(), seed, counts, sink.write);
  return { faults, bytes: Buffer.from(sink.bytes()) };
}

test('damage does what it lists, and the same again for the same seed', async () => {
  const { faults, bytes } = await damage('lc-stereo-crc.aac', 7, { 'flip-bits': 5 });
  const frames = framesOf('lc-stereo-crc.aac');
  for (const { frame, bit } of faults) frames[frame] = flipped(frames[frame], bit);
  expect([faults.length, bytes.equals(join(frames))]).toEqual([5, true]);
  expect((await damage('lc-stereo-crc.aac', 7, { 'flip-bits': 5 })).faults).toEqual(faults);
  expect((await damage('lc-stereo-crc.aac', 8, { 'flip-bits': 5 })).faults).not.toEqual(faults);
});

test.each(['lc-stereo-crc.aac', 'lc.loas'])('the list accounts for the size of damaged %s', async (name) => {
  const { faults, bytes } = await damage(name, 1, {
    'drop-frames': 2,
    'drop-bytes': 2,
    junk: 2,
    'cut-head': 1,
    'cut-tail': 1,
  });
  expect(bytes.length).toBe(
    faults.reduce((size, { fault, length }) => size + (fault === 'junk' ? length : -length), fixture(name).length),
  );
});

test('the command lists wrong CRCs where check finds them', async () => {
  const result = await run(['damage', fixturePath('lc-stereo-crc.aac'), '-o', '-', '--wrong-crcs', '3']);
  const found = findingIn(await check(result.bytes), 'crc-mismatch').locations;
  expect(found.map(({ frame }) => frame)).toEqual(JSON.parse(result.stderr).faults.map(({ frame }) => frame));
});

test('the layout is taken from a PCE whose CRC is wrong, if there is no other', async () => {
  const { bytes } = await run(['convert', fixturePath('pce-unaligned-crc.aac'), '--to', 'loas', '-o', '-']);
  expect(await check(bytes)).toMatchObject({ status: 'ok', frameCount: 31, segments: [{ channels: 8 }] });
});
