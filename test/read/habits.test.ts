import { describe, expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { sourceOf } from '../../src/items/source.js';
import { Task } from '../../src/read/task.js';
import { convertSource } from '../../src/rewrite/convert.js';
import { adts, block, configFor, cpe, lfe, loas, packed, sce } from '../support/blocks.js';
import { CMS, coveredBits, rewritten, slowCrc } from '../support/crc.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { flv } from '../support/flv.js';
import { codesOf, findingIn, itemsOf } from '../support/items.js';
import { fixture, flipped, framesOf, join, withBits, withLength, withoutCrc } from '../support/streams.js';

async function convert(bytes, options) {
  const parts = [];
  await convertSource(sourceOf(bytes), new Task(), options, (part) => parts.push(Buffer.from(part)));
  return join(parts);
}

const FRAMES = 60;
const CARRIERS = {
  ADTS: (units, channels) => join(units.map((unit) => adts(unit, channels))),
  LOAS: (units, channels) => join(units.map((unit, at) => loas(unit, channels, at % 10 === 0))),
  FLV: (units, channels) =>
    flv(units, { config: packed(configFor(channels)), millisecondsOf: (at) => Math.round((at * 1024) / 48) }),
};
const plain = (gain, channels) => block(channels === 1 ? sce({ gain }) : cpe({ gain }, {}));
const unitsOf = (unitAt) => Array.from({ length: FRAMES }, (_, at) => unitAt(100 + at, at));
const placesOf = (report, code) => findingIn(report, code)?.locations.map(({ frame }) => frame);

const QUIRKS = [
  ['stray bytes', 'trailing-bytes', 1, (gain) => join(plain(gain, 1), '\xff\xff')],
  ['the reserved bit', 'encoder-habit', 1, (gain) => block(sce({ gain, reserved: 1 }))],
  ['a TNS order of 20', 'encoder-habit', 1, (gain) => block(sce({ gain, tnsOrder: 20 }))],
  ['an LFE for mono', 'unusual-elements', 1, (gain) => block(lfe({ gain }))],
  ['two SCEs for stereo', 'unusual-elements', 2, (gain) => block(sce({ gain }), sce({}, 1))],
];

describe.each(Object.entries(CARRIERS))('in %s', (_, carry) => {
  test.each(QUIRKS)('%s throughout is a habit, which repair keeps', async (_, code, channels, odd) => {
    const bytes = carry(unitsOf(odd), channels);
    const report = await check(bytes);
    expect(report).toMatchObject({ status: 'ok', frameCount: FRAMES, findings: [{ code, count: FRAMES }] });
    expect(Buffer.from((await repair(bytes)).bytes)).toEqual(bytes);
  });

  test.each(QUIRKS)('%s in one frame is damage', async (_, __, channels, odd) => {
    for (const place of [0, 25, FRAMES - 1]) {
      const units = unitsOf((gain, at) => (at === place ? odd(gain) : plain(gain, channels)));
      const report = await check(carry(units, channels));
      expect([report.findings.length, placesOf(report, 'damaged-frame')]).toEqual([1, [place]]);
    }
  });

  test('a pair in one frame of mono is damage, and no change of layout', async () => {
    const bytes = carry(
      unitsOf((gain, at) => plain(gain, at === 25 ? 2 : 1)),
      1,
    );
    expect((await check(bytes)).findings).toMatchObject([{ code: 'damaged-frame', count: 1 }]);
    expect((await repair(bytes)).summary).toMatchObject({ status: 'repaired', framesDropped: 1 });
  });

  test('another number of stray bytes than the usual one is damage', async () => {
    const bytes = carry(
      unitsOf((gain, at) => join(plain(gain, 1), at % 25 ? 'ab' : 'abcde')),
      1,
    );
    expect(placesOf(await check(bytes), 'damaged-frame')).toEqual([0, 25, 50]);
    expect((await repair(bytes, { conceal: true })).summary).toMatchObject({ status: 'repaired', framesConcealed: 3 });
  });

  test('convert cuts stray bytes, however many each frame has', async () => {
    const bytes = carry(
      unitsOf((gain, at) => join(plain(gain, 1), 'x'.repeat(1 + (at % 4)))),
      1,
    );
    const clean = CARRIERS.ADTS(
      unitsOf((gain) => plain(gain, 1)),
      1,
    );
    expect(await convert(bytes, { to: 'adts' })).toEqual(clean);
    expect((await check(await convert(bytes, { to: 'loas' }))).findings).toEqual([]);
  });
});

test('a few odd frames among silent ones are damage, and no unreadable stream', async () => {
  const units = unitsOf((_, at) => block(at % 10 === 5 ? lfe() : sce()));
  expect(codesOf(await check(CARRIERS.ADTS(units, 1)))).toEqual(['damaged-frame']);
});

test('a frame that leaves the layout of an earlier PCE is damage', async () => {
  const frames = framesOf('pce-crc.aac');
  const odd = withLength(withBits(join(frames[0].subarray(0, 7), block(lfe())), 15, 1, 1));
  const plainFrames = frames.map(withoutCrc);
  const bytes = join(plainFrames.toSpliced(5, 0, odd));
  expect((await check(bytes)).findings).toMatchObject([{ code: 'damaged-frame', locations: [{ frame: 5 }] }]);
  expect(Buffer.from((await repair(bytes)).bytes)).toEqual(join(plainFrames));
});

test('an estimate is made under a habit too', async () => {
  const frames = framesOf('lc-stereo.aac').map((frame) => withLength(join(frame, 'ab')));
  const damaged = frames.map((frame, at) => (at % 8 === 7 ? flipped(frame, 1200) : frame));
  const { summary } = await repair(join(damaged), { concealWith: 'estimate' });
  expect(summary.status).toBe('repaired');
  expect(summary.framesEstimated).toBeGreaterThan(0);
});

test('raw blocks have habits too', async () => {
  const bytes = join(unitsOf((gain) => block(sce({ gain, reserved: 1 }))));
  expect(await check(bytes, { from: 'raw', sampleRate: 48000 })).toMatchObject({ status: 'ok', frameCount: FRAMES });
});

test('high TNS orders are a habit even where few frames have them', async () => {
  const units = unitsOf((gain, at) => block(sce({ gain, tnsOrder: at % 20 === 5 ? 13 + (at % 7) : 0 })));
  expect((await check(CARRIERS.ADTS(units, 1))).findings).toMatchObject([{ code: 'encoder-habit', count: 3 }]);
});

test("a habit ends with its writer's part of the stream", async () => {
  const odd = (gain) => join(plain(gain, 1), 'ab');
  const units = [...unitsOf(odd), ...unitsOf((gain, at) => (at === 50 ? odd(gain) : plain(gain, 1)))];
  expect(placesOf(await check(CARRIERS.ADTS(units, 1)), 'damaged-frame')).toEqual([FRAMES + 50]);
});

test('under a habit, CRCs are verified, a flipped bit is corrected, and convert gives the original', async () => {
  const original = fixture('lc-stereo-crc.aac');
  const longer = (await itemsOf(original)).map((frame) => ({ ...frame, bytes: withLength(join(frame.bytes, 'ab')) }));
  const frames = rewritten((frame) => slowCrc(CMS, coveredBits(frame, 'standard')), longer);
  expect(await convert(join(frames), {})).toEqual(original);
  const { bytes } = await repair(join(frames.with(9, flipped(frames[9], 100))));
  expect(Buffer.from(bytes)).toEqual(join(frames));
});

const asStereo = (name) => join(framesOf(name).map((frame) => withBits(frame, 23, 3, 2)));

test('a mono core may be declared as stereo only with parametric stereo', async () => {
  const cut = join(framesOf(asStereo('sbr-crc-ps.aac')).slice(3));
  expect(await check(cut)).toMatchObject({
    status: 'ok',
    segments: [{ codec: 'HE-AAC v2', channels: 2 }],
    findings: [{ code: 'unusual-elements' }],
  });
  expect(codesOf(await check(asStereo('he-mono-crc.aac')))).toEqual(['wrong-channel-config']);
});

test('FFmpeg plays HE-AAC v2 that is declared as stereo', (context) => {
  needsFfmpeg(context);
  const [odd, usual] = [asStereo('sbr-crc-ps.aac'), fixture('sbr-crc-ps.aac')].map((bytes) => decode(bytes));
  expect([odd.messages, odd.samples.length]).toEqual(['', usual.samples.length]);
});
