import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, onTestFinished, test } from 'vitest';
import { keepInput } from '../../src/io/kept-input.js';
import { plain } from '../../src/present/rows.js';
import { KEYMAP, press } from '../../src/tui/keys/keymap.js';
import { layoutOf } from '../../src/tui/layout.js';
import { OpenStream } from '../../src/tui/model/open-stream.js';
import { bytesRows } from '../../src/tui/panes/bytes.js';
import { chosenLine, detailRows, detailTitle, paneOf } from '../../src/tui/panes/detail.js';
import { footerRows } from '../../src/tui/panes/footer.js';
import { listRows } from '../../src/tui/panes/list.js';
import { summaryRow } from '../../src/tui/panes/summary.js';
import { timelineRows } from '../../src/tui/panes/timeline.js';
import { initialState } from '../../src/tui/state.js';
import { folderWith } from '../support/command.js';
import { withIcy } from '../support/faults.js';
import { fixture, join, titleTag } from '../support/streams.js';

async function contextOf(bytes = fixture('demo.aac'), size = { columns: 80, rows: 24 }) {
  const path = `${folderWith({ '録音.aac': bytes })}/録音.aac`;
  const stream = await OpenStream.open(path, keepInput(path));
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
  ['pageDown ctrl-u', 8],
  ['n n n N', 9],
  ['f j j', 15],
  ['f G f j', 53],
  [': 9 9 enter', 0],
  [': 1 2 backspace enter', 1],
  [': 7 escape j', 1],
])('%s leads to row %i', async (keys, row) => {
  expect(after(await contextOf(), keys).row).toBe(row);
});

test('the chosen field stays put while stepping through frames', async () => {
  const context = await contextOf();
  expect(plain(chosen(context, '/ f r a m e _ l e n enter ] ]').row)).toContain('frame_length 389');
  expect(plain(chosen(context, '/ m a x _ s f b enter escape j j j').row)).toContain('max_sfb');
});

test('moving through the bytes chooses the field, and choosing a field moves to its bits', async () => {
  const context = await contextOf();
  expect(plain(chosen(context, 'tab tab l l l l l').row)).toContain('E profile');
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
  expect(chosen(context, '4 enter').note).toMatch(/^Parsing stops at bit \d+: a section ends/);
});

test('after a jump, the SBR fields are read with the header in force there', async () => {
  const context = await contextOf(fixture('sbr-crc-ps.aac'));
  expect(chosen(context, ': 3 7 enter / p s _ d a t a enter').field.name).toBe('ps_data');
  expect(paneOf(after(context, 'G 2'), context).top.map(plain)).toContain('✓ The SBR CRC matches.');
});

test("in DAB+, the header is the super frame's", async () => {
  const context = await contextOf(fixture('lc-48k-stereo-96.dabp'));
  expect(
    paneOf(after(context, 'j j'), context)
      .lines.map(({ row }) => plain(row))
      .join('\n'),
  ).toMatch(/header_firecode +12464 30B0[\s\S]*au_start +216/);
});

test.each([
  [60, 16],
  [80, 24],
  [120, 40],
])('whatever is pressed, every pane keeps its size at %ix%i', async (columns, rows) => {
  const audio = join(
    'junk',
    fixture('blocks4-crc.aac'),
    titleTag('日本語の題名 \x1b[2J'.repeat(9)),
    fixture('demo.aac'),
    fixture('he-crc.aac'),
  );
  const context = await contextOf(withIcy(audio, 9000, { 0: '曲'.repeat(70) }), { columns, rows });
  const { layout } = context;
  const widths = (pane) => pane.map((row) => stringWidth(plain(row)));
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...KEYMAP.flatMap(({ keys }) => Object.keys(keys))), { size: 'medium', maxLength: 40 }),
      (keys) => {
        const state = keys.reduce((before, key) => press(before, context, key), initialState(0));
        const pane = paneOf(state, context);
        expect(widths(listRows(state, context))).toEqual(Array(layout.bodyRows).fill(layout.listWidth));
        expect(widths([detailTitle(state, context), ...detailRows(state, pane, context)])).toEqual(
          Array(layout.bodyRows + 1).fill(layout.detailWidth + 1),
        );
        const whole = [
          summaryRow(state, context),
          ...timelineRows(state, context),
          ...bytesRows(state, pane, context),
          ...footerRows(state, context),
        ];
        expect(Math.max(...widths(whole))).toBe(columns);
      },
    ),
    { numRuns: 150 },
  );
});
