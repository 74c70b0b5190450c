// Opens the built page from disk in headless Chromium, for the tests, the benchmark and the README's picture.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export const PAGE_URL = new URL('../../dist/aacscope.html', import.meta.url).href;

export const CHROMIUM = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

/** Left to itself, Chromium calls its maker's hosts at every start. */
export const OFFLINE_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export const launch = () => chromium.launch({ executablePath: CHROMIUM, args: OFFLINE_FLAGS });

/** Gives the page files by their paths, or as `{ name, buffer }`. */
export function choose(page, files) {
  const given = files.map((file) => (file.buffer ? { mimeType: '', ...file } : file));
  return page.locator('input[type=file]:not([webkitdirectory])').setInputFiles(given);
}
