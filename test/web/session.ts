// Each test gets the built page from disk, and fails if the page asks for anything or throws.
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { test as base, expect } from 'vitest';
import { CHROMIUM, launch, PAGE_URL } from '../support/page.js';

export const test = base.extend({
  browser: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      const browser = CHROMIUM && (await launch());
      await use(browser);
      await browser?.close();
    },
    { scope: 'file' },
  ],
  async page({ browser, skip }, use) {
    skip(!browser, 'Chromium is not on the path, so the page is not tested');
    const context = await browser.newContext();
    const page = await context.newPage();
    const faults = [];
    context.on('request', (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
    page.on('pageerror', (error) => faults.push(error.message));
    await page.goto(PAGE_URL);
    await use(page);
    await context.close();
    expect(faults).toEqual([]);
  },
});

export const button = (page, name) => page.getByRole('button', { name });

/** Returns the name and the bytes of the download that `act` starts. */
export async function saved(page, act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Returns the cells of the table of files, once all are read. */
export async function tableOf(page) {
  await button(page, 'Clear the list').waitFor();
  return page
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map(({ cells }) => [...cells].map((cell) => cell.textContent)));
}

/** Holds the screen against axe-core and the width of a phone: wide in light colours, and narrow in dark ones. */
export async function expectUsable(page) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  for (const [width, colorScheme] of [
    [360, 'dark'],
    [1280, 'light'],
  ]) {
    await page.setViewportSize({ width, height: 720 });
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
  }
}
