import { expect, test } from 'vitest';
import { parseHex } from '../../src/text/hex-input.js';

test.each([
  '1e100b10',
  '1E 10 0b 10',
  '1e:10:0B:10',
  '0x1e100b10',
  '{ 0x1E, 0x10, 0xB, 0x10 }',
  "b'\\x1e\\x10\\x0b\\x10'",
  '\ufeff1e10\r\n0b10\r\n',
  '1e1\n00b10',
  '0x1e0x100x0b0x10',
  '１Ｅ\u00a010-0b-10',
])('%j', (text) => {
  expect([...parseHex(text)]).toEqual([0x1e, 0x10, 0x0b, 0x10]);
});

test.each([
  ['FF F1 5O', /"O".*column 8: FF F1 5▸O/],
  ['FF F1 5', /odd number.*column 7/],
  ['FF\nF 15', /odd number.*line 2, column 1/],
])('%j is refused at its place', (text, message) => {
  expect(() => parseHex(text)).toThrow(message);
});
