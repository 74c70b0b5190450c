import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extendedData } from '../../src/aac/sbr/extended-data.js';
import { PS_CODEBOOKS } from '../../src/aac/tables/ps-codebooks.js';
import { BitReader } from '../../src/bits/bit-reader.js';
import { BitWriter } from '../../src/bits/bit-writer.js';
import { FieldTree, leavesOf } from '../../src/bits/field-tree.js';
import { check } from '../../src/index.js';
import { syntaxOf } from '../../src/read/syntax.js';
import { codesOf, findingIn, itemsOf } from '../support/items.js';
import '../support/seed.js';
import { fixture, framesOf, join, withBits, withoutCrc } from '../support/streams.js';

/** Reads ps_data that is written as ones and zeros. */
function read(text, header) {
  const digits = text.replaceAll(' ', '');
  const size = Math.ceil((2 + digits.length) / 8);
  const writer = new BitWriter().write(1, 1).write(Math.min(size, 15), 4);
  if (size >= 15) writer.write(size - 15, 8);
  writer.write(2, 2);
  for (const digit of digits) writer.write(Number(digit), 1);
  const bits = new BitReader(writer.zeros(8).finish(), new FieldTree());
  return { ...extendedData(bits, { isPair: false, ps: header }), fields: leavesOf(bits.tree.nodes) };
}

test.each(Object.entries(PS_CODEBOOKS))('%s is a complete code', (_, { lengths }) => {
  expect(lengths.reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
});

test('the differences of a frame are in its tree', async () => {
  const fields = leavesOf(syntaxOf((await itemsOf(fixture('sbr-crc-ps.aac')))[10]));
  expect(fields.filter(({ name }) => /^(iid|icc)_data/.test(name))).toMatchObject([
    { name: 'iid_data', bit: 1372, bits: 68, meaning: expect.stringMatching(/^6 0 2 -1 /) },
    { name: 'icc_data', bit: 1441, bits: 41, meaning: expect.stringMatching(/^5 0 -1 0 /) },
  ]);
});

test('34 bands with phases, and a payload that relies on that header', () => {
  const envelope = `0 ${'0'.repeat(34)}`;
  const phases = `0101 00 1 0 ${'1'.repeat(17)} 1 ${'1'.repeat(17)} 0`;
  const first = read(`1 1 010 1 101 1 0 01 ${envelope} ${envelope} ${phases}`);
  expect(first.fault).toBeUndefined();
  expect(first.fields.find(({ name }) => name === 'opd_data').bits).toBe(17);
  const second = read(`0 1 00 11111 ${envelope} ${envelope} 0000`, first.header);
  expect(second.fault).toBeUndefined();
  expect(second.header).toBe(first.header);
});

test('data before the first PS header is passed over', () => {
  const { fault, fields } = read('0 0 01 10110111');
  expect([fault, fields.at(-1).name]).toEqual([undefined, 'ps_parameters']);
});

test.each([
  ['a reserved mode', 6, /iid_mode is 6/],
  ['more bands than were written', 5, /ends before its syntax/],
  ['fewer bands than were written', 3, /bits before its extension/],
])('%s is one warning, and the stream stays HE-AAC v2', async (_, mode, detail) => {
  const frames = framesOf('hev2-crc.aac').map(withoutCrc);
  const modes = (await itemsOf(join(frames))).map((frame) =>
    leavesOf(syntaxOf(frame)).find(({ name }) => name === 'iid_mode'),
  );
  const at = modes.findLastIndex((field) => field?.value === 4);
  const report = await check(join(frames.with(at, withBits(frames[at], modes[at].bit, 3, mode))));
  expect([report.segmentCount, report.segments[0].codec, ...codesOf(report)]).toEqual([1, 'HE-AAC v2']);
  expect(findingIn(report, 'damaged-sbr')).toMatchObject({
    count: 1,
    locations: [{ frame: at, detail: expect.stringMatching(detail) }],
  });
});

test('any bytes are read within their bounds, alike with and without a tree', () => {
  const property = fc.property(fc.uint8Array({ minLength: 14, maxLength: 14 }), (data) => {
    // The first byte announces 14 bytes of parametric stereo with a header.
    const bytes = Uint8Array.of(0xf5, ...data);
    const [plain, recorded] = [new BitReader(bytes), new BitReader(bytes, new FieldTree())];
    expect(extendedData(plain, {})?.header).toEqual(extendedData(recorded, {})?.header);
    expect(plain.position).toBeLessThanOrEqual(8 * bytes.length);
  });
  fc.assert(property);
});
