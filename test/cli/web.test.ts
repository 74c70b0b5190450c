import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, run, runBuilt } from '../support/command.js';

const PAGE = new URL('../../dist/aacscope.html', import.meta.url);

test('web -o writes a copy of the page, and replaces a file only by force', async () => {
  const cwd = folderWith({ 'index.html': 'mine' });
  expect((await run(['web', '-o', 'index.html'], { cwd })).status).toBe(2);
  expect(readFileSync(join(cwd, 'index.html'), 'utf8')).toBe('mine');
  expect((await run(['web', '-o', 'index.html', '--force'], { cwd })).stdout).toBe('Wrote index.html\n');
  expect(readFileSync(join(cwd, 'index.html')).equals(readFileSync(PAGE))).toBe(true);
});

test('the page has at most 1.5 MB, with the licences of the code in it', () => {
  const page = readFileSync(PAGE);
  expect(page.length).toBeLessThanOrEqual(1_500_000);
  expect(page.toString().slice(page.toString().lastIndexOf('</html>'))).toMatch(/^react-dom .*\(MIT\)$/m);
});

test.skipIf(process.platform === 'win32')('web gives the page to the browser, and says so if there is none', () => {
  const cwd = folderWith({ browser: '#!/bin/sh\nprintf %s "$1" > opened\n' });
  chmodSync(join(cwd, 'browser'), 0o755);
  expect(runBuilt(['web'], { cwd, env: { BROWSER: join(cwd, 'browser') } }).status).toBe(0);
  expect(readFileSync(join(cwd, 'opened'), 'utf8')).toBe(PAGE.href);

  const { status, stderr } = runBuilt(['web'], { cwd, env: { BROWSER: join(cwd, 'absent') } });
  expect([status, stderr]).toEqual([2, expect.stringContaining(`Open ${PAGE.href} in one`)]);
});
