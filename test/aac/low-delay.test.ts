import { describe, expect, test } from 'vitest';
import { leavesOf, nodesNamed } from '../../src/bits/field-tree.js';
import { SYNTAX_NAMES } from '../../src/diagnose/query/syntax-names.js';
import { check } from '../../src/index.js';
import { syntaxOf } from '../../src/read/syntax.js';
import { itemsOf } from '../support/items.js';
import { fixture } from '../support/streams.js';

/** FDK's decoder gives these: output rate and channels, units, and the bits it reads in channel elements and SBR data. */
const STREAMS = [
  ['ld-512-mono', 48000, 1, 189, 120465, 0],
  ['ld-480-stereo', 44100, 2, 139, 161766, 0],
  ['eld-480-mono', 16000, 1, 68, 63143, 0],
  ['eld-512-stereo', 32000, 2, 95, 118721, 0],
  ['eld-sbr-512-mono', 48000, 1, 282, 81117, 14293],
  ['eld-sbr-480-stereo', 44100, 2, 139, 144475, 18740],
  ['eld-sbr-surround', 48000, 6, 53, 157109, 21474],
  ['eld-v2', 48000, 2, 142, 72093, 10627],
  ['eld-sbr-crc', 48000, 2, 142, 119438, 19619],
  ['er-lc-stereo', 44100, 2, 80, 149330, 0],
];

const sum = (values) => values.reduce((total, value) => total + value, 0);
const namesIn = (nodes) => nodes.flatMap(({ name, children = [] }) => [name, ...namesIn(children)]);

describe.each(STREAMS)('%s', (name, sampleRate, channels, blockCount, elementBits, sbrBits) => {
  const bytes = fixture(`${name}.loas`);

  test("is intact, and has the rate and channels of FDK's output", async () => {
    expect(await check(bytes)).toMatchObject({
      blockCount,
      findings: [],
      segments: [{ sampleRate, channels, walked: true }],
    });
  });

  test('its elements and SBR data take as many bits as in FDK', async () => {
    const frames = await itemsOf(bytes);
    const elements = frames.flatMap(({ blocks }) => blocks[0].elements);
    expect(sum(elements.map(({ start, end }) => end - start))).toBe(elementBits);
    expect(sum(nodesNamed(frames.flatMap(syntaxOf), 'low_delay_sbr_data').map(({ bits }) => bits))).toBe(sbrBits);
  });

  test('the tree accounts for every bit once, under names that conditions know', async () => {
    const trees = (await itemsOf(bytes)).map((frame) => [frame, syntaxOf(frame)]);
    for (const [frame, tree] of trees) {
      const fields = leavesOf(tree);
      const ends = fields.map(({ bit, bits }) => bit + bits);
      expect([...fields.map(({ bit }) => bit), 8 * frame.length]).toEqual([0, ...ends]);
    }
    expect(SYNTAX_NAMES).toEqual(expect.arrayContaining([...new Set(trees.flatMap(([, tree]) => namesIn(tree)))]));
  });
});
