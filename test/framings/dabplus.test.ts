import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withoutBurst } from '../../src/framings/dabplus/fire-code.js';
import { codewordErrors, writeParity } from '../../src/framings/dabplus/reed-solomon.js';
import { check, repair } from '../../src/index.js';
import { codesOf, findingIn } from '../support/items.js';
import { chunked, fixture, flipped, join, noise } from '../support/streams.js';

const LC = fixture('lc-48k-stereo-96.dabp');
const HE = fixture('he-32k-mono-24.dabp');
const SIZE = 1440;
const same = (bytes, expected) => expected.equals(bytes);
const overwritten = (bytes, at, length) => join(bytes.subarray(0, at), noise(length, at), bytes.subarray(at + length));

const errorsOf = (min, max) =>
  fc.uniqueArray(fc.tuple(fc.nat(119), fc.integer({ min: 1, max: 255 })), {
    minLength: min,
    maxLength: max,
    selector: ([at]) => at,
  });

function withErrors(bytes, start, stride, errors) {
  const copy = Buffer.from(bytes);
  for (const [at, by] of errors) copy[start + at * stride] ^= by;
  return copy;
}

test("our parity is the encoder's", () => {
  const bytes = Buffer.from(LC.subarray(0, SIZE)).fill(0, 1320);
  for (let codeword = 0; codeword < 12; codeword++) writeParity(bytes, codeword, 12);
  expect(bytes).toEqual(LC.subarray(0, SIZE));
});

test('up to five wrong bytes in a codeword are located', () => {
  fc.assert(
    fc.property(errorsOf(0, 5), (errors) => {
      const found = codewordErrors(withErrors(HE, 0, 3, errors), 0, 3).map(({ at, by }) => [at / 3, by]);
      expect(new Map(found)).toEqual(new Map(errors));
    }),
    { numRuns: 1000 },
  );
});

test('five in every codeword are restored, headers included', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(errorsOf(5, 5), { minLength: 12, maxLength: 12 }), async (lists) => {
      const clean = HE.subarray(0, 4 * 360);
      const damaged = lists.reduce(
        (bytes, errors, at) => withErrors(bytes, 360 * Math.floor(at / 3) + (at % 3), 3, errors),
        clean,
      );
      expect(await check(damaged)).toMatchObject({ reception: { correctedBytes: 60, lostUnits: 0 }, crc: { ok: 8 } });
      expect(same((await repair(damaged)).bytes, clean)).toBe(true);
    }),
    { numRuns: 25 },
  );
});

test.each([
  ['one unit', 700, 1],
  ['the parity', 1400, 0],
  ['the header, which places all six units', 3, 6],
])('a wrong byte in %s counts only the frames that gain as corrected', async (_, at, framesCorrected) => {
  expect((await repair(flipped(LC, 8 * (SIZE + at)))).summary).toMatchObject({ status: 'repaired', framesCorrected });
});

test('more are never reported as sound', async () => {
  await fc.assert(
    fc.asyncProperty(errorsOf(6, 30), async (errors) => {
      expect(codesOf(await check(withErrors(HE.subarray(0, 1440), 360, 3, errors)))).toEqual(['uncorrectable']);
    }),
  );
});

test('a correction that leads to another codeword is not trusted', async () => {
  const other = overwritten(HE.subarray(360, 720), 100, 1);
  writeParity(other, 1, 3);
  const report = await check(join(HE.subarray(0, 360), withErrors(other, 1, 3, [[7, 1]]), HE.subarray(720)));
  expect([codesOf(report), report.reception.lostUnits]).toEqual([['uncorrectable'], 1]);
});

test('the Fire code locates a burst', () => {
  expect(Buffer.from(withoutBurst(flipped(LC.subarray(0, 11), 30, 31, 35)))).toEqual(LC.subarray(0, 11));
});

test('a capture in which every header is damaged is found all the same', async () => {
  let damaged = LC;
  for (let at = 0; at < LC.length; at += SIZE) damaged = overwritten(damaged, at, 40);
  expect(same((await repair(join(noise(77), damaged))).bytes, LC)).toBe(true);
});

test('so is one with a single wrong bit in every header', async () => {
  const damaged = flipped(LC, ...Array.from({ length: 10 }, (_, at) => 8 * SIZE * at + 20));
  expect(same((await repair(damaged)).bytes, LC)).toBe(true);
});

test('a capture may begin and end in mid super frame, and change its bitrate', async () => {
  const bytes = join(LC.subarray(500), HE.subarray(0, -100));
  const report = await check(chunked(bytes, [999]));
  expect(codesOf(report)).toEqual(['leading-junk', 'truncated-frame']);
  expect(report.segments.map(({ codec }) => codec)).toEqual(['AAC LC', 'HE-AAC']);
  expect(same((await repair(bytes)).bytes, join(LC.subarray(SIZE), HE.subarray(0, -360)))).toBe(true);
});

test('after lost bytes, the next super frame is kept', async () => {
  const { bytes } = await repair(join(LC.subarray(0, 2 * SIZE + 700), LC.subarray(2 * SIZE + 800)));
  expect(same(bytes, join(LC.subarray(0, 2 * SIZE), LC.subarray(3 * SIZE)))).toBe(true);
});

test('a fade keeps its time, and the units whose CRC holds', async () => {
  const faded = overwritten(LC, 2 * SIZE + 700, 3 * SIZE - 700);
  const report = await check(faded);
  expect(report).toMatchObject({
    duration: 1.2,
    segmentCount: 1,
    reception: { uncorrectableSuperFrames: 3, lostUnits: 15 },
  });
  expect(codesOf(report)).toEqual(['uncorrectable']);
  expect(findingIn(report, 'uncorrectable').locations.map(({ time }) => time)).toEqual([0.24, 0.36, 0.48]);

  const { bytes, summary } = await repair(faded);
  expect(summary).toMatchObject({
    status: 'partial',
    framesDropped: 15,
    remaining: [{ code: 'uncorrectable', count: 1 }],
  });
  expect(same(bytes, join(faded.subarray(0, 3 * SIZE), faded.subarray(5 * SIZE)))).toBe(true);
  expect(await check((await repair(faded, { conceal: true })).bytes)).toMatchObject({
    findings: [{ code: 'needs-conversion' }],
    duration: 1.2,
  });
});

test('parity that is lost alone is written again', async () => {
  expect(same((await repair(overwritten(LC, 2 * SIZE - 120, 120))).bytes, LC)).toBe(true);
});

test.each([[Buffer.alloc(50_000)], [noise(2_000_000)], [fixture('other.mp3')]])(
  'silence, noise and MP3 are no DAB+',
  async (bytes) => {
    await expect(check(bytes)).rejects.toMatchObject({ code: 'not-aac' });
  },
);
