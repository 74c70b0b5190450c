import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { nodesNamed } from '../../src/bits/field-tree.js';
import { explained, noteOn } from '../../src/present/notes/notes.js';
import { paragraph } from '../../src/present/rows.js';
import { sharedHeaderOf, syntaxOf } from '../../src/read/syntax.js';
import { SYNTAX_NAMES } from '../../src/records/query/syntax-names.js';
import { adts, bits, block } from '../support/blocks.js';
import { run } from '../support/command.js';
import { itemsOf } from '../support/items.js';
import { schemaErrors } from '../support/schema.js';
import { fixture, fixturePath, join } from '../support/streams.js';

const STREAMS = readdirSync(fixturePath('')).filter((name) => /\.(aac|loas|dabp|adif|m4a)$/.test(name));
const everyNode = (nodes) => nodes.flatMap((node) => [node, ...everyNode(node.children ?? [])]);

/** A note has two rows of this width in a terminal of 80 columns. */
const NOTE_COLUMNS = 52;

test('every name that a parser records has a note, which fits the inspector', () => {
  const unfit = SYNTAX_NAMES.filter((name) =>
    [0, 1].some((value) => {
      const note = noteOn({ name, bit: 0, bits: 1, value });
      return !note || paragraph(note, NOTE_COLUMNS).length > 2;
    }),
  );
  expect(unfit.join(' ')).toBe('');
});

test.each(STREAMS)('in %s every node has a note, and codewords fill their group exactly', async (name) => {
  for (const frame of (await itemsOf(fixture(name))).filter(
    ({ kind, index }) => kind === 'frame' && index % 25 === 1,
  )) {
    const tree = [...syntaxOf(frame, { opensCodewords: true }), ...(sharedHeaderOf(frame.context)?.syntax ?? [])];
    const nodes = everyNode(explained(tree));
    expect(nodes.filter(({ note }) => !note || /undefined|NaN/.test(note))).toEqual([]);
    const coded = nodes.filter(({ children }) => ['hcod', 'spectral_tuple'].includes(children?.[0].name));
    const isFilled = ({ bit, bits, children }) =>
      children.reduce((at, child) => (child.bit === at ? at + child.bits : Number.NaN), bit) === bit + bits;
    expect(coded.filter((group) => !isFilled(group))).toEqual([]);
  }
});

test('a tuple shows its codeword, signs and escapes', async () => {
  // By the standard's tables, 1010 is a change of +1. In codebook 11, 00100 is (16, 16) and 0000 is (0, 0).
  const lines = `00100 10 00001 1000011 0000`.replaceAll(' ', '');
  const channel = `${bits(142, 8)}0000${bits(1, 6)}0${bits(11, 4)}${bits(1, 5)}1010000${lines}`;
  const input = join(Array(3).fill(adts(block(`0000000${channel}`))));
  const dump = (await run(['dump', '-', '--explain', '--frames', '0'], { input })).json();
  const { syntax } = dump.frames[0];
  expect(everyNode(nodesNamed(syntax, 'spectral_tuple')).map(({ name, meaning }) => `${name}: ${meaning}`)).toEqual([
    'spectral_tuple: -17 35 in lines 0-1',
    'hcod: 00100 means 16 16',
    'pair_sign_bits: 10 means - +',
    'hcod_esc_y: 00001 means 17',
    'hcod_esc_z: 1000011 means 35',
    'spectral_tuple: 0 0 in lines 2-3',
    'hcod: 0000 means 0 0',
  ]);
  expect(nodesNamed(syntax, 'dpcm_sf')[0].meaning).toBe('143 in band 0, where 1010 means +1');
  expect(nodesNamed(syntax, 'global_gain')[0].note).toMatch(/1\.5 dB.*142, a gain of 63 dB/);
  expect(schemaErrors('dump', dump)).toBeNull();
  expect((await run(['dump', '-', '--syntax'], { input })).stdout).not.toMatch(/"note"|hcod/);
});
