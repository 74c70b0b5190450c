import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { COMMAND, folderWith, run, start } from '../support/command.js';
import { PLAIN, SAFE, withIcy, withSampleAes } from '../support/faults.js';
import { ICY_REPLY, reply, serve } from '../support/station.js';
import { fixture, join, noise } from '../support/streams.js';
import { openTerminal } from '../support/terminal.js';
import { transport } from '../support/transport.js';

/** As a listener gets it: from the middle of one frame to the middle of another. */
const BROADCAST = join(
  ICY_REPLY,
  withIcy(join(PLAIN).subarray(99, -99), 4096, { 0: 'First', 1: 'First', 4: 'Second' }),
);
const HEARD = join(PLAIN.slice(1, -1));

test('through a playlist and a redirect to an ICY server, whose metadata and cut ends are no damage', async () => {
  const { url } = await serve((socket, request) => {
    if (request.startsWith('GET /a.pls'))
      socket.end(reply('200 OK', '', '[playlist]\r\nFile1=/gone\r\nFile2=/b.m3u\r\n'));
    else if (request.startsWith('GET /gone')) socket.end(reply('404 Not Found'));
    else if (request.startsWith('GET /b.m3u')) socket.end(reply('200 OK', '', `\xef\xbb\xbf#EXTM3U\n${url}/moved\n`));
    else if (request.startsWith('GET /moved')) socket.end(reply('302 Found', 'Location: /live\r\n'));
    else socket.end(/^icy-metadata: 1/im.test(request) ? BROADCAST : '');
  });
  const result = await run(['check', `${url}/a.pls`, '--json']);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(result.json()).toMatchObject({
    station: 'Test FM',
    frameCount: PLAIN.length - 2,
    findings: [
      { code: 'icy-title', locations: [{ title: 'First' }, { title: 'Second', time: expect.closeTo(1.6, 0) }] },
    ],
  });
});

test('a file on a web server is a file, whose ends count', async () => {
  const { url } = await serve((socket, request) =>
    socket.end(reply('200 OK', '', request.includes('m4a') ? fixture('lc-mono.m4a') : join(PLAIN).subarray(99))),
  );
  expect((await run(['check', `${url}/a.aac`])).status).toBe(1);
  expect((await run(['check', `${url}/a.m4a`, '--json'])).json()).toMatchObject({ format: 'mp4', frameCount: 66 });
});

test('--follow prints events while the stream is still open, and Ctrl-C gives the report', async () => {
  const { url } = await serve((socket) =>
    socket.write(
      join(
        ICY_REPLY,
        withIcy(join(SAFE.slice(0, 20), 'junk', SAFE.slice(20), fixture('hev2-crc.aac')), 4096, { 0: 'A' }),
      ),
    ),
  );
  const { child, done, printed } = start(['check', '--follow', '--json', url]);
  await vi.waitUntil(() => printed().includes('config-change'), 20_000);
  child.kill('SIGINT');
  const lines = (await done).lines().map((line) => JSON.parse(line));
  expect(lines).toMatchObject([
    { event: 'start', frame: 0, station: 'Test FM', codec: 'AAC LC' },
    { event: 'title', title: 'A' },
    { event: 'damage', code: 'junk', frame: 20 },
    { event: 'config-change', frame: 132, coreSampleRate: 24000 },
    { status: 'damaged', segmentCount: 2 },
  ]);
});

test('--duration ends a stream that never does', async () => {
  const { url } = await serve((socket) => socket.write(BROADCAST));
  expect((await run(['check', url, '--duration', '1s', '--json'])).json()).toMatchObject({
    status: 'ok',
    duration: expect.closeTo(1.01, 1),
  });
});

test.each([
  ['the server closing', (socket) => socket.end(BROADCAST), ''],
  ['a stall', (socket) => socket.write(BROADCAST), 'stalled'],
  [
    'a dropped connection',
    (socket) => socket.write(BROADCAST, () => setTimeout(() => socket.resetAndDestroy(), 300)),
    'dropped',
  ],
])('a recording is finished and kept after %s', async (_, answer, message) => {
  const [{ url }, cwd] = [await serve(answer), folderWith()];
  expect(await run(['repair', url, '-o', 'show.aac', '--timeout', '1'], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(message),
  });
  expect([readdirSync(cwd), readFileSync(`${cwd}/show.aac`).equals(HEARD)]).toEqual([['show.aac'], true]);
});

test('and after Ctrl-C', async () => {
  const [{ url }, cwd] = [await serve((socket) => socket.write(BROADCAST)), folderWith()];
  const { child, done } = start(['repair', url, '-o', 'show.aac'], { cwd });
  await vi.waitUntil(
    () => readdirSync(cwd).length && readFileSync(`${cwd}/show.aac.capture`).length === join(PLAIN).length - 198,
    20_000,
  );
  child.kill('SIGINT');
  expect((await done).status).toBe(0);
  expect([readdirSync(cwd), readFileSync(`${cwd}/show.aac`).equals(HEARD)]).toEqual([['show.aac'], true]);
});

test('a hang-up does not end a recording that is off the terminal, and an end before --duration is said once', async () => {
  let listener = null;
  const { url } = await serve((socket) => {
    listener = socket;
    socket.write(BROADCAST.subarray(0, 9000));
  });
  const cwd = folderWith();
  const { child, done } = start(['repair', url, '-o', 'show.aac', '--duration', '1h'], { cwd });
  await vi.waitUntil(() => listener, 20_000);
  child.kill('SIGHUP');
  await sleep(300);
  listener.end(BROADCAST.subarray(9000));
  expect(await done).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^[^\n]*It ended after 0:02.\d\d of audio, before the 1:00:00.00 of --duration.\n$/),
  });
  expect(readFileSync(`${cwd}/show.aac`).equals(HEARD)).toBe(true);
});

test('a transport stream is joined inside a long picture, with no table or audio in sight', async () => {
  const picture = Array.from({ length: 500 }, (_, at) =>
    join('G\x02\0', Buffer.of(0x10 | (at & 15)), noise(184, at + 1)),
  );
  const { url } = await serve(async (socket) => {
    socket.write(join('ICY 200 OK\r\n\r\n', join(picture).subarray(77)));
    await sleep(300);
    socket.end(join(transport([{ bytes: join(PLAIN) }])));
  });
  expect((await run(['check', url, '--json'])).json()).toMatchObject({ status: 'ok', frameCount: PLAIN.length });
});

test('a refused recording keeps the raw capture, and says where', async () => {
  const encrypted = join(PLAIN.map(withSampleAes));
  const [{ url }, cwd] = [await serve((socket) => socket.end(join(ICY_REPLY, withIcy(encrypted, 4096)))), folderWith()];
  expect(await run(['repair', url, '-o', 'a.aac'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('kept in a.aac.capture'),
  });
  expect(readFileSync(`${cwd}/a.aac.capture`).equals(encrypted)).toBe(true);
});

test('--reconnect goes on, and reports the hole and no damage', async () => {
  const { url } = await serve((socket, _, earlier) => socket[earlier ? 'write' : 'end'](BROADCAST));
  const report = (await run(['check', url, '--reconnect', '--duration', '4', '--json'])).json();
  expect(report).toMatchObject({ status: 'ok', duration: expect.closeTo(4, 1) });
  expect(report.findings[0]).toMatchObject({ code: 'connection-lost', count: 1 });
});

test.each([
  ['HTTP 404', reply('404 Not Found')],
  ['HTTP 401', 'ICY 401 Service Unavailable\r\n\r\n'],
  ['in a loop', reply('302 Found', 'Location: /again\r\n')],
  ['only http and https', reply('302 Found', 'Location: file:///nothing\r\n')],
  ['only http and https', reply('200 OK', '', '#EXTM3U\nftp://127.0.0.1/a.aac\n')],
  ['HTML page', reply('200 OK', '', '<!DOCTYPE html><p>Listen here')],
  ['lists no segment', reply('200 OK', '', '#EXTM3U\n#EXT-X-VERSION:3\n#EXT-X-ENDLIST\n')],
  ['not answer in HTTP', 'SSH-2.0-OpenSSH\r\n'],
  ['stalled', undefined],
])('a failure is named, and the password is not: %s', async (words, answer) => {
  const { url } = await serve((socket) => answer && socket.end(answer));
  const result = await run(['check', url.replace('//', '//me:s3cret@'), '--timeout', '1', '--json']);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  expect(result.stdout + result.stderr).not.toContain('s3cret');
});

test('a refused connection is named', async () => {
  const { url, close } = await serve(() => {});
  close();
  expect(await run(['check', url])).toMatchObject({ status: 2, stderr: expect.stringContaining('refused') });
});

test('a password is sent, and never printed', async () => {
  const { url } = await serve((socket, request) =>
    socket.end(request.includes(btoa('me:p@ss')) ? join(BROADCAST, noise(40_000)) : ''),
  );
  const { stdout } = await run(['dump', url.replace('//', '//me:p%40ss@'), '--frames', '0']);
  expect([stdout.includes('me:***@'), stdout.includes('p%40ss')]).toEqual([true, false]);
});

test('the inspector follows the end, and holds still when the user moves away', async () => {
  let listener = null;
  const { url } = await serve((socket) => {
    listener = socket;
    socket.write(join('HTTP/1.0 200 OK\nicy-name: Test FM\n\n', PLAIN.slice(0, 21)));
  });
  const terminal = openTerminal(process.execPath, [COMMAND, url]);
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  await terminal.shows(/Test FM.*live[\s\S]*Frame 19 /);
  listener.write(join(PLAIN.slice(21, 31)));
  await terminal.shows('Frame 29 ');
  terminal.type('k');
  await terminal.shows('Frame 28 ');
  listener.write(join(PLAIN.slice(31, 41)));
  expect(await terminal.shows(/\n +34 /)).toContain('Frame 28 ');
  terminal.type('q');
  expect(await terminal.exited).toBe(0);
});
