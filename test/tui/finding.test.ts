import { PassThrough } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { render } from 'ink-testing-library';
import { createElement } from 'react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { progressWords } from '../../src/inspector/keys/finding.js';
import { chosenNode } from '../../src/inspector/keys/tree.js';
import { listedRows } from '../../src/inspector/model/listed-rows.js';
import { Matches } from '../../src/inspector/model/matches.js';
import { OpenStream } from '../../src/inspector/model/open-stream.js';
import { Viewer } from '../../src/inspector/viewer.js';
import { ScratchFile } from '../../src/io/files/scratch-file.js';
import { keepInput } from '../../src/io/input/kept-input.js';
import { parseCondition } from '../../src/records/query/condition.js';
import { Inspector } from '../../src/tui/components/Inspector.js';
import { Player } from '../../src/tui/host/player.js';
import { layoutOf } from '../../src/tui/layout.js';
import { completionsInView } from '../../src/tui/panels/footer.js';
import { Terminal } from '../../src/tui/terminal/terminal.js';
import { folderWith } from '../support/command.js';
import { fixture, framesOf, join, titleTag } from '../support/streams.js';

const INTACT = fixture('lc-stereo-crc.aac');

const LENGTHS = framesOf(INTACT).map(({ length }) => length);
const LIMIT = LENGTHS.toSorted((a, b) => b - a)[6];
const LONG = `frame_length > ${LIMIT}`;
const LONG_ROWS = LENGTHS.flatMap((length, row) => (length > LIMIT ? row : []));

async function open(bytes = INTACT, copy = undefined) {
  const path = `${folderWith({ 'a.aac': bytes })}/a.aac`;
  const stream = await OpenStream.open(path, keepInput(path), new ScratchFile());
  const viewer = new Viewer(
    stream,
    undefined,
    { copy, player: new Player() },
    ({ columns }) => layoutOf({ columns: 80, rows: 24 }, stream.report, columns),
    () => {},
  );
  onTestFinished(() => viewer.close());
  await vi.waitUntil(() => stream.isIndexed, { interval: 5, timeout: 20_000 });
  return viewer;
}

/** A key's name stands in braces, and other text is typed as it is. */
function type(viewer, text) {
  for (const [character, name] of text.matchAll(/\{([\w-]+)\}|./g)) viewer.press(name ?? character);
  return viewer.state;
}

async function settled(viewer, text) {
  type(viewer, text);
  await vi.waitUntil(() => !progressWords(viewer.state, viewer.context), { interval: 5, timeout: 20_000 });
  return viewer.state;
}

function listed({ state, context }) {
  const rows = listedRows(state, context);
  return Array.from({ length: rows.length }, (_, at) => rows.rowAt(at));
}

test('a condition leads to the next frame that meets it, and n and N follow the matches', async () => {
  const viewer = await open();
  const [first, second] = LONG_ROWS.filter((row) => row > 0);
  expect(await settled(viewer, `/${LONG}{enter}`)).toMatchObject({ row: first, tab: 'Header' });
  expect(chosenNode(viewer.state, viewer.context)).toMatchObject({ name: 'frame_length', value: LENGTHS[first] });
  expect((await settled(viewer, 'n')).row).toBe(second);
  expect((await settled(viewer, 'N')).row).toBe(first);
  expect((await settled(viewer, 'Gn')).message).toBe(`No frame after this one meets ${LONG}.`);
  expect((await settled(viewer, '/{enter}')).row).toBe(LONG_ROWS[0]);
});

test('a field of the payload is chosen in the Syntax tab', async () => {
  const viewer = await open();
  expect(await settled(viewer, '/index = 5 and global_gain > 0{enter}')).toMatchObject({ row: 5, tab: 'Syntax' });
  expect(chosenNode(viewer.state, viewer.context).name).toBe('global_gain');
});

test('Escape returns n to the problems, and so does a search that finds nothing', async () => {
  const viewer = await open(fixture('demo.aac'));
  await settled(viewer, '/index = 1{enter}');
  expect((await settled(viewer, '{escape}Gn')).message).toBe('There is no problem after this row.');
  const state = await settled(viewer, '/index = 9999{enter}');
  expect(state).toMatchObject({ query: undefined, message: 'No frame meets index = 9999.' });
});

test('keys work during a long search, and Escape stops it', async () => {
  const viewer = await open(join(...Array(60).fill(INTACT)));
  type(viewer, '/global_gain = 999 or index > 2000{enter}');
  expect(progressWords(viewer.state, viewer.context)).toMatch(/^Searching [\d.]+%/);
  expect(type(viewer, 'j').row).toBe(1);
  expect(type(viewer, '{escape}').seek).toBeUndefined();
  expect(viewer.context.searchProgress).toBeUndefined();
});

test('a filter lists the matches, keeps the cursor and searches among them, and goes with f', async () => {
  const viewer = await open();
  expect((await settled(viewer, `Gf${LONG}{enter}`)).row).toBe(LONG_ROWS.at(-1));
  expect(listed(viewer)).toEqual(LONG_ROWS);
  expect(type(viewer, 'gj').row).toBe(LONG_ROWS[1]);
  expect((await settled(viewer, '/index >= 0{enter}')).row).toBe(LONG_ROWS[2]);
  type(viewer, 'f');
  expect(listed(viewer)).toHaveLength(LENGTHS.length);
});

test('a filter goes when nothing passes it, or when it would hide the row that is asked for', async () => {
  const viewer = await open();
  expect(await settled(viewer, 'findex < 0{enter}')).toMatchObject({ filter: undefined, row: 0 });
  await settled(viewer, 'findex > 5{enter}');
  expect(type(viewer, ':2{enter}')).toMatchObject({ filter: undefined, row: 2 });
});

test('matches are in order and leave out tags, wherever the scan starts', async () => {
  const { stream } = (await open(join(titleTag('x'), INTACT))).context;
  const rows = LONG_ROWS.map((row) => row + 1);
  fc.assert(
    fc.property(fc.nat(LENGTHS.length), fc.nat(LENGTHS.length), (origin, row) => {
      const matches = new Matches(stream, { text: LONG, condition: parseCondition(LONG) }, origin);
      while (matches.step() !== 'done');
      expect(Array.from({ length: matches.length }, (_, at) => matches.rowAt(at))).toEqual(rows);
      expect(matches.positionOf(row)).toBe(rows.findLastIndex((match) => match <= row));
    }),
    { numRuns: 30 },
  );
});

test.each(['/', 'f'])('a bad condition after %s stays in the prompt with its message', async (key) => {
  const viewer = await open();
  expect(type(viewer, `${key}globl_gain > 1{enter}`).prompt.error).toContain('global_gain');
  expect(type(viewer, '{backspace}').prompt).toEqual({ kind: expect.any(String), text: 'globl_gain > ' });
});

test.each([
  ['/global_g{tab}', 'global_gain'],
  ['findex > 1 and (not window_seq{tab}', 'index > 1 and (not window_sequence'],
  ['/crc.st{tab}{tab}', 'crc.status'],
  ['/crc.st{tab}{shift-tab}', 'crc.stored'],
  ['/elements ~ global_g{tab}', 'elements ~ global_g'],
  ['/index = 1{enter}/index = 2{enter}f{up}{up}', 'index = 1'],
  ['/index = 12{ctrl-w}', 'index = '],
])('%s leaves "%s" in the prompt', async (keys, text) => {
  expect(type(await open(), keys).prompt.text).toBe(text);
});

test('c makes the chosen field a column and removes it, and C removes all', async () => {
  const viewer = await open();
  expect(type(viewer, '/max_sfb{enter}c/global_gain{enter}c').columns).toEqual(['max_sfb', 'global_gain']);
  expect(type(viewer, 'c').columns).toEqual(['max_sfb']);
  expect(type(viewer, 'C').columns).toEqual([]);
});

test("a field's column shows the value that each frame has", async () => {
  const viewer = await open();
  type(viewer, '/frame_length{enter}c');
  const { stream, layout } = viewer.context;
  const { title, cell } = layout.listColumns.at(-1);
  expect(title).toBe('frame_length');
  expect(LENGTHS.map((_, row) => cell(stream.index.at(row), () => stream.frameAt(row)))).toEqual(LENGTHS.map(String));
});

test('the row of completions moves on with the chosen name', () => {
  const completions = ['aaaa', 'bbbb', 'cccc', 'dddd', 'eeee'];
  const inView = (text) => completionsInView({ kind: 'find', text, completions }, 16);
  expect(inView('')).toMatchObject({ names: ['aaaa', 'bbbb'], more: 3 });
  expect(inView('not dddd')).toEqual({ names: ['cccc', 'dddd'], chosen: 'dddd', more: 1 });
});

test.each([
  ['f', /Filter: .*Enter for problems$/],
  ['/crc.st{tab}', /crc\.status {2}crc\.stored\s+Find: crc\.st\s*$/],
  ['/globl_gain > 1{enter}', /✗ .*global_gain\?\s+Find: globl_gain > 1\s*$/],
  ['findex < 3{enter}', /3 frames with index < 3 .*q quit\s*$/],
])('after %s, the footer shows %s', async (keys, footer) => {
  const viewer = await open();
  const state = await settled(viewer, keys);
  const { lastFrame, unmount } = render(createElement(Inspector, { state, context: viewer.context }));
  onTestFinished(unmount);
  expect(stripVTControlCharacters(lastFrame())).toMatch(footer);
});

test('y copies the frame in the list, and the value elsewhere', async () => {
  const codes = [];
  const stdout = Object.assign(new PassThrough(), { write: (code) => codes.push(code) });
  const terminal = new Terminal({ stdout, env: {}, onInterruption() {} }, undefined, false);
  type(await open(INTACT, (text) => terminal.copy(text)), 'y/frame_length{enter}yY');
  const hex = Buffer.from(framesOf(INTACT)[0]).toString('hex').toUpperCase();
  expect(codes).toEqual([hex, String(LENGTHS[0]), hex].map((text) => `\x1b]52;c;${btoa(text)}\x07`));
});
