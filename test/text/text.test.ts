import { expect, test } from 'vitest';
import { csvCell, printable, shellWord } from '../../src/text/escape.js';
import { clock } from '../../src/text/numbers.js';
import { parseCount, parseRange, parseTime } from '../../src/text/ranges.js';

test.each(['83.5', '1:23.5', '0:01:23,5', '1m23.5s', ' 1 min 23.5 s ', '１:２３.５'])('%s is 83.5 seconds', (text) => {
  expect(parseTime(text)).toBe(83.5);
});

test.each([
  ['10-20', 10, 20],
  ['10 – 20', 10, 20],
  ['10..20', 10, 20],
  ['1,000-', 1000, Number.POSITIVE_INFINITY],
  ['-20', 0, 20],
  ['7', 7, 7],
])('the range %s', (text, from, to) => {
  expect(parseRange(text, parseCount, '--frames', '10-20')).toEqual({ from, to });
});

test.each(['', '-', 'a-b', '1-2-3', '20-10', '1e3'])('"%s" is no range', (text) => {
  expect(() => parseRange(text, parseCount, '--frames', '10-20')).toThrow('--frames');
});

test('a clock carries instead of showing 60 seconds', () => {
  expect([clock(59.9996), clock(3723.5)]).toEqual(['1:00.000', '1:02:03.500']);
});

test('text stays text', () => {
  expect(printable('a\x1b[2J\u202eb')).toBe('a\\x1b[2J\\u202eb');
  expect(csvCell('=SUM(1,2)')).toBe(`"'=SUM(1,2)"`);
  expect([shellWord("it's $(x).aac"), shellWord('-rf')]).toEqual([`'it'\\''s $(x).aac'`, './-rf']);
});
