// Drives the page's inspector by keys and clicks, and holds what it shows against `dump`.
import { expect } from 'vitest';
import { run } from '../support/command.js';
import { choose } from '../support/page.js';
import { fixture, fixturePath, framesOf, join } from '../support/streams.js';
import { button, expectUsable, saved, test } from './session.js';

const PATIENCE = { timeout: 20_000 };

async function inspect(page, file) {
  await choose(page, [file]);
  await page.getByRole('link', { name: 'Inspector' }).click();
  await page.getByRole('option').first().waitFor();
}

const chosenIn = (page, pane) => page.locator(`[data-pane=${pane}] [aria-selected=true]`).textContent();
const showsFrame = (page, index) => page.getByRole('heading', { name: `Frame ${index}`, exact: true }).waitFor();
const dumped = async (name, ...options) =>
  (await run(['dump', fixturePath(name), '--format', 'ndjson', ...options])).lines().map((line) => JSON.parse(line));

test('the keys lead to a flipped bit, and every tab can be used', async ({ page }) => {
  await inspect(page, fixturePath('tour.aac'));
  await page.getByRole('progressbar').waitFor({ state: 'hidden' });
  await page.keyboard.press('n');
  await showsFrame(page, 112);
  const detail = page.getByRole('region', { name: 'Detail' });
  for (const [key, words] of [
    ['1', 'sampling_frequency_index'],
    ['2', 'Bit 125, in global_gain, is flipped.'],
    ['3', 'bit 125 flipped'],
    ['4', 'There is junk among the frames'],
    ['5', 'Waveform, peak'],
  ]) {
    await page.keyboard.press(key);
    await detail.getByText(words).first().waitFor();
    if ('15'.includes(key)) await expectUsable(page);
  }
  const colours = (name) =>
    page.getByRole('img', { name }).evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return new Set(new Uint32Array(data.buffer)).size;
    });
  expect(await colours('Spectrogram')).toBeGreaterThan(100);
  expect(await colours('Waveform')).toBeGreaterThan(2);

  const [frame] = await dumped('tour.aac', '--frames', 112, '--hex');
  expect(JSON.parse((await saved(page, () => page.keyboard.press('e'))).bytes)).toMatchObject({
    hex: frame.hex,
    header: frame.header,
  });
  expect((await saved(page, () => page.keyboard.press('w'))).name).toBe('tour-repaired.aac');
  await page.keyboard.press('p');
  await button(page, 'Stop').click();
  await button(page, 'Play').waitFor();
});

test('fields and bytes are linked both ways, and Tab moves among the panes', async ({ page }) => {
  await inspect(page, fixturePath('lc-mono.m4a'));
  await button(page, 'Container').click();
  await page.getByRole('option', { name: /type.*"mdat"/ }).click();
  const lit = async () => (await page.locator('[data-byte] .lit').allTextContents()).join('');
  await expect.poll(lit, PATIENCE).toBe(Buffer.from('mdat').toString('hex').toUpperCase());
  await page.locator('[data-byte="9"]').click();
  await expect.poll(() => chosenIn(page, 'detail'), PATIENCE).toContain('major_brand');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('j');
  await expect.poll(() => chosenIn(page, 'detail'), PATIENCE).toContain('minor_version');
});

test('a condition finds and filters the frames that dump selects', async ({ page }) => {
  const condition = 'frame_length > 330';
  const indexes = (await dumped('lc-stereo-crc.aac', '--where', condition)).map(({ index }) => index);
  await inspect(page, fixturePath('lc-stereo-crc.aac'));
  await page.keyboard.type(`:${indexes[0]}\n/${condition}\n`);
  await showsFrame(page, indexes[1]);
  await page.keyboard.type(`f${condition}\n`);
  const listed = async () =>
    (await page.locator('[data-pane=list] [role=option]').allTextContents()).map((text) => Number.parseInt(text, 10));
  await expect.poll(listed, PATIENCE).toEqual(indexes);
  await page.keyboard.type('/frame_length >\n');
  await page.getByRole('status').getByText('The condition needs a value after >').waitFor();
});

test('a list that is longer than its window reaches every row, and draws few', async ({ page }) => {
  await inspect(page, { name: 'long.aac', buffer: join(Array(100).fill(fixture('lc-stereo.aac'))) });
  await page.getByRole('progressbar').waitFor({ state: 'hidden' });
  const list = page.locator('[data-pane=list]');
  const last = 100 * framesOf('lc-stereo.aac').length - 1;
  const lastShown = async () => Number.parseInt(await list.getByRole('option').last().textContent(), 10);
  const scrollOn = async () => {
    await list.evaluate((element) => element.scrollBy(0, 100_000));
    return lastShown();
  };
  await expect.poll(scrollOn, PATIENCE).toBe(last);
  expect(await list.getByRole('option').count()).toBeLessThan(100);
  await page.keyboard.type(':20\n');
  await expect.poll(() => chosenIn(page, 'list'), PATIENCE).toMatch(/^20 /);
  await page.keyboard.press('G');
  await expect.poll(() => chosenIn(page, 'list'), PATIENCE).toMatch(new RegExp(`^${last} `));
});
