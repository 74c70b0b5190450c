import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { adts, bits, block, cpe, loas, sce } from '../support/blocks.js';
import { SAFE } from '../support/faults.js';
import { findingIn } from '../support/items.js';
import { join, withBits } from '../support/streams.js';

/** A data stream element of 255 to 510 bytes has 3 more before them. */
const data = (length) => `10000000${bits(255, 8)}${bits(length - 255, 8)}${'01010101'.repeat(length)}`;

function blockOf(length, element) {
  const count = Math.ceil(length / 500);
  const rest = length - block(element).length - 3 * count;
  const sizes = Array.from({ length: count }, (_, at) => Math.floor((rest + at) / count));
  return block(element, ...sizes.map(data));
}

test.each([
  [768, 1, undefined],
  [769, 1, '6152 bits, of at most 6144'],
  [1536, 2, undefined],
  [1537, 2, '12296 bits, of at most 12288'],
])('a block of %i bytes for %i channels, without its header', async (length, channels, detail) => {
  const element = (gain) => (channels === 1 ? sce({ gain }) : cpe({ gain }));
  const units = [90, 91, 92, 93, 94].map((gain) =>
    gain === 92 ? blockOf(length, element(gain)) : block(element(gain)),
  );
  expect(units[2]).toHaveLength(length);
  for (const framed of [adts, loas]) {
    const report = await check(join(units.map((unit) => framed(unit, channels))));
    expect([report.verdict, findingIn(report, 'oversize-frame')?.locations]).toEqual([
      'intact',
      detail && [expect.objectContaining({ frame: 2, detail })],
    ]);
  }
});

test('buffer_fullness is wrong from 193 to 2046, unless the CRC shows that it is damage', async () => {
  const frames = [0, 192, 193, 2046, 2047].map((value, at) =>
    withBits(adts(block(sce({ gain: 90 + at }))), 43, 11, value),
  );
  const placesIn = async (input) =>
    findingIn(await check(input), 'wrong-buffer-fullness')?.locations.map(({ frame }) => frame);
  expect(await placesIn(join(frames))).toEqual([2, 3]);
  expect(await placesIn(join(SAFE.with(5, withBits(SAFE[5], 43, 11, 1000))))).toBeUndefined();
});
