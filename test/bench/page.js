// Measures the built page in headless Chromium: its size, the time to a verdict, and the longest task on its thread.
import { statSync } from 'node:fs';
import { choose, launch, PAGE_URL } from '../support/page.js';
import { aacscope, measure } from './measure.js';

const RUNS = 3;
const SCROLL_STEPS = 200;

/** Returns the seconds that `work` takes, and the longest task meanwhile. Chromium tells of none under 50 ms. */
async function observed(page, work) {
  await page.evaluate(() => {
    window.longest = 0;
    window.observer ??= new PerformanceObserver((list) => {
      window.longest = Math.max(window.longest, ...list.getEntries().map(({ duration }) => duration));
    });
    window.observer.observe({ type: 'longtask' });
  });
  const start = performance.now();
  await work();
  const seconds = (performance.now() - start) / 1000;
  return { seconds, longest: await page.evaluate(() => window.longest) };
}

const taskWords = (longest) => (longest ? `${Math.round(longest)} ms` : 'under 50 ms');

export async function measurePage(hour, tenHours) {
  const browser = await launch();
  const page = await browser.newPage();
  page.setDefaultTimeout(0);
  const read = async (path) => {
    await page.goto(PAGE_URL);
    return observed(page, async () => {
      await choose(page, [path]);
      await page.locator('.verdict').waitFor();
    });
  };
  const runs = [];
  for (let run = 0; run < RUNS; run++)
    runs.push({ ...(await read(hour)), command: measure([aacscope('check', hour)], 1)[0].seconds });
  const [own, command] = ['seconds', 'command'].map(
    (key) => runs.map((run) => run[key]).sort((a, b) => a - b)[RUNS >> 1],
  );

  const reading = await read(tenHours);
  await page.locator('a[href*=inspect]').click();
  await page.locator('.row[role=option]').first().waitFor();
  await page.locator('progress').waitFor({ state: 'detached' });
  const scrolling = await observed(page, async () => {
    await page.locator('[data-pane=list]').hover();
    for (let step = 0; step < SCROLL_STEPS; step++) await page.mouse.wheel(0, 2000);
    await page.keyboard.press('G');
    for (let step = 0; step < SCROLL_STEPS; step++) await page.keyboard.press('PageUp');
  });
  await browser.close();

  const megabytes = statSync(new URL(PAGE_URL)).size / 1e6;
  console.log(
    `| The page of ${megabytes.toFixed(2)} MB, to the verdict on an hour | ${own.toFixed(2)} s | | \`check\` | ${command.toFixed(2)} s | ${(own / command).toFixed(2)} |`,
  );
  console.log(`| The page's longest task, while it reads ten hours | ${taskWords(reading.longest)} | | | | |`);
  console.log(`| The page's longest task, while their list scrolls | ${taskWords(scrolling.longest)} | | | | |`);
}
