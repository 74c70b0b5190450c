import { expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { codesOf } from '../support/items.js';
import { fixture, flipped } from '../support/streams.js';

const SYNC_BITS = 11;
const HEADER_BITS = 24;

function offsetsOf(bytes) {
  const offsets = [];
  for (let at = 0; at < bytes.length; at += 3 + (bytes.readUInt16BE(at + 1) & 0x1fff)) offsets.push(at);
  return offsets;
}

test.each(['lc.loas', 'hev2.loas', 'eld-480-mono.loas'])('any flipped header bit of %s is put right', async (name) => {
  const whole = fixture(name);
  const offsets = offsetsOf(whole);
  for (let bit = 0; bit < HEADER_BITS; bit++) {
    const input = flipped(whole, 8 * offsets.at([10, 13, -1][bit % 3]) + bit);
    const report = await check(input);
    expect(codesOf(report)).toEqual([bit < SYNC_BITS ? 'damaged-frame' : 'wrong-frame-length']);
    expect([report.missing, report.unusable]).toEqual([undefined, undefined]);
    expect(whole.equals((await repair(input)).bytes)).toBe(true);
  }
});

test('a frame with a flipped syncword and a broken payload is counted as lost', async () => {
  const whole = fixture('lc.loas');
  const at = offsetsOf(whole)[13];
  const { summary } = await repair(flipped(whole, 8 * at + 2).fill(0xff, at + 8, at + 60));
  expect(summary.framesMissing).toBe(1);
});
