import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitReader } from '../../src/bits/bit-reader.js';
import { BitWriter } from '../../src/bits/bit-writer.js';
import { FieldTree } from '../../src/bits/field-tree.js';

const digits = (bytes) => [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');

test('fields are the bits of the input, in order', () => {
  const widths = fc.array(fc.integer({ min: 1, max: 25 }), { maxLength: 10 });
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 32, maxLength: 32 }), widths, (bytes, sizes) => {
      const bits = new BitReader(bytes);
      const read = sizes.map((width) => bits.read(width).toString(2).padStart(width, '0')).join('');
      expect(read).toBe(digits(bytes).slice(0, read.length));
    }),
  );
});

test('the first fault sticks, and ends the tree', () => {
  const tree = new FieldTree();
  const bits = new BitReader(Uint8Array.of(0xab), tree);
  expect([bits.field('a', 4), bits.field('b', 5), bits.field('c', 1)]).toEqual([10, 0, 0]);
  expect(bits.fault?.bit).toBe(4);
  expect(tree.nodes.map(({ name }) => name)).toEqual(['a', 'error']);
});

test('a writer copies any range of bits to any position', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 20 }), fc.nat(15), fc.nat(40), fc.nat(120), (bytes, lead, from, width) => {
      const written = digits(new BitWriter().zeros(lead).copy(bytes, from, width).finish());
      expect(written).toBe(('0'.repeat(lead) + digits(bytes).slice(from, from + width)).padEnd(written.length, '0'));
    }),
  );
});
