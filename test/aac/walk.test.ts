import { describe, expect, test } from 'vitest';
import { leavesOf } from '../../src/bits/field-tree.js';
import { syntaxOf } from '../../src/read/syntax.js';
import { itemsOf } from '../support/items.js';
import { fixture, framesOf, join, withBits } from '../support/streams.js';

const PROTECTED = [
  'lc-stereo-crc',
  'lc-mono-crc',
  'mpeg2-crc',
  'he-crc',
  'hev2-crc',
  'he-mono-crc',
  'surround-metadata-crc',
  'ancillary-crc',
  'pce-crc',
  'blocks2-crc',
  'blocks4-crc',
  'coupling',
];
const PLAIN = ['lc-stereo', 'lc-mono', 'main', 'ltp', 'blocks3', 'sbr-crc', 'sbr-crc-ps'];

describe.each([...PROTECTED, ...PLAIN])('%s', (name) => {
  test("every frame walks to its end, and the encoder's CRCs match", async () => {
    const items = await itemsOf(fixture(`${name}.aac`));
    const status = PLAIN.includes(name) ? 'absent' : 'ok';
    expect(items.map(({ length, crcStatus, problems }) => [length, crcStatus, problems])).toEqual(
      framesOf(`${name}.aac`).map(({ length }) => [length, status, []]),
    );
  });

  test('the syntax tree accounts for every bit once', async () => {
    for (const frame of await itemsOf(fixture(`${name}.aac`))) {
      const fields = leavesOf(syntaxOf(frame));
      const ends = fields.map(({ bit, bits }) => bit + bits);
      expect([...fields.map(({ bit }) => bit), 8 * frame.length]).toEqual([0, ...ends]);
    }
  });
});

test('what the CRC covers', async () => {
  const regions = (check) => check.regions.map(({ bit, bits, padding }) => `${bit}+${bits}+${padding}`).join(' ');
  const stereo = await itemsOf(fixture('lc-stereo-crc.aac'));
  expect(regions(stereo[5].crcChecks[0])).toBe('0+56+0 75+192+0 1647+128+0');
  expect(regions(stereo[0].crcChecks[0])).toBe('0+56+0 75+58+134 113+20+108');
  const blocks = await itemsOf(fixture('blocks2-crc.aac'));
  expect(blocks[2].crcChecks.map(regions)).toEqual(['0+72+0', '91+192+0 2091+128+0', '3187+192+0 4979+128+0']);
});

test.each([
  ['ics_reserved_bit is set', 80, 1, 1],
  ['ms_mask_present is 3', 91, 2, 3],
  ['max_sfb is 63', 84, 6, 63],
  ['sect_cb is 12', 141, 4, 12],
])('a broken rule is named with its bit: %s', async (rule, bit, width, value) => {
  const frames = framesOf('lc-stereo-crc.aac');
  const items = await itemsOf(join(frames.with(5, withBits(frames[5], bit, width, value))));
  expect(items[5].problems).toEqual([
    { code: 'damaged-frame', message: expect.stringContaining(rule), bit, bitRole: 'parse-stop' },
  ]);
  expect(items[5].crcStatus).toBe('unverifiable');
});
