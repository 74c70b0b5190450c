import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { FAULTS, inChunks, PLAIN, SAFE, withIcy, withSampleAes } from '../support/faults.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { codesOf, findingIn } from '../support/items.js';
import {
  chunked,
  fixture,
  flipped,
  framesOf,
  join,
  noise,
  titleTag,
  withBits,
  withLength,
  withoutCrc,
} from '../support/streams.js';

const same = (bytes, frames) => join(frames).equals(bytes);

describe.each(FAULTS)('%s', (_, errors, damaged, frames) => {
  test('is named alone, and every frame that can be had comes back', async () => {
    expect(codesOf(await check(damaged))).toEqual(errors);
    const { bytes, summary } = await repair(damaged);
    expect(summary.status).toBe('repaired');
    expect(same(bytes, frames)).toBe(true);
  });

  test('FFmpeg decodes the result without a message', async (context) => {
    needsFfmpeg(context);
    const { samples, messages } = decode((await repair(damaged, { conceal: true })).bytes);
    expect(messages).toBe('');
    expect(samples.length).toBeGreaterThanOrEqual(2048 * frames.length);
  });
});

test('ICY metadata is found at any interval, from any start, and under chunk markers', async () => {
  const audio = join(PLAIN);
  const rip = fc.record({
    interval: fc.integer({ min: 100, max: 9000 }),
    block: fc.nat(2),
    start: fc.nat(99),
    isChunked: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(rip, async ({ interval, block, start, isChunked }) => {
      const icy = withIcy(audio, interval, { [block]: 'Björk - Jóga' }).subarray(start);
      const input = isChunked ? inChunks(icy, [777, 2048]) : icy;
      expect(same((await repair(input)).bytes, PLAIN.slice(start ? 1 : 0))).toBe(true);
      const { locations } = findingIn(await check(chunked(input, [1234]), { all: true }), 'icy-metadata');
      expect(locations[block].title).toBe('Björk - Jóga');
    }),
    { numRuns: 25 },
  );
});

test.each([
  ['ICY blocks', (audio) => withIcy(audio, 2000, { 1: 'A' })],
  ['chunk markers', (audio) => inChunks(audio, [1500])],
])('%s are found again after a dropout', async (_, wrap) => {
  const rip = wrap(join(PLAIN));
  const { summary } = await repair(join(rip.subarray(0, 15_000), rip.subarray(15_700)));
  expect(summary).toMatchObject({ status: 'repaired', framesDropped: 1 });
});

test.each([
  ['unprotected', PLAIN.slice(0, 30)],
  ['protected', SAFE.slice(0, 30)],
])('after any cut, insertion or overwrite of an %s stream, untouched frames come back', async (_, frames) => {
  const whole = join(frames);
  const edit = fc.record({
    at: fc.nat(whole.length),
    cut: fc.nat(900),
    seed: fc.nat(9999),
    kind: fc.constantFrom('cut', 'insert', 'overwrite'),
  });
  await fc.assert(
    fc.asyncProperty(edit, async ({ at, cut, seed, kind }) => {
      const end = kind === 'insert' ? at : at + cut;
      const damaged = join(whole.subarray(0, at), noise(kind === 'cut' ? 0 : cut, seed), whole.subarray(end));
      const output = Buffer.from((await repair(damaged, { allowLoss: true })).bytes);
      let [offset, found] = [0, 0];
      for (const frame of frames) {
        if (offset + frame.length <= at || offset >= end) found = output.indexOf(frame, found);
        expect(found).not.toBe(-1);
        offset += frame.length;
      }
      expect((await check(output)).status).toBe('ok');
      expect(same((await repair(output, { allowLoss: true })).bytes, [output])).toBe(true);
    }),
    { numRuns: Number(process.env.RUNS ?? 150) },
  );
});

test('a sound stream comes back whole, or without its tags', async () => {
  const tagged = join(titleTag('A'), fixture('blocks4-crc.aac'));
  expect(await repair(tagged)).toMatchObject({
    bytes: new Uint8Array(tagged),
    summary: { status: 'sound', actions: [] },
  });
  expect(same((await repair(tagged, { stripTags: true })).bytes, [fixture('blocks4-crc.aac')])).toBe(true);
});

test('the summary accounts for what was lost', async () => {
  const { summary } = await repair(join('junk', SAFE.with(5, flipped(SAFE[5], 115)).with(9, SAFE[9].subarray(0, 50))));
  expect(summary).toMatchObject({
    bytesCut: 54,
    framesDropped: 1,
    framesCorrected: 1,
    secondsLost: expect.closeTo(1024 / 44100, 5),
  });
  expect(summary.actions.map(({ code, action, locations }) => [code, action, locations[0].frame])).toEqual([
    ['leading-junk', 'removed', 0],
    ['crc-mismatch', 'bit-corrected', 5],
    ['truncated-frame', 'dropped', 9],
  ]);
});

test.each(['lc-stereo-crc.aac', 'surround-metadata-crc.aac', 'he-crc.aac', 'blocks2-crc.aac'])(
  'silence keeps the timeline of %s',
  async (name) => {
    const frames = framesOf(name).map((frame, index) =>
      [0, 4, 5, 6].includes(index) ? join(frame.subarray(0, 12), noise(frame.length - 12)) : frame,
    );
    const { duration, segments, crc } = await check(fixture(name));
    expect(await check((await repair(join(frames), { conceal: true })).bytes)).toMatchObject({
      status: 'ok',
      duration,
      segments,
      crc: { ok: crc.ok },
    });
  },
);

test('one end can be trimmed alone', async () => {
  const cut = join(PLAIN).subarray(99, -99);
  const [head, tail] = [await repair(cut, { only: 'head' }), await repair(cut, { only: 'tail' })];
  expect(same(head.bytes, [join(PLAIN.slice(1)).subarray(0, -99)])).toBe(true);
  expect(same(tail.bytes, [join(PLAIN.slice(0, -1)).subarray(99)])).toBe(true);
  expect(head.summary).toMatchObject({ status: 'partial', remaining: [{ code: 'truncated-frame' }] });
});

test.each([[PLAIN], [SAFE]])('a wrong rate needs the right one to be given', async (frames) => {
  const wrong = join(frames.map((frame) => withBits(frame, 18, 4, 11)));
  const report = await check(wrong);
  const sampleRate = (await check(join(frames))).segments[0].sampleRate;
  expect(codesOf(report)).toEqual(['wrong-sample-rate']);
  expect(report.findings[0].sampleRates).toContain(sampleRate);
  expect((await repair(wrong)).summary.error.message).toContain('--sample-rate');
  expect(same((await repair(wrong, { sampleRate })).bytes, frames)).toBe(true);
});

test('a wrong rate does not hide the frames that are damaged as well', async () => {
  const wrong = [...PLAIN, ...PLAIN].map((frame) => withBits(frame, 18, 4, 11));
  expect((await check(join(wrong))).unusable).toBeUndefined();
  for (const at of [5, wrong.length - 5]) wrong[at] = join(wrong[at].subarray(0, 7), noise(wrong[at].length - 7));
  expect((await check(join(wrong))).unusable).toMatchObject({ frames: 2 });
});

test('a header that hides the Main profile is put right', async () => {
  const wrong = join(framesOf('main.aac').map((frame) => withBits(frame, 16, 2, 1)));
  expect((await check(wrong)).findings).toMatchObject([{ code: 'wrong-header-field', field: 'profile' }]);
  expect(same((await repair(wrong)).bytes, [fixture('main.aac')])).toBe(true);
  expect(same((await repair(wrong, { profile: 'main' })).bytes, [fixture('main.aac')])).toBe(true);
});

test('encrypted audio is named, and never repaired', async () => {
  const encrypted = join(PLAIN.map(withSampleAes));
  expect(codesOf(await check(encrypted))).toEqual(['encrypted']);
  expect(await repair(encrypted, { allowLoss: true })).toMatchObject({
    bytes: undefined,
    summary: { status: 'refused' },
  });
});

test('ICY blocks are found though a dropout comes before the third', async () => {
  const rip = withIcy(join(PLAIN), 2048, { 0: 'A', 9: 'B' });
  expect((await repair(join(rip.subarray(0, 5000), rip.subarray(5020)))).summary.framesDropped).toBe(1);
});

test('noise behind sound frames is damage, not encryption', async () => {
  const frames = PLAIN.map((frame, at) => (at < 9 ? frame : join(frame.subarray(0, 7), noise(frame.length - 7, at))));
  expect(same((await repair(join(frames), { allowLoss: true })).bytes, PLAIN.slice(0, 9))).toBe(true);
});

test.each([
  ['noise', (frame, at) => join(frame.subarray(0, 7), noise(frame.length - 7, at)), 'at no rate'],
  ['a suffix', (frame) => withLength(join(frame, 'x'.repeat(20))), '20 stray bytes'],
])('%s in every payload is not taken for encryption', async (_, change, clue) => {
  const bytes = join(PLAIN.map(change));
  expect((await check(bytes)).findings).toMatchObject([
    { code: 'unreadable-payload', message: expect.stringContaining(clue) },
  ]);
  expect((await repair(bytes)).summary.status).toBe('refused');
});

test('zeroed payloads are damage, not encryption', async () => {
  const zeroed = PLAIN.map((frame) => Buffer.from(frame).fill(0, 9));
  expect(codesOf(await check(join(zeroed)))).toEqual(['damaged-frame']);
});

test('unexplained CRCs are refused, with the way to keep their frames', async () => {
  const values = noise(2 * SAFE.length);
  const odd = join(SAFE.map((frame, index) => withBits(frame, 56, 16, values.readUInt16BE(2 * index))));
  expect((await check(odd)).findings[0].advice).toContain('--keep-unexplained');
  expect((await repair(odd)).summary.error.message).toContain('--keep-unexplained');
  expect(same((await repair(odd, { keepUnexplained: true })).bytes, SAFE.map(withoutCrc))).toBe(true);
});

test('shifted CRCs are rewritten where a neighbour vouches, and stripped where none does', async () => {
  const shifted = SAFE.map((frame, index) => withBits(frame, 56, 16, SAFE[Math.max(0, index - 1)].readUInt16BE(7)));
  expect(same((await repair(join(shifted))).bytes, SAFE.with(-1, withoutCrc(SAFE.at(-1))))).toBe(true);
});
