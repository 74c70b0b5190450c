// This file follows an address through redirects and plain playlists, to a stream or to a whole file.

import { concat } from '../../bits/bytes.js';
import { AacscopeError } from '../../text/error.js';
import { hex } from '../../text/numbers.js';
import {
  isHls,
  MAX_MIRRORS,
  MAX_PLAYLIST_BYTES,
  OPENING_BYTES,
  opensHtml,
  opensPlaylist,
  PLAYLIST_EXTENSION,
  playlistEntries,
  playlistText,
  tooLarge,
} from '../input/playlist-text.js';
import { httpAddress } from './address.js';
import { after, networkError, stallError } from './faults.js';
import { type Client, type Reply, request } from './request.js';

const MAX_HOPS = 10;
const SIGNATURE_BYTES = 16;
const HTTP_PARTIAL_CONTENT = 206;
const FIRST_REDIRECT = 300;
const FIRST_CLIENT_ERROR = 400;
const HTTP_UNAUTHORIZED = 401;
const FIRST_SERVER_ERROR = 500;
const PLAYLIST_TYPES = /mpegurl|scpls|xspf/i;

export interface ServedHls {
  text: string;
  url: URL;
}

interface DownloadOptions extends Client {
  /** A body of more bytes than this is refused. */
  limit: number;
  range: { offset: number; length: number } | undefined;
  timeout: number;
}

export async function connect(address: URL, client: Client, hopsBefore = 0): Promise<Reply | ServedHls> {
  const { response, body, url, hops } = await followRedirects(address, client, { 'Icy-MetaData': '1' }, hopsBefore);
  const start = await readStart(body);
  if (opensHtml(start)) {
    response.destroy();
    throw new AacscopeError(
      'not-aac',
      "The server sent an HTML page in place of audio. Find the stream's own address, often behind a .pls or .m3u link.",
    );
  }
  const isLabelled =
    PLAYLIST_TYPES.test(response.headers['content-type'] ?? '') ||
    PLAYLIST_EXTENSION.test(url.pathname) ||
    /^https?:\/\//i.test(playlistText(start.subarray(0, SIGNATURE_BYTES)));
  if (!opensPlaylist(start, isLabelled)) return { response, body: resumed(start, body) };
  const bytes = concat([start, await readAtLeast(body, MAX_PLAYLIST_BYTES)]);
  response.destroy();
  if (bytes.length > MAX_PLAYLIST_BYTES) throw tooLarge(MAX_PLAYLIST_BYTES);
  const text = playlistText(bytes);
  return isHls(text) ? { text, url } : firstThatAnswers(playlistEntries(text), url, client, hops);
}

/** Reads no more than it takes to tell audio from text, since a live stream may be slow. XML shows its kind late. */
async function readStart(body: AsyncIterator<Uint8Array>): Promise<Uint8Array> {
  const start = await readAtLeast(body, SIGNATURE_BYTES);
  const mayBeXml = playlistText(start.subarray(0, SIGNATURE_BYTES)).startsWith('<');
  return mayBeXml ? concat([start, await readAtLeast(body, OPENING_BYTES - start.length)]) : start;
}

/** Fetches a file, or a range of it. `isPart` says that the server sent the range, and not the whole file. */
export async function download(
  address: URL,
  { limit, range, timeout, signal, cookies }: DownloadOptions,
): Promise<{ bytes: Uint8Array; url: URL; isPart: boolean }> {
  const end = new AbortController();
  const abort = (): void => end.abort();
  const watchdog = after(timeout, () => end.abort(stallError(timeout)));
  signal.addEventListener('abort', abort);
  try {
    signal.throwIfAborted();
    const headers = range && { Range: `bytes=${range.offset}-${range.offset + range.length - 1}` };
    const { response, body, url } = await followRedirects(address, { signal: end.signal, cookies }, headers ?? {}, 0);
    const isPart = range !== undefined && response.statusCode === HTTP_PARTIAL_CONTENT;
    if (isPart && !response.headers['content-range']?.includes(` ${range.offset}-`))
      throw new AacscopeError('http-error', 'The server sent other bytes than were asked for. Try again later.');
    const bytes = await readAtLeast(body, limit + 1, () => watchdog.refresh());
    // A body without a length ends as if it were whole when its connection is given up.
    end.signal.throwIfAborted();
    if (bytes.length > limit) throw tooLarge(limit);
    return { bytes: isPart ? bytes.subarray(0, range.length) : bytes, url, isPart };
  } catch (error) {
    throw networkError(end.signal.reason instanceof AacscopeError ? end.signal.reason : error);
  } finally {
    clearTimeout(watchdog);
    signal.removeEventListener('abort', abort);
    end.abort();
  }
}

async function followRedirects(
  url: URL,
  client: Client,
  headers: Readonly<Record<string, string>>,
  hops: number,
): Promise<Reply & { url: URL; hops: number }> {
  if (hops > MAX_HOPS)
    throw new AacscopeError(
      'redirect-loop',
      `The server redirects in a loop, over ${MAX_HOPS} times. Check the address.`,
    );
  const { response, body } = await request(url, client, headers);
  const {
    statusCode = 0,
    statusMessage,
    headers: { location },
  } = response;
  if (statusCode < FIRST_REDIRECT) return { response, body, url, hops };
  response.destroy();
  if (statusCode < FIRST_CLIENT_ERROR && location)
    return followRedirects(httpAddress(withBytesEscaped(location), url), client, headers, hops + 1);
  const advice = adviceFor(statusCode);
  throw new AacscopeError('http-error', `The server answered with HTTP ${statusCode} ${statusMessage}. ${advice}`);
}

/** Node gives a header one character for each byte, and an address would take those for text and encode them again. */
function withBytesEscaped(location: string): string {
  return location.replace(/[\x80-\xff]/g, (byte) => `%${hex(byte.charCodeAt(0), 2)}`);
}

function adviceFor(statusCode: number): string {
  if (statusCode === HTTP_UNAUTHORIZED) return 'Put user:password@ before the host.';
  return statusCode >= FIRST_SERVER_ERROR ? 'Try again later.' : 'Check the address.';
}

async function readAtLeast(
  chunks: AsyncIterator<Uint8Array>,
  length: number,
  onChunk?: () => void,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let size = 0; size < length; ) {
    const { done, value } = await chunks.next();
    if (done) break;
    onChunk?.();
    parts.push(value);
    size += value.length;
  }
  return concat(parts);
}

async function* resumed(start: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield start;
  yield* rest;
}

async function firstThatAnswers(
  entries: readonly string[],
  base: URL,
  client: Client,
  hops: number,
): Promise<Reply | ServedHls> {
  let failure: unknown = new AacscopeError('not-aac', 'This playlist lists no stream. Check the address.');
  for (const entry of entries.slice(0, MAX_MIRRORS)) {
    try {
      return await connect(httpAddress(entry, base), client, hops + 1);
    } catch (error) {
      failure = error;
      if (client.signal.aborted || (error instanceof AacscopeError && error.code === 'redirect-loop')) break;
    }
  }
  throw failure;
}
