// A file from a server must get the answer that the same bytes get from a disk, however the server sends them.
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { OpenStream } from '../../src/inspector/model/open-stream.js';
import { ScratchFile } from '../../src/io/files/scratch-file.js';
import { keepInput } from '../../src/io/input/kept-input.js';
import { folderWith, run, start } from '../support/command.js';
import { PLAIN, withIcy } from '../support/faults.js';
import { framesIn, mediaList, packedFiles } from '../support/hls.js';
import { CHUNKED_REPLY, inChunks, LAST_CHUNK, reply, serve } from '../support/station.js';
import { fixture, join } from '../support/streams.js';

const WHOLE = join(PLAIN);
const CUT = WHOLE.subarray(99, -99);
const UNSIZED_REPLY = 'HTTP/1.0 200 OK\r\n\r\n';
const chunkedFile = (bytes, head = CHUNKED_REPLY) => join(head, inChunks(bytes), LAST_CHUNK);

/** Returns what `check` says of an input and what `repair` makes of it, less the names in its advice. */
async function answersFor(input, cwd, ...options) {
  const check = await run(['check', input, '--json', ...options], { cwd });
  const repair = await run(['repair', input, '-o', '-', '--json', ...options], { cwd });
  const texts = [check.stdout, check.stderr, repair.stderr].map((text) =>
    text.replaceAll(input, 'INPUT').replaceAll(' -o clean.aac', ''),
  );
  return { texts, statuses: [check.status, repair.status], output: repair.bytes.toString('base64') };
}

async function expectAnswersOfFile(bytes, answer, ...options) {
  const { url } = await serve(answer);
  const cwd = folderWith({ 'on-disk': bytes });
  expect(await answersFor(url, cwd, ...options)).toEqual(await answersFor('on-disk', cwd));
}

test.each([
  ['a cut file', CUT],
  ['a cut file that is longer than the head', join(Array(60).fill(WHOLE)).subarray(99, -99)],
  ['an ICY rip', withIcy(WHOLE, 4096, { 0: 'First', 3: 'Second' })],
  ['an intact MP4', fixture('lc-mono.m4a')],
])('in chunks, even with --reconnect: %s', (_, bytes) =>
  expectAnswersOfFile(bytes, (socket) => socket.end(chunkedFile(bytes)), '--reconnect'),
);

test.each([
  ['with no length', join(UNSIZED_REPLY, CUT)],
  ['with gzip', reply('200 OK', 'Content-Encoding: gzip\r\n', gzipSync(CUT))],
  ['with deflate', reply('200 OK', 'Content-Encoding: deflate\r\n', deflateSync(CUT))],
  ['with Brotli', reply('200 OK', 'Content-Encoding: br\r\n', brotliCompressSync(CUT))],
  ['with gzip in chunks', chunkedFile(gzipSync(CUT), 'HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip, chunked\r\n\r\n')],
  ['with a coding that is none', reply('200 OK', 'Content-Encoding: UTF-8\r\n', CUT)],
])('%s', (_, answer) => expectAnswersOfFile(CUT, (socket) => socket.end(answer), '--reconnect'));

async function sendSlowly(socket, bytes) {
  socket.write(join(UNSIZED_REPLY, bytes.subarray(0, 3000)));
  await sleep(1500);
  socket.end(bytes.subarray(3000));
}

test('slowly and with no length, which --reconnect tells from a station by asking again', () =>
  expectAnswersOfFile(CUT, (socket) => sendSlowly(socket, CUT), '--reconnect'));

test('a cut start that only the end shows to be damage reaches --follow and the inspector', async () => {
  const { url } = await serve((socket) => sendSlowly(socket, join(WHOLE.subarray(99), WHOLE)));
  const following = run(['check', url, '--follow', '--json']);
  const stream = await OpenStream.open(url, keepInput(url), new ScratchFile());
  await stream.indexRest();
  expect([stream.report.verdict, stream.index.at(0).severity, stream.index.problems.at(0)]).toEqual([
    'damaged',
    'error',
    0,
  ]);
  stream.close();
  expect((await following).lines().map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ event: 'damage', code: 'leading-junk' }),
  );
});

test('--reconnect goes on with a station that has no ICY headers', async () => {
  const { url } = await serve((socket, _, earlier) =>
    earlier ? socket.write(join(UNSIZED_REPLY, WHOLE.subarray(5000, -99))) : sendSlowly(socket, CUT),
  );
  const result = await run(['check', url, '--reconnect', '--duration', '4', '--json']);
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('Reconnecting') });
  expect(result.json()).toMatchObject({ duration: expect.closeTo(4, 1), findings: [{ code: 'connection-lost' }] });
});

test('chunks that never end are a live stream, whose cut edges are no damage', async () => {
  const { url } = await serve((socket) => socket.write(join(CHUNKED_REPLY, inChunks(CUT))));
  const result = await run(['check', url, '--duration', '1', '--json']);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(result.json().findings).toEqual([]);
});

test('--reconnect does not append a file to its own broken download', async () => {
  const { url } = await serve((socket) => socket.end(join(CHUNKED_REPLY, inChunks(join(PLAIN.slice(0, 50))))));
  const result = await run(['check', url, '--reconnect', '--json']);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('is not fetched twice') });
  expect(result.json().frameCount).toBe(50);
});

test.each([
  ['between two frames', 0, 'incomplete, with an unknown amount missing'],
  ['inside a frame', 99, 'with at least 0.0'],
])('the repair of a download that broke off %s does not call it whole', async (_, extra, words) => {
  const lacking = join(PLAIN.slice(50)).length - extra;
  const { url } = await serve((socket) => socket.end(reply('200 OK', '', WHOLE).subarray(0, -lacking)));
  expect((await run(['repair', url, '-o', 'a.aac'], { cwd: folderWith() })).stdout).toContain(words);
});

test('a cut gzip body is named, and what came of it is read', async () => {
  const { url } = await serve((socket) =>
    socket.end(reply('200 OK', 'Content-Encoding: gzip\r\n', gzipSync(WHOLE).subarray(0, -2000))),
  );
  const result = await run(['check', url, '--json']);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('gzip compression is broken') });
  expect(result.json().frameCount).toBeGreaterThan(PLAIN.length / 2);
});

test('Ctrl-C in a download says that the rest is missing', async () => {
  const long = join(Array(60).fill(WHOLE));
  const { url } = await serve((socket) => socket.write(reply('200 OK', '', long).subarray(0, -WHOLE.length)));
  const { child, done, printed } = start(['check', url, '--follow']);
  await vi.waitUntil(printed, 20_000);
  child.kill('SIGINT');
  expect(await done).toMatchObject({ status: 2, stderr: expect.stringContaining('before the end of the file') });
});

test.each([
  ['UTF-8', Buffer.from('/café 日本.aac'), '/caf%C3%A9%20%E6%97%A5%E6%9C%AC.aac'],
  ['Latin-1', '/caf\xe9.aac', '/caf%E9.aac'],
  ['escapes', '/caf%C3%A9.aac', '/caf%C3%A9.aac'],
])('a Location in %s is asked for byte for byte', async (_, location, path) => {
  const { url } = await serve((socket, request) =>
    socket.end(
      request.startsWith(`GET ${path} `)
        ? reply('200 OK', '', WHOLE)
        : join('HTTP/1.1 302 Found\r\nLocation: ', location, '\r\n\r\n'),
    ),
  );
  expect(await run(['check', url])).toMatchObject({ status: 0, stderr: '' });
});

test('a cookie from a redirect reaches the gzipped playlist and segments of its own host, and no other', async () => {
  const files = packedFiles(3);
  const requestsElsewhere = [];
  const other = await serve((socket, request) => {
    requestsElsewhere.push(request);
    socket.end(reply('200 OK', '', files['2.aac']));
  });
  files['list.m3u8'] = mediaList('0.aac', '1.aac', `${other.url}/2.aac`);
  const { url } = await serve((socket, request) => {
    const file = files[/^GET \/(\S*)/.exec(request)[1]];
    if (!file) socket.end(reply('302 Found', 'Set-Cookie: token=a=b; HttpOnly\r\nLocation: /list.m3u8\r\n'));
    else if (!request.includes('Cookie: token=a=b\r\n')) socket.end(reply('403 Forbidden'));
    else socket.end(reply('200 OK', 'Content-Encoding: gzip\r\n', gzipSync(file)));
  });
  const { json } = await run(['check', `${url}/enter/here`, '--json']);
  expect(json()).toMatchObject({ status: 'ok', frameCount: framesIn(0, 1, 2).length });
  expect(requestsElsewhere).toEqual([expect.not.stringMatching(/cookie/i)]);
});

test("Icecast's XSPF list is followed, served under any name or saved", async () => {
  const { url } = await serve((socket, request) =>
    socket.end(reply('200 OK', '', request.startsWith('GET /live?a=1&b=2 ') ? WHOLE : list)),
  );
  const list = `<?xml version="1.0" encoding="UTF-8"?>
<playlist xmlns="http://xspf.org/ns/0/" version="1"><title/><creator/>
  <trackList><track><location>${url}/live?a=1&amp;b=2</location><title>Test FM</title></track></trackList>
</playlist>`;
  const cwd = folderWith({ 'live.xspf': list });
  for (const input of [`${url}/live.xspf`, `${url}/listen`, 'live.xspf'])
    expect((await run(['check', input, '--json'], { cwd })).json().frameCount).toBe(PLAIN.length);
});

test('a failure says that a proxy in the environment is not used, and keeps its address to itself', async () => {
  const { url, close } = await serve(() => {});
  close();
  const { stderr } = await start(['check', url], { env: { https_proxy: url.replace('//', '//someone@') } }).done;
  expect(stderr).toContain('Although https_proxy is set, aacscope uses no proxy');
  expect(stderr).not.toContain('someone');
  expect((await start(['check', url], { env: {} }).done).stderr).not.toContain('proxy');
});
