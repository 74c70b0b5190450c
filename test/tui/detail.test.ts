import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { render } from 'ink-testing-library';
import { createElement } from 'react';
import stringWidth from 'string-width';
import { expect, onTestFinished, test } from 'vitest';
import { ORDERINGS } from '../../src/crc/orderings.js';
import { OpenStream } from '../../src/inspector/model/open-stream.js';
import { initialState, TABS } from '../../src/inspector/state.js';
import { ScratchFile } from '../../src/io/files/scratch-file.js';
import { keepInput } from '../../src/io/input/kept-input.js';
import { Bytes } from '../../src/tui/components/Bytes.js';
import { Detail } from '../../src/tui/components/Detail.js';
import { layoutOf } from '../../src/tui/layout.js';
import { byteAtCell } from '../../src/tui/panels/bytes.js';
import { detailArea, panelsOf } from '../../src/tui/panels/detail.js';
import { detailChoiceAt } from '../../src/tui/panels/viewport.js';
import { folderWith } from '../support/command.js';
import { PLAIN, SAFE } from '../support/faults.js';
import { fixture, flipped, framesOf, join, titleTag, withBits } from '../support/streams.js';

async function contextOf(bytes = fixture('demo.aac'), columns = 80, rows = 24) {
  const path = `${folderWith({ 'a.aac': bytes })}/a.aac`;
  const stream = await OpenStream.open(path, keepInput(path), new ScratchFile());
  onTestFinished(() => stream.close());
  await stream.indexRest();
  return { stream, layout: layoutOf({ columns, rows }, stream.report) };
}

const at = (row, tab = 'Header', more = {}) => ({ ...initialState(row), tab, ...more });

function drawn(component, props) {
  const { lastFrame, unmount } = render(createElement(component, props));
  const screen = stripVTControlCharacters(lastFrame());
  unmount();
  return screen;
}

const detail = ({ stream, layout }, state) => drawn(Detail, { state, stream, ...detailArea(layout) });

function cellOf(screen, text) {
  const lines = screen.split('\n');
  const row = lines.findIndex((line) => line.includes(text));
  return { row, column: lines[row].indexOf(text) };
}

const swapped = (frame) => withBits(frame, 56, 16, frame.readUInt16LE(7));

test.each([
  ['demo.aac', 0, '✓ matches'],
  ['demo.aac', 5, '✗ computed'],
  ['demo.aac', 15, '✗ cannot be verified'],
  ['he-crc.aac', 3, '✓ matches'],
])('at 80x24, the whole header of %s frame %i is in view with its verdict', async (name, row, verdict) => {
  const screen = detail(await contextOf(fixture(name)), at(row));
  for (const letter of 'ABCDEFGHIJKLMOPQ') expect(screen).toMatch(new RegExp(`[ ›]${letter} [a-z_]+ +(0x)?[0-9A-F]+`));
  const frame = framesOf(name)[row];
  expect(screen).toMatch(new RegExp(`frame_length +${frame.length} │`));
  expect(screen).toContain(`0x${frame.toString('hex', 7, 9).toUpperCase()} │ ${verdict}`);
  expect(screen).toContain('┃ A fixed pattern');
});

test('the column of bits holds crc_check in binary', async () => {
  const bits = SAFE[0].readUInt16BE(7).toString(2).padStart(16, '0');
  expect(detail(await contextOf(join(SAFE), 120, 40), at(0))).toMatch(new RegExp(`crc_check +${bits} 0x`));
});

test('a wide terminal has Header and CRC side by side, and a click opens the other', async () => {
  const context = await contextOf(undefined, 200, 50);
  const [header, crc] = panelsOf(at(5), context.stream, detailArea(context.layout));
  expect([header.tab, crc.tab]).toEqual(['Header', 'CRC']);
  expect(detail(context, at(5))).toMatch(/bit 115 is flipped.*│ ✗ The CRC/);
  expect(detailChoiceAt(at(5), context, { column: crc.left + 3, row: 2 })).toMatchObject({
    tab: 'CRC',
    line: { field: { bit: 115 } },
  });
});

test('the Syntax tab opens at the flipped bit, and a closed group carries its mark', async () => {
  const context = await contextOf();
  expect(detail(context, at(15, 'Syntax'))).toMatch(/› +172 \+5 +(│ ){4}sect_len_incr 13 ✗ bit 176/);
  const closed = at(15, 'Syntax', { expanded: { '/raw_data_block#0': false } });
  expect(detail(context, closed)).toContain('▸ raw_data_block ✗ bit 176 flipped');
});

test.each([
  ['a flip', fixture('demo.aac'), 5, /Bit 115, in ms_used, is flipped.*✗ flip.*normal/s],
  [
    'a flip that stops parsing',
    fixture('demo.aac'),
    15,
    /Bit 176.*decoding stops at bit 1662.*✗ flip +! decoding stops/s,
  ],
  ['swapped bytes', join(SAFE.map(swapped)), 0, /bytes are swapped.* swapped +\w{4}◀.*covered/s],
  ['a guess', swapped(SAFE[3]), 0, /Probably the two CRC bytes are swapped.*once\s+in\s+\d+/s],
])('the CRC tab leads with %s, and has all eight orderings in view', async (_, bytes, row, lead) => {
  const screen = detail(await contextOf(bytes), at(row, 'CRC'));
  expect(screen).toMatch(lead);
  for (const ordering of ORDERINGS) expect(screen).toContain(` ${ordering} `);
});

test('a cut frame shows what is left of its header', async () => {
  const cut = async (length) => detail(await contextOf(join(SAFE.slice(0, 5), SAFE[5].subarray(0, length))), at(5));
  expect(await cut(100)).toMatch(new RegExp(`truncated-frame.*frame_length +${SAFE[5].length} `, 's'));
  for (const length of [2, 3, 6, 7, 8, 9]) expect(await cut(length)).toContain('truncated-frame');
});

test("in DAB+, the header is the super frame's", async () => {
  const context = await contextOf(fixture('lc-48k-stereo-96.dabp'), 120, 40);
  expect(detail(context, at(2))).toMatch(/header_firecode +\d{16} 0x30B0.*au_start +\d+ +216/s);
});

test('a click chooses the tab, field or byte that is drawn there', async () => {
  const context = await contextOf(join(PLAIN), 120, 40);
  const screen = detail(context, at(0));
  const clicked = (text) => detailChoiceAt(at(0), context, cellOf(screen, text));
  expect(clicked('3 Syntax')).toEqual({ tab: 'Syntax' });
  expect(['frame_length', 'home', 'FFFFGH'].map((text) => clicked(text).line.node.name)).toEqual([
    'frame_length',
    'home',
    'sampling_frequency_index',
  ]);
  const bytes = drawn(Bytes, { state: at(0), context, height: 3 });
  const digits = PLAIN[0].toString('hex', 9, 12).toUpperCase().match(/../g).join(' ');
  expect(byteAtCell(at(0), context, cellOf(bytes, digits))).toBe(9);
  expect(byteAtCell(at(0), context, { column: 3, row: 1 })).toBeUndefined();
});

test.each([
  [60, 16],
  [80, 24],
  [120, 40],
])('every tab keeps within its area at %ix%i', async (columns, rows) => {
  const tag = titleTag('日本語の題名 \x1b[2J'.repeat(9));
  const audio = join(
    'junk',
    framesOf('blocks4-crc.aac').slice(0, 3),
    tag,
    SAFE[0],
    flipped(SAFE[1], 176),
    SAFE[2],
    SAFE[3].subarray(0, 50),
  );
  const context = await contextOf(audio, columns, rows);
  const { width, height } = detailArea(context.layout);
  fc.assert(
    fc.property(
      fc.nat(context.stream.index.length - 1),
      fc.constantFrom(...TABS),
      fc.constantFrom('list', 'detail'),
      (row, tab, focus) => {
        const lines = detail(context, at(row, tab, { focus })).split('\n');
        expect(lines).toHaveLength(height);
        expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(width);
      },
    ),
    { numRuns: 25 },
  );
});

test('the row of a missing index gives the reason in its sentence', async () => {
  const context = await contextOf(fixture('memo.m4a'));
  expect(detail(context, at(0))).toMatch(/no usable index: it has no moov/);
});
