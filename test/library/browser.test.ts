// Runs the built library in a real page, in headless Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, run } from '../support/command.js';
import { CHROMIUM, OFFLINE_FLAGS } from '../support/page.js';
import { fixture, join } from '../support/streams.js';

const NO_CHROMIUM = 'Chromium is not on the path, so the library is not tested in a browser';

const FLAGS = [
  '--headless',
  ...OFFLINE_FLAGS,
  // Chromium does not start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

const M4A = fixture('lc-mono.m4a');
const DAMAGED = { 'demo.aac': fixture('demo.aac'), 'cut.m4a': M4A.subarray(0, 12_000) };
const LONG = join(Array(200).fill(fixture('lc-stereo.aac')));

const SCRIPT = `
  import { check, repair } from './dist/index.js';

  const fileNamed = async (name) => new File([await (await fetch(name)).blob()], name);

  async function work() {
    const results = {};
    for (const name of ${JSON.stringify(Object.keys(DAMAGED))}) {
      const file = await fileNamed(name);
      const { readable, writable } = new TransformStream();
      const [, streamed] = await Promise.all([repair(file, { output: writable }), new Response(readable).arrayBuffer()]);
      const { bytes } = await repair(file);
      results[name] = { report: await check(file), bytes: [...bytes], streamed: [...new Uint8Array(streamed)] };
    }
    const [long, controller] = [await (await fetch('long.aac')).arrayBuffer(), new AbortController()];
    setTimeout(() => controller.abort());
    return { ...results, cancelled: await check(long, { signal: controller.signal }).catch(({ name }) => name) };
  }

  work()
    .catch(({ stack }) => ({ stack }))
    .then((results) => fetch('results', { method: 'POST', body: JSON.stringify(results) }));
`;

/** Serves the files on loopback, opens the first in Chromium, and returns what the page posts. */
async function postedBy(files) {
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') server.emit('posted', JSON.parse(await text(request)));
    response.end(files[request.url.slice(1)]);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = `http://127.0.0.1:${server.address().port}/${Object.keys(files)[0]}`;
  const browser = spawn(CHROMIUM, [...FLAGS, `--user-data-dir=${folderWith()}`, address], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  // All of Chromium's processes share this pipe, so once it closes none writes to the profile any more.
  const ended = text(browser.stderr);
  onTestFinished(async () => {
    browser.kill();
    await ended;
    server.close().closeAllConnections();
  });
  const [posted] = await Promise.race([once(server, 'posted'), ended.then((messages) => [{ messages }])]);
  return posted;
}

test('in Chromium, check and repair of a File give what the command does, and a timer can cancel them', async ({
  skip,
}) => {
  if (!CHROMIUM) {
    console.warn(NO_CHROMIUM);
    skip(NO_CHROMIUM);
  }
  const stdin = { contents: SCRIPT, resolveDir: fileURLToPath(new URL('../..', import.meta.url)) };
  const { outputFiles } = await build({ stdin, bundle: true, platform: 'browser', write: false, logLevel: 'error' });
  const page = '<!doctype html><meta charset="utf-8"><script src="page.js"></script>';
  const posted = await postedBy({ 'page.html': page, 'page.js': outputFiles[0].text, 'long.aac': LONG, ...DAMAGED });

  const cwd = folderWith(DAMAGED);
  const expected = Object.keys(DAMAGED).map(async (name) => {
    const bytes = [...(await run(['repair', name, '-o', '-'], { cwd })).bytes];
    expect(bytes.length).toBeGreaterThan(10_000);
    return [name, { report: (await run(['check', '--json', name], { cwd })).json(), bytes, streamed: bytes }];
  });
  expect(posted).toEqual({ ...Object.fromEntries(await Promise.all(expected)), cancelled: 'AbortError' });
});
