// Drives the built page as someone who wants a recording back. What it shows and saves is held against the command.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { unzipSync } from 'fflate';
import { expect } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { choose } from '../support/page.js';
import { fixture, fixturePath, framesOf, join, titleTag, withBits } from '../support/streams.js';
import { button, expectUsable, saved, tableOf, test } from './session.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const HOLED_M4A = Buffer.from(fixture('lc-mono.m4a')).fill(0xff, 5000, 5400);
const WRONG_RATE = join(framesOf('lc-stereo.aac').map((frame) => withBits(frame, 18, 4, 8)));

async function repairedByCommand(name, bytes, output, ...options) {
  const cwd = folderWith({ [name]: bytes });
  await run(['repair', name, '-o', output, ...options], { cwd });
  return readFileSync(joinPath(cwd, output));
}

const saveCopy = (page) => saved(page, () => button(page, 'Save the repaired copy').click());

test('a damaged file has the verdict, findings and repair that the command gives it', async ({ page }) => {
  await expectUsable(page);
  await choose(page, [{ name: 'example.aac', buffer: fixture('tour.aac') }]);
  const copy = await saveCopy(page);
  const cwd = folderWith({ 'example.aac': fixture('tour.aac') });
  const { headline, findings } = (await run(['check', 'example.aac', '--json'], { cwd })).json();
  const text = await page.locator('main').innerText();
  for (const words of [headline, ...findings.flatMap(({ message, advice }) => [message, advice])])
    expect(text).toContain(words);
  expect(text).toContain('The copy will be repaired, with about 0.14 s lost at 0:03.25.');
  expect(await page.getByRole('img', { name: 'crc-mismatch at 0:02.601' }).count()).toBe(1);
  expect(copy.name).toBe('example-repaired.aac');
  expect(copy.bytes.equals(await repairedByCommand('a.aac', fixture('tour.aac'), 'b.aac'))).toBe(true);

  await page.getByText('Options').click();
  await expectUsable(page);
  await page.getByLabel('Fill the holes').check();
  await page.getByLabel('Format').selectOption('m4a');
  await page.getByText('example-repaired.m4a').waitFor();
  const concealed = await repairedByCommand('a.aac', fixture('tour.aac'), 'b.m4a', '--conceal');
  expect((await saveCopy(page)).bytes.equals(concealed)).toBe(true);
});

test('an MP4 file is mended where it lies, so that it keeps all else', async ({ page }) => {
  await choose(page, [{ name: 'clip.mp4', buffer: HOLED_M4A }]);
  const { name, bytes } = await saveCopy(page);
  expect(name).toBe('clip-repaired.mp4');
  expect(bytes.equals(await repairedByCommand('a.mp4', HOLED_M4A, 'b.mp4', '--keep-container'))).toBe(true);
});

test.for([
  ['memo.m4a', fixture('memo.m4a')],
  ['wrong.aac', WRONG_RATE],
])('each rate that fits %s can be heard, and the copy gets the chosen one', async ([name, buffer], { page }) => {
  await page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when) {
      window.heard ??= { rate: this.buffer.sampleRate, isSound: this.buffer.getChannelData(0).some(Boolean) };
      start.call(this, when);
    };
  });
  await choose(page, [{ name, buffer }]);
  await button(page, 'Play at 32000 Hz').click();
  expect(await (await page.waitForFunction(() => window.heard)).jsonValue()).toEqual({ rate: 32000, isSound: true });
  await page.getByLabel('48000 Hz').check();
  const expected = await repairedByCommand(name, buffer, `b${name}`, '--sample-rate', 48000);
  expect((await saveCopy(page)).bytes.equals(expected)).toBe(true);
});

test("the example's copy plays from the chosen place to its end", async ({ page }) => {
  await button(page, 'Try the example').press('Enter');
  await page.getByText('The audio is damaged, with about 0.14 s missing at 0:03.25.').waitFor();
  await page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    window.seconds = 0;
    AudioBufferSourceNode.prototype.start = function (when) {
      window.seconds += this.buffer.duration;
      start.call(this, when);
    };
  });
  const place = page.getByLabel('Place to play from');
  await place.fill('4');
  await button(page, 'Play the repaired copy').click();
  await page.waitForFunction(() => window.seconds > 0);
  await button(page, 'Play the repaired copy').waitFor();
  expect(await page.evaluate(() => window.seconds)).toBeCloseTo(Number(await place.getAttribute('max')) - 4, 1);
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('each bad input has its sentence in its own row, and the others go on', async ({ page }) => {
  const files = { 'empty.aac': '', 'other.mp3': fixture('other.mp3'), 'notes.txt': 'Dear all,\nthe minutes follow.\n' };
  const cwd = folderWith({ ...files, 'good.aac': fixture('lc-mono.aac'), 'demo.aac': fixture('demo.aac') });
  const names = [...Object.keys(files), 'good.aac', 'demo.aac'];
  await choose(
    page,
    names.map((name) => joinPath(cwd, name)),
  );
  const outcomes = (await run(['check', ...names, '--json'], { cwd })).lines().map((line) => JSON.parse(line));
  const rows = await tableOf(page);
  expect(rows.map(([name, status]) => [name, status.slice(2)])).toEqual(
    outcomes.map(({ input, verdict, status }) => [input, verdict ?? status]),
  );
  expect(rows.slice(0, 3).map((row) => row[3])).toEqual(outcomes.slice(0, 3).map(({ error }) => error.message));
  await expectUsable(page);

  await button(page, /^File/).click();
  expect((await tableOf(page)).map(([name]) => name)).toEqual(names.toSorted());
  await page.getByRole('link', { name: 'good.aac' }).click();
  await page.getByText('The audio is intact').waitFor();
  await page.goBack();
  expect((await tableOf(page))[0][0]).toBe('demo.aac');
  await page.goForward();
  await page.getByText('The audio is intact').waitFor();
});

test('a folder is read with its subfolders, and accounts for the files that are not ours', async ({ page }) => {
  const cwd = folderWith({ 'rips/b/one.aac': fixture('lc-mono.aac'), 'rips/cover.jpg': 'x', 'photos/cat.jpg': 'x' });
  for (const folder of ['rips', 'photos']) await page.locator('[webkitdirectory]').setInputFiles(joinPath(cwd, folder));
  expect(await tableOf(page)).toEqual([
    ['rips/b/one.aac', '✓ intact', expect.anything(), expect.anything()],
    ['rips/', '– skipped', '', expect.stringContaining('cover.jpg')],
    ['photos/', '– skipped', '', expect.stringMatching(/^This folder has no AAC files.*cat.jpg/)],
  ]);
});

test('dropped files and pasted hex are read', async ({ page }) => {
  await page.evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], 'dropped.aac'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    [...fixture('lc-mono.aac')],
  );
  await page.getByText('The audio is intact').waitFor();
  await page.goBack();
  await button(page, 'Paste hex').click();
  await page.getByLabel('Hex to check').fill(fixture('frames.txt').toString());
  await button(page, 'Check the hex').click();
  const { name, bytes } = await saveCopy(page);
  expect(name).toBe('pasted text-repaired.aac');
  expect(bytes.equals(await repairedByCommand('a.txt', fixture('frames.txt'), 'b.aac'))).toBe(true);
});

test('the ZIP holds each repair under a harmless name of its own', async ({ page }) => {
  const names = ['demo.aac', 'DEMO.aac', '..\\up.aac', `${MARKUP}.aac`];
  const damaged = names.map((name) => ({ name, buffer: fixture('demo.aac') }));
  await choose(page, [...damaged, { name: 'good.aac', buffer: fixture('lc-mono.aac') }]);
  const entries = unzipSync((await saved(page, () => button(page, 'Save 4 repairs as a ZIP').click())).bytes);
  expect(Object.keys(entries)).toEqual(['demo.aac', 'DEMO-2.aac', '.._up.aac', '_img src=x onerror=alert(1)_.aac']);
  const expected = await repairedByCommand('a.aac', fixture('demo.aac'), 'b.aac');
  for (const bytes of Object.values(entries)) expect(expected.equals(bytes)).toBe(true);
});

test('names and tags stay text, on the page and in its report', async ({ page }) => {
  await choose(page, [{ name: `${MARKUP}.aac`, buffer: join(titleTag(`</li>${MARKUP}`), fixture('demo.aac')) }]);
  const { bytes } = await saved(page, () => button(page, 'Save the report').click());
  for (const isReport of [false, true]) {
    if (isReport) await page.goto(`file://${folderWith({ 'report.html': bytes })}/report.html`);
    expect(await page.locator('main').innerText()).toContain(`"</li>${MARKUP}"`);
    expect(await page.getByRole('heading', { name: `${MARKUP}.aac` }).count()).toBe(1);
    expect(await page.locator(isReport ? 'img, script' : 'img').count()).toBe(0);
  }
});

/** Holds back the page's orders to its workers, so that a test can act while a file waits to be read. */
const holdOrders = (page) =>
  page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    const held = [];
    Worker.prototype.postMessage = function (order) {
      held.push(() => postMessage.call(this, order));
    };
    window.release = () => {
      Worker.prototype.postMessage = postMessage;
      for (const post of held) post();
    };
  });

test.for([
  ['vanishes', (_, path) => rmSync(path), /cannot be read/, '✓ intact'],
  ['is cancelled', (page) => button(page, 'Cancel').click(), /cancelled/, '– skipped'],
  ['crashes the worker', (page) => crash(page), /crashed/, '✓ intact'],
])('a file that %s says so, and the page stays usable', async ([, act, words, next], { page }) => {
  const path = joinPath(folderWith({ 'first.aac': fixture('demo.aac') }), 'first.aac');
  await holdOrders(page);
  await choose(page, [path, fixturePath('lc-mono.aac')]);
  await button(page, 'Cancel').waitFor();
  await act(page, path);
  await page.evaluate('release()');
  const [first, second] = await tableOf(page);
  expect([first[3], second[1]]).toEqual([expect.stringMatching(words), next]);
  await button(page, 'Try the example').click();
  await button(page, 'Save the repaired copy').waitFor();
});

/** An error that nothing catches ends up at the page, as the failure of a worker does. */
async function crash(page) {
  const worker = page.workers()[0] ?? (await page.waitForEvent('worker'));
  const closed = worker.waitForEvent('close');
  await worker.evaluate(() => void setTimeout(() => reportError(new Error('crash')))).catch(() => {});
  await closed;
}

test("the command's report says what the page's does, and has no script", async ({ page }) => {
  const names = ['tour.aac', 'frames.txt', 'other.mp3', 'lc-mono.m4a'];
  const cwd = folderWith(Object.fromEntries(names.map((name) => [name, fixture(name)])));
  await choose(page, names.map(fixturePath));
  const { bytes } = await saved(page, () => button(page, 'Save the report').click());
  writeFileSync(joinPath(cwd, 'report.html'), bytes);
  await page.goto(`file://${cwd}/report.html`);
  const text = await page.locator('main').innerText();
  // An earlier report gives way, wherever it was made.
  await run(['check', ...names, '-o', 'report.html'], { cwd });
  expect(readFileSync(joinPath(cwd, 'report.html')).equals(bytes)).toBe(false);
  await page.reload();
  expect(await page.locator('main').innerText()).toBe(text);
  for (const words of [
    'bit 125 is flipped, in global_gain',
    "leaves out a pair's second channel",
    'This is MP3 audio',
    'aacscope repair tour.aac',
  ])
    expect(text).toContain(words);
  expect(await page.locator('script').count()).toBe(0);
  await expectUsable(page);
});

test("the page's policy forbids connections", async ({ page }) => {
  const refused = page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener('securitypolicyviolation', ({ effectiveDirective }) => resolve(effectiveDirective));
        fetch('data:,').catch(() => {});
      }),
  );
  expect(await refused).toBe('connect-src');
});

test('the workbenches show what crc and config print', async ({ page }) => {
  const words = (text) => text.replace(/\s+/g, ' ').trim();
  const messages = ['01028601', '03040A16', '0506071A56', '08090A389C'];
  const frames = fixture('frames.txt').toString().replace(/\s/g, '');
  for (const [screen, text, heading, args] of [
    ['CRC', frames, 'One frame, step by step', ['crc', frames, '--frame', 0]],
    ['CRC', frames, 'The cause', ['crc', frames]],
    ['CRC', messages.join('\n'), 'The model of these messages', ['crc', 'search', ...messages]],
    ['CRC', '6BC5', 'Every ordering of this value', ['crc', 'reveal', '6BC5']],
    ['CRC', '6BC5', 'The CRC of these bytes by every model', ['crc', 'calc', '6BC5']],
    ['Config', 'EhA=', 'What it says', ['config', 'EhA=']],
  ]) {
    await page.getByRole('link', { name: screen }).click();
    await page.getByRole('textbox', { name: screen }).fill(text);
    await button(page, 'Explain').click();
    const shown = words(await page.getByRole('region', { name: heading }).locator('pre').innerText());
    expect(words((await run(args)).stdout).slice(-shown.length)).toBe(shown);
  }
  await expectUsable(page);
  await page.getByRole('textbox').fill('12 1O');
  await button(page, 'Explain').click();
  expect(await page.getByRole('alert').innerText()).toContain('"O", which is no hex digit');
});
