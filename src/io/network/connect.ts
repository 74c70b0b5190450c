import { concat } from '../../bits/bytes.js';
import { decodeText } from '../../text/decode.js';
import { AacscopeError } from '../../text/error.js';
import { shellWord } from '../../text/escape.js';
import { httpAddress, shownName } from './address.js';
import { type Reply, request } from './request.js';

const MAX_HOPS = 10;
const MAX_PLAYLIST_BYTES = 64 * 1024;
/** A playlist often lists mirrors. This many are tried. */
const MAX_MIRRORS = 3;
const SIGNATURE_BYTES = 16;
const FIRST_REDIRECT = 300;
const FIRST_CLIENT_ERROR = 400;
const HTTP_UNAUTHORIZED = 401;
const FIRST_SERVER_ERROR = 500;
const PLAYLIST_TYPES = /mpegurl|scpls/i;

export async function connect(url: URL, signal: AbortSignal, hops = 0): Promise<Reply> {
  if (hops > MAX_HOPS)
    throw new AacscopeError(
      'redirect-loop',
      `The server redirects in a loop, over ${MAX_HOPS} times. Check the address.`,
    );
  const { response, body: chunks } = await request(url, signal);
  const { statusCode = 0, statusMessage, headers } = response;
  if (statusCode >= FIRST_REDIRECT) {
    response.destroy();
    if (statusCode < FIRST_CLIENT_ERROR && headers.location)
      return connect(httpAddress(headers.location, url), signal, hops + 1);
    const advice = adviceFor(statusCode);
    throw new AacscopeError('http-error', `The server answered with HTTP ${statusCode} ${statusMessage}. ${advice}`);
  }
  const start = await readAtLeast(chunks, SIGNATURE_BYTES);
  const opening = decodeText(start.subarray(0, 256)).replace(/^ï»¿/, '').trimStart();
  if (/^<(!doctype|html|head|body)/i.test(opening)) {
    response.destroy();
    throw new AacscopeError(
      'not-aac',
      "The server sent an HTML page in place of audio. Find the stream's own address, often behind a .pls or .m3u link.",
    );
  }
  const isLabelled = PLAYLIST_TYPES.test(headers['content-type'] ?? '') || /\.(m3u8?|pls)$/i.test(url.pathname);
  const hasPlaylistSignature = /^(#EXTM3U|\[playlist\]|https?:\/\/)/i.test(opening);
  const isPlaylist = hasPlaylistSignature || (isLabelled && /^(\P{Cc}|\s)+$/u.test(opening));
  if (!isPlaylist) return { response, body: resumed(start, chunks) };
  const text = decodeText(concat([start, await readAtLeast(chunks, MAX_PLAYLIST_BYTES)]));
  response.destroy();
  return firstThatAnswers(playlistEntries(text, url), url, signal, hops);
}

function adviceFor(statusCode: number): string {
  if (statusCode === HTTP_UNAUTHORIZED) return 'Put user:password@ before the host.';
  return statusCode >= FIRST_SERVER_ERROR ? 'Try again later.' : 'Check the address.';
}

async function readAtLeast(chunks: AsyncIterator<Uint8Array>, length: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let size = 0; size < length; ) {
    const { done, value } = await chunks.next();
    if (done) break;
    parts.push(value);
    size += value.length;
  }
  return concat(parts);
}

async function* resumed(start: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield start;
  yield* rest;
}

function playlistEntries(text: string, url: URL): string[] {
  if (text.includes('#EXT-X-')) {
    throw new AacscopeError(
      'unsupported',
      `This is an HLS playlist, which is not read. Save its audio first: ffmpeg -i ${shellWord(shownName(url.href))} -vn -c:a copy out.aac`,
    );
  }
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  if (/^\s*\[playlist\]/i.test(text)) return lines.flatMap((line) => /^File\d+\s*=\s*(.+)/i.exec(line)?.[1] ?? []);
  return lines.filter((line) => line && !line.startsWith('#'));
}

async function firstThatAnswers(
  entries: readonly string[],
  base: URL,
  signal: AbortSignal,
  hops: number,
): Promise<Reply> {
  let failure: unknown = new AacscopeError('not-aac', 'This playlist lists no stream. Check the address.');
  for (const entry of entries.slice(0, MAX_MIRRORS)) {
    try {
      return await connect(httpAddress(entry, base), signal, hops + 1);
    } catch (error) {
      failure = error;
      if (signal.aborted || (error instanceof AacscopeError && error.code === 'redirect-loop')) break;
    }
  }
  throw failure;
}
