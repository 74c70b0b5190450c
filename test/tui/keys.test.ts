import { expect, onTestFinished, test } from 'vitest';
import { press } from '../../src/inspector/keys/keymap.js';
import { OpenStream } from '../../src/inspector/model/open-stream.js';
import { initialState } from '../../src/inspector/state.js';
import { chosenLine, paneOf } from '../../src/inspector/tabs/tabs.js';
import { ScratchFile } from '../../src/io/files/scratch-file.js';
import { keepInput } from '../../src/io/input/kept-input.js';
import { plain } from '../../src/present/rows.js';
import { layoutOf } from '../../src/tui/layout.js';
import { folderWith } from '../support/command.js';
import { fixture } from '../support/streams.js';

async function contextOf(bytes = fixture('demo.aac'), size = { columns: 80, rows: 24 }) {
  const path = `${folderWith({ '録音.aac': bytes })}/録音.aac`;
  const stream = await OpenStream.open(path, keepInput(path), new ScratchFile());
  onTestFinished(() => stream.close());
  await stream.indexRest();
  return { stream, layout: layoutOf(size, stream.report) };
}

/** Keys are separated by spaces. */
const after = (context, keys) => keys.split(' ').reduce((state, key) => press(state, context, key), initialState(0));
const chosen = (context, keys) => chosenLine(after(context, keys), paneOf(after(context, keys), context));

test.each([
  ['k', 0],
  ['G j', 59],
  ['pageDown ctrl-u', 7],
  ['n n n N', 9],
  ['f enter j j', 15],
  ['f enter G f j', 53],
  [': 9 9 enter', 0],
  [': 1 2 backspace enter', 1],
  [': 7 escape j', 1],
])('%s leads to row %i', async (keys, row) => {
  expect(after(await contextOf(), keys).row).toBe(row);
});

test('the chosen field stays put while stepping through frames', async () => {
  const context = await contextOf();
  expect(chosen(context, '/ f r a m e _ l e n enter ] ]').node).toMatchObject({ name: 'frame_length', value: 389 });
  expect(chosen(context, '/ m a x _ s f b enter escape j j j').node.name).toBe('max_sfb');
});

test('moving through the bytes chooses the field, and choosing a field moves to its bits', async () => {
  const context = await contextOf();
  expect(chosen(context, 'tab tab l l l l l').node.name).toBe('profile');
  expect(after(context, 'tab j j j j j tab').bit).toBe(18);
});

test('left closes a group, and then climbs', async () => {
  const context = await contextOf();
  expect(chosen(context, '3 tab j j h')).toMatchObject({ isOpen: false, field: { name: 'channel_pair_element' } });
  expect(chosen(context, '3 tab j j h h').field.name).toBe('raw_data_block');
});

test('Enter on a finding goes to its place, and to the rule that breaks there', async () => {
  const context = await contextOf();
  expect(after(context, '4 enter')).toMatchObject({ row: 15, tab: 'Syntax' });
  expect(chosen(context, '4 enter').note).toMatch(/^Decoding stops at bit \d+: a section ends/);
});

test('after a jump, the SBR fields are read with the header in force there', async () => {
  const context = await contextOf(fixture('sbr-crc-ps.aac'));
  expect(chosen(context, ': 3 7 enter / p s _ d a t a enter').field.name).toBe('ps_data');
  expect(paneOf(after(context, 'G 2'), context).top.map(({ row }) => plain(row))).toContain('✓ The SBR CRC matches.');
});
