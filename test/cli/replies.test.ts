// Servers bend the rules of HTTP. What a player gets from them must be read whole, and a part must never pass for that.
import { deflateRawSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { PLAIN } from '../support/faults.js';
import { framesIn, liveList, mediaList, packed, packedFiles } from '../support/hls.js';
import { reply, serve } from '../support/station.js';
import { join } from '../support/streams.js';

const WHOLE = join(PLAIN);
const LENGTH = `Content-Length: ${WHOLE.length}`;
const convert = (input, ...args) => run(['convert', input, '-o', '-', '--to', 'adts', ...args]);
const answering = async (answer) => (await serve((socket) => socket.end(answer))).url;
const pathOf = (request) => /^GET \/(\S*)/.exec(request)[1];

async function expectAudio(input, audio, ...args) {
  const { status, stderr, bytes } = await convert(input, ...args);
  expect([status, stderr, bytes.equals(audio)]).toEqual([0, '', true]);
}

test.each([
  ['the same length twice', `HTTP/1.1 200 OK\r\n${LENGTH}\r\n${LENGTH}, ${WHOLE.length}`, WHOLE],
  ['a length that is no number', 'HTTP/1.1 200 OK\r\nicy-name: Test FM\r\nContent-Length: -1', WHOLE],
  ['a line that is no header', 'ICY 200 OK\r\nicy-notice1:Welcome\r\nto our station\r\nicy-name:Test FM', WHOLE],
  ['early hints', `HTTP/1.1 103 Early Hints\r\nno header\r\n\r\nHTTP/1.1 200 OK\r\n${LENGTH}\r\n${LENGTH}`, WHOLE],
  ['deflate without its header', 'HTTP/1.1 200 OK\r\nContent-Encoding: deflate', deflateRawSync(WHOLE)],
  ["a station's status of 206", 'HTTP/1.1 206 Partial Content\r\nicy-name: Test FM', WHOLE],
])('a reply with %s is read', async (_, head, body) =>
  expectAudio(await answering(join(head, '\r\n\r\n', body)), WHOLE),
);

test.each([
  ['two lengths', `HTTP/1.1 200 OK\r\nContent-Length: 5000\r\n${LENGTH}`],
  ['another protocol', 'HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket'],
  ['only a part', 'HTTP/1.1 206 Partial Content'],
])('a reply is refused for %s', async (words, head) => {
  const { error } = (await run(['check', await answering(join(head, '\r\n\r\n', WHOLE)), '--json'])).json();
  expect(error).toEqual({ code: 'http-error', message: expect.stringContaining(words) });
});

/** Answers with at most 2000 bytes of a file, from where the request asks or else from `unasked`. */
function inParts(file, request, { unasked = 0, size = file.length, headers = '' } = {}) {
  const [, first = unasked, last] = /^range: bytes=(\d+)-(\d*)/im.exec(request) ?? [];
  const part = file.subarray(Number(first), Math.min(Number(first) + 2000, last ? Number(last) + 1 : file.length));
  const range = `Content-Range: bytes ${first}-${Number(first) + part.length - 1}/${size}\r\n`;
  return part.length ? reply('206 Partial Content', range + headers, part) : reply('416 Range Not Satisfiable');
}

test.each([
  ['in parts', (request) => inParts(WHOLE, request)],
  ['in parts of no stated whole', (request) => inParts(WHOLE, request, { size: '*' })],
  ['from its middle', (request) => inParts(WHOLE, request, { unasked: 7000 })],
  ['in parts of its gzip', (request) => inParts(gzipSync(WHOLE), request, { headers: 'Content-Encoding: gzip\r\n' })],
  ['as a part, and then whole', (request, earlier) => (earlier ? reply('200 OK', '', WHOLE) : inParts(WHOLE, request))],
])('a file that comes %s is fetched whole', async (_, answer) =>
  expectAudio((await serve((socket, ...asked) => socket.end(answer(...asked)))).url, WHOLE),
);

test.each([
  ['only a part', () => inParts(WHOLE, '')],
  ['only a part', (request, earlier) => (earlier ? reply('403 Forbidden') : inParts(WHOLE, request))],
  ['changed on the server', (request, earlier) => inParts(WHOLE, request, { headers: `ETag: "${earlier}"\r\n` })],
])('where the rest is not to be had, that is said: %s', async (words, answer) => {
  const { url } = await serve((socket, ...asked) => socket.end(answer(...asked)));
  const result = await run(['check', url, '--json']);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  expect(result.json().verdict).not.toBe('intact');
});

test('segments and their ranges are fetched whole too', async () => {
  const ranges = [1, 2].flatMap((number) => [`#EXT-X-BYTERANGE:${packed(number).length}`, 'rest.aac']);
  const files = { '0.aac': packed(0), 'rest.aac': join(packed(1), packed(2)), '': join(mediaList('0.aac', ...ranges)) };
  const { url } = await serve((socket, request) => socket.end(inParts(files[pathOf(request)], request)));
  await expectAudio(url, join(framesIn(0, 1, 2)));
});

test('a mirror that stays silent uses up only its own time', async () => {
  const [silent, working] = [await serve(() => {}), await answering(reply('200 OK', '', WHOLE))];
  const list = await answering(reply('200 OK', '', `[playlist]\nFile1=${silent.url}\nFile2=${working}\n`));
  await expectAudio(list, WHOLE, '--timeout', '1');
});

test('a live playlist is asked for at its first address when the redirect has expired', async () => {
  const [files, used] = [packedFiles(3), new Set()];
  const { url } = await serve((socket, request) => {
    const [path, at] = [pathOf(request), used.size];
    if (path === 'live') return socket.end(reply('302 Found', `Location: /edge/list.m3u8?${at}\r\n`));
    if (!path.includes('?')) return socket.end(reply('200 OK', '', files[path.slice('edge/'.length)]));
    const list = (at < 2 ? liveList : mediaList)(`#EXT-X-MEDIA-SEQUENCE:${at}`, `${at}.aac`);
    socket.end(used.has(path) ? reply('403 Forbidden') : reply('200 OK', '', list));
    used.add(path);
  });
  await expectAudio(`${url}/live`, join(framesIn(0, 1, 2)));
});

test.each(['ann@radio.invalid:s3cret', ':s3cret', 'ann:s3@cret'])(
  '%s is sent, and not printed',
  async (credentials) => {
    const files = { ...packedFiles(1), 'list.m3u8': mediaList('0.aac') };
    const { url } = await serve((socket, request) =>
      socket.end(request.includes(btoa(credentials)) ? reply('200 OK', '', files[pathOf(request)]) : reply('401 No')),
    );
    const { status, stdout } = await run(['check', `${url.replace('//', `//${credentials}@`)}/list.m3u8`]);
    expect([status, stdout.includes(':***@127.0.0.1'), stdout.includes('cret')]).toEqual([0, true, false]);
  },
);
