import { crc16ccitt, crc16xmodem } from 'crc';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CrcEngine } from '../../src/crc/engine.js';
import { matchingOrdering, ORDERINGS, reorder } from '../../src/crc/orderings.js';

const CHECK = Buffer.from('123456789');

test('the engine agrees with the crc package, however the bits are divided', () => {
  const engine = new CrcEngine(0x1021);
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1 }), fc.nat(), (bytes, at) => {
      const cut = at % (8 * bytes.length);
      const crc = (init) => engine.feed(engine.feed(init, bytes, 0, cut), bytes, cut, 8 * bytes.length - cut);
      expect([crc(0), crc(0xffff)]).toEqual([crc16xmodem(bytes), crc16ccitt(bytes)]);
    }),
  );
});

test('it gives the published check values of the ADTS and SBR CRCs', () => {
  expect(new CrcEngine(0x8005).feed(0xffff, CHECK, 0, 72)).toBe(0xaee7);
  expect(new CrcEngine(0x233, 10).feed(0, CHECK, 0, 72)).toBe(0x199);
});

test('padding is the same as feeding zero bytes', () => {
  expect(new CrcEngine(0x1021).feedZeros(0xffff, 40)).toBe(crc16ccitt(Buffer.alloc(5)));
});

test('a value in the eight orderings', () => {
  const values = [0x6bc5, 0xa3d6, 0xc56b, 0xd6a3, 0x943a, 0x5c29, 0x3a94, 0x295c];
  expect(ORDERINGS.map((ordering) => reorder(0x6bc5, ordering))).toEqual(values);
  expect(values.map((value) => matchingOrdering(0x6bc5, value))).toEqual(ORDERINGS);
});
