import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { syntaxOf } from '../../src/read/syntax.js';
import { parseCondition } from '../../src/records/query/condition.js';
import { fieldNamed } from '../../src/records/query/fields.js';
import { SYNTAX_NAMES } from '../../src/records/query/syntax-names.js';
import { AacscopeError } from '../../src/text/error.js';
import { parseFrameList } from '../../src/text/ranges.js';
import { run } from '../support/command.js';
import { SAFE } from '../support/faults.js';
import { itemsOf } from '../support/items.js';
import { fixture, fixturePath, framesOf, join, withBits } from '../support/streams.js';

const framesIn = async (bytes) => (await itemsOf(bytes)).filter(({ kind }) => kind === 'frame');
const bitsOf = (bytes, bit, width) => (bytes.readUInt32BE(bit >> 3) >>> (32 - width - (bit & 7))) & ((1 << width) - 1);
const indexes = (list, test) => list.flatMap((entry, at) => (test(entry, at) ? [at] : []));

// After the header and its CRC come an SCE's id and tag, global_gain, a reserved bit and window_sequence.
const MONO = framesOf('lc-mono-crc.aac');
const gainOf = (frame) => bitsOf(frame, 79, 8);
const isShort = (frame) => bitsOf(frame, 88, 2) === 2;
const FRAMES = await framesIn(join(MONO));

test.each([
  ['frame_length > 200', (frame) => frame.length > 200],
  ['header.frameLength<=0xC8', (frame) => frame.length <= 200],
  ['window_sequence == 2', isShort],
  ['window_sequence ~ SHORT', isShort],
  ['not window_sequence = short and index < 9', (frame, at) => !isShort(frame) && at < 9],
  ['index = 1 or index = 2 and index = 3', (_, at) => at === 1],
  ['!(index || home) || index ≥ 20', (_, at) => at === 0 || at >= 20],
  [`global_gain = ${gainOf(MONO[7])}`, (frame) => gainOf(frame) === gainOf(MONO[7])],
  [`crc.stored = 0x${MONO[4].toString('hex', 7, 9)} and crc = ok`, (_, at) => at === 4],
  ['elements = SCE and profile = "low complexity" and not problems', () => true],
])('%s', (text, expected) => {
  expect(indexes(MONO, expected)).not.toEqual([]);
  expect(indexes(FRAMES, parseCondition(text).matches)).toEqual(indexes(MONO, expected));
});

test.each([
  ['frame_lenght > 3', 'Did you mean frame_length?'],
  ['index >', 'a value after > at its end'],
  ['(index', 'a closing bracket'],
  ['index 5', 'where it has "5"'],
  ['index > many', 'compares numbers'],
  ['', 'needs a field'],
])('"%s" is refused', (text, words) => expect(() => parseCondition(text)).toThrow(words));

test('any run of tokens is a condition or a clear error', () => {
  const token = fc.constantFrom(...'index crc global_gain header and or not ( ) = < ~ 5 ok " & constructor'.split(' '));
  fc.assert(
    fc.property(fc.array(token, { maxLength: 8 }), (tokens) => {
      try {
        return typeof parseCondition(tokens.join(' ')).matches(FRAMES[0]) === 'boolean';
      } catch (error) {
        return error instanceof AacscopeError;
      }
    }),
    { numRuns: 1000 },
  );
});

test('every name that a parser records can be asked for', async () => {
  const source = new URL('../../src/', import.meta.url);
  const text = readdirSync(source, { recursive: true })
    .filter((path) => /^(aac|framings)\b.*\.ts$/.test(path))
    .map((path) => readFileSync(new URL(path, source), 'utf8'))
    .join('');
  const names = new Set(Array.from(text.matchAll(/\.(?:field|flag|skip|span|open)\(\s*'(\w+)'/g), ([, name]) => name));
  const collect = ({ name, children = [] }) => names.add(name) && children.forEach(collect);
  for (const file of readdirSync(fixturePath('')).filter((name) => /\.(aac|loas|dabp|adif|m4a)$/.test(name))) {
    for (const frame of (await framesIn(fixture(file))).slice(0, 12)) {
      syntaxOf(frame).forEach(collect);
      for (const key in frame.header) expect(fieldNamed(key).pathIn(frame)).toBe(`header.${key}`);
    }
  }
  expect([...names].filter((name) => !SYNTAX_NAMES.includes(name))).toEqual([]);
});

test.each([
  ['3,5,9-12', '3-3 5-5 9-12'],
  ['12,000-13,000', '12000-13000'],
  ['100, 200', '100-100 200-200'],
  ['100,200,', '100-100 200-200'],
])('the frame list %s', (text, ranges) => {
  expect(parseFrameList(text, '--frames').map(({ from, to }) => `${from}-${to}`)).toEqual(ranges.split(' '));
});

test('dump prints syntax fields beside header fields', async () => {
  const args = ['dump', '-', '--format', 'csv', '--frames', '3,5-6', '--fields', 'length', '--fields', 'global_gain'];
  const rows = [3, 5, 6].map((at) => `${MONO[at].length},${gainOf(MONO[at])}`);
  expect((await run(args, { input: join(MONO) })).lines()).toEqual(['length,global_gain', ...rows]);
});

test('lines filled into templates equal those built one by one', async () => {
  const input = join(SAFE.with(9, withBits(SAFE[9], 22, 1, 1)), fixture('hev2-crc.aac'), fixture('blocks2-crc.aac'));
  const lines = async (...options) => (await run(['dump', '-', '--format', 'ndjson', ...options], { input })).lines();
  expect(await lines()).toEqual((await lines('--hex')).map((line) => line.replace(/,"hex":"\w+"/, '')));
});
