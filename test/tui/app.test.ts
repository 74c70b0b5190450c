import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink-testing-library';
import { createElement } from 'react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { App } from '../../src/tui/components/App.js';
import { TimeScale } from '../../src/tui/components/TimeScale.js';
import { Controller } from '../../src/tui/controller.js';
import { folderWith, WORKER_URL } from '../support/command.js';
import { fixture, fixturePath } from '../support/streams.js';
import { STEREO_FROM_MONO, USAC_UNITS, usacLoas } from '../support/usac.js';

const drawn = (component, props) => stripVTControlCharacters(render(createElement(component, props)).lastFrame());

/** Renders the whole application, after `start` has opened something in it. */
async function open(
  size = { columns: 80, rows: 24 },
  start = (controller) => controller.open(fixturePath('demo.aac')),
) {
  const controller = new Controller({ size }, WORKER_URL, () => {});
  await start(controller);
  const { stdin, stdout, lastFrame, unmount } = render(createElement(App, { controller }));
  onTestFinished(() => {
    unmount();
    controller.viewer?.close();
  });
  await vi.waitUntil(() => stdout.listenerCount('resize') > 0 && stdin.listenerCount('readable') > 0, 20_000);
  Object.defineProperties(stdout, { columns: { value: size.columns }, rows: { value: size.rows } }).emit('resize');
  const text = () => stripVTControlCharacters(lastFrame());
  const shows = (wanted) => vi.waitFor(() => expect(text()).toMatch(wanted), 20_000);
  await shows(/10 bad|verdict|not checked/);
  /** Sends a button's press and release where the screen first shows the text. */
  const point = (wanted, button = 0) => {
    const lines = text().split('\n');
    const row = lines.findIndex((line) => line.includes(wanted));
    const report = `\x1b[<${button};${lines[row].indexOf(wanted) + 1};${row + 1}`;
    stdin.write(`${report}M${report}m`);
  };
  return { type: stdin.write, text, shows, point };
}

const WHEEL_DOWN = 65;

test('a click chooses a row, and the wheel moves on from it', async () => {
  const { point, shows } = await open();
  point('0:00.163');
  await shows('Frame 7 ');
  point('0:00.163', WHEEL_DOWN);
  await shows('Frame 10 ');
});

test('a click on a mark of the timeline goes to its problem, and the mark does not hide the cursor', async () => {
  const { point, shows, text } = await open();
  point('✗');
  await shows('Frame 5 ');
  const [, marks, scale] = text().split('\n');
  expect(scale.indexOf('▲')).toBe(marks.indexOf('✗'));
});

test('a click chooses a field, a byte and a tab', async () => {
  const { point, shows } = await open();
  point('frame_length');
  await shows('frame_length bit 30 +13');
  point('FF F0');
  await shows('syncword bit 0 +12');
  point('3 Syntax');
  await shows('[3 Syntax]');
});

test('a mouse report of the old form types nothing', async () => {
  const { type, shows } = await open();
  type('\x1b[M GGj');
  await shows('Frame 1 ');
});

test('a wide list has further columns, and gives offsets in hex as the bytes do', async () => {
  const { type, shows } = await open({ columns: 200, rows: 50 });
  type('n');
  // Frame 5 has 305 bytes at offset 1805, and lasts 1024 samples at 44100 Hz.
  await shows(/▶ +5 0:00.116 0x070D +305 +105 +only long +CPE [\s\S]*0000070D +FF F/);
});

test('in the picker a click chooses a file, and a second opens it', async () => {
  const folder = folderWith({ 'a/a.aac': fixture('demo.aac'), 'b/c/b.aac': fixture('demo.aac') });
  const { point, shows } = await open(undefined, (controller) => controller.pick(folder));
  point('b/  ');
  await shows('▶ b/');
  point('b/  ');
  await shows('▶ c/');
});

test('the scale has round times, which make way for the cursor', () => {
  const scale = (cursor) => drawn(TimeScale, { duration: 180, width: 60, cursor });
  expect(scale(0)).toBe('▲0:00               └1:00               └2:00');
  expect(scale(22)).toBe('└0:00           1:00┘ ▲                 └2:00');
});

test('xHE-AAC is shown as not checked, with the type of each frame', async () => {
  const folder = folderWith({ 'book.loas': usacLoas(STEREO_FROM_MONO, USAC_UNITS) });
  const { type, text, shows } = await open(undefined, (controller) => controller.open(`${folder}/book.loas`));
  await shows(/not checked.*Independent, with pre-roll/s);
  type('j');
  await shows('Dependent: it needs the frame before.');
  type('4');
  await shows(/The stream is not checked.*-16 LKFS/s);
  expect(text()).not.toContain('intact');
});
