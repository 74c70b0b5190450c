import { describe, expect, test } from 'vitest';
import { check, convert, readFrames, repair } from '../../src/index.js';
import { bitsOf, CMS, coveredBits, slowCrc } from '../support/crc.js';
import { codesOf, findingIn, itemsOf } from '../support/items.js';
import { chunked, fixture, framesOf, join, withBits, withLength } from '../support/streams.js';

const PLAIN = framesOf('lc-stereo.aac').slice(0, 40);
const PROTECTED = framesOf('lc-stereo-crc.aac').slice(0, 40);

const field = (bit, width, value) => (frames) => frames.map((frame) => withBits(frame, bit, width, value));
const filled = (size, fill) => (frames) =>
  frames.map((frame) => join(frame, Buffer.alloc((size - (frame.length % size)) % size, fill)));
const fromBits = (bits) => Buffer.from(bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
const swapped = (size) => (frames) => {
  const bytes = join(frames);
  for (let at = 0; at + size <= bytes.length; at += size) bytes.subarray(at, at + size).reverse();
  return [bytes];
};

/** The block keeps its bits up to END, and then the frame is filled up to a byte. */
function withEmphasis(frame) {
  const bits = bitsOf(frame).replace(/0*$/, '');
  const length = Math.ceil((bits.length + 2) / 8);
  return withBits(fromBits(`${bits.slice(0, 28)}00${bits.slice(28)}`), 32, 13, length);
}

const FIELD = 'wrong-header-field';

describe.each([
  ['a layer', PLAIN, field(13, 2, 1), FIELD, { field: 'layer' }],
  ['a layer under a CRC', PROTECTED, field(13, 2, 3), FIELD, { field: 'layer' }],
  ['a short syncword', PLAIN, field(0, 12, 0xffe), FIELD, { field: 'syncword' }],
  ['a denied CRC', PROTECTED, field(15, 1, 1), FIELD, { field: 'protection_absent' }],
  ['too many blocks', PLAIN, field(54, 2, 3), FIELD, { field: 'number_of_raw_data_blocks_in_frame' }],
  ['two wrong fields', PLAIN, (frames) => field(54, 2, 1)(field(13, 2, 2)(frames)), FIELD, { field: 'layer' }],
  ['fill to 2 bytes', PLAIN, filled(2, 0), 'aligned-frames', { alignment: 2 }],
  ['zeros as fill to 8 bytes', framesOf('lc-stereo.aac'), filled(8, 0), 'aligned-frames', { alignment: 8 }],
  ['ones as fill to 16 bytes', PROTECTED, filled(16, 0xff), 'aligned-frames', { alignment: 16 }],
  ['swapped 16-bit words', PLAIN, swapped(2), 'swapped-bytes', { wordSize: 2 }],
  ['swapped 32-bit words', PROTECTED, swapped(4), 'swapped-bytes', { wordSize: 4 }],
  ['the early header', PLAIN, (frames) => frames.map(withEmphasis), 'old-header', {}],
])('%s', (_, frames, change, code, facts) => {
  const faulty = join(change(frames));

  test('is the only error, however the bytes arrive', async () => {
    const report = await check(chunked(faulty, [1, 7, 500]));
    expect([codesOf(report), report.frameCount, report.missing]).toEqual([[code], frames.length, undefined]);
    expect(findingIn(report, code)).toMatchObject(facts);
  });

  test('is repaired without loss, and converted to a stream without it', async () => {
    expect(join(frames).equals((await repair(faulty)).bytes)).toBe(true);
    const converted = await check((await convert(faulty, { to: 'adts' })).bytes);
    expect([converted.verdict, converted.frameCount]).toEqual(['intact', frames.length]);
  });
});

test('faults of the layout and of a field are found together', async () => {
  const faulty = join(swapped(4)(filled(4, 0)(field(13, 2, 1)(PLAIN))));
  expect(codesOf(await check(faulty)).sort()).toEqual(['aligned-frames', 'swapped-bytes', FIELD]);
  expect(join(PLAIN).equals((await repair(faulty)).bytes)).toBe(true);
});

test('the order of the words is found again after a lost byte, and where a sound stream follows', async () => {
  const frames = [framesOf('lc-stereo.aac'), framesOf('lc-mono.aac')].flat();
  const [words] = swapped(2)(frames);
  const { frameCount, missing } = await check(join(words.subarray(0, 5001), words.subarray(5002), PROTECTED));
  expect(frameCount).toBeGreaterThan(frames.length + PROTECTED.length - 15);
  expect(missing.frames).toBeGreaterThan(0);
});

test('a frame shows its header as it was stored', async () => {
  for await (const { header } of readFrames(join(field(13, 2, 2)(PLAIN)))) expect(header.layer).toBe(2);
});

test('a dropout costs one frame, and standard frames that follow are left as they are', async () => {
  const faulty = field(54, 2, 1)(PLAIN.slice(0, 30));
  faulty[20] = faulty[20].subarray(0, 100);
  const input = join(faulty, PLAIN.slice(30));
  expect(findingIn(await check(input), FIELD).count).toBe(29);
  expect(join(PLAIN.toSpliced(20, 1)).equals((await repair(input)).bytes)).toBe(true);
});

test('the CRC of an early header is verified over its 58 bits', async () => {
  const faulty = (await itemsOf(join(PROTECTED))).map((frame) => {
    const early = withEmphasis(frame.bytes);
    const message = bitsOf(early).slice(0, 58) + coveredBits(frame, 'standard').slice(56);
    return withBits(early, 58, 16, slowCrc(CMS, message));
  });
  expect(codesOf(await check(join(faulty)))).toEqual(['old-header']);
  expect(join(PROTECTED).equals((await repair(join(faulty))).bytes)).toBe(true);
});

test('two bytes before each block that are no CRC stay packet headers', async () => {
  const faulty = PLAIN.map((frame) => withLength(join(frame.subarray(0, 7), '\x01\x02', frame.subarray(7))));
  expect(codesOf(await check(join(faulty)))).toEqual(['packet-headers']);
});

test('the object type in place of the profile is a warning, which --profile lc cures', async () => {
  const faulty = join(field(16, 2, 2)(PLAIN));
  expect(codesOf(await check(faulty), 'warning')).toEqual(['wrong-profile']);
  expect(join(PLAIN).equals((await repair(faulty, { profile: 'lc' })).bytes)).toBe(true);
  expect(codesOf(await check(fixture('lc-stereo.aac')), 'warning')).toEqual([]);
});
