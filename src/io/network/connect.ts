// This file follows an address through redirects and plain playlists, to a stream or to a whole file.

import { concat } from '../../bits/bytes.js';
import { AacscopeError } from '../../text/error.js';
import { hex } from '../../text/numbers.js';
import {
  isManifest,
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
import type { ByteRange, ManifestText } from '../segments/listing.js';
import { httpAddress } from './address.js';
import { readAtLeast, resumed, withoutCodings } from './body.js';
import { describeBroadcast, sendingTimeOf } from './headers.js';
import { HTTP_PARTIAL_CONTENT, joinedParts, rangeHeader } from './partial.js';
import { type Client, type Reply, request } from './request.js';
import { Watchdog } from './watchdog.js';

const MAX_HOPS = 10;
const SIGNATURE_BYTES = 16;

const FIRST_REDIRECT = 300;
const FIRST_CLIENT_ERROR = 400;
const HTTP_UNAUTHORIZED = 401;
const FIRST_SERVER_ERROR = 500;
const PLAYLIST_TYPES = /mpegurl|scpls|xspf|dash\+xml/i;

interface DownloadOptions extends Client {
  /** A body of more bytes than this is refused. */
  limit: number;
  range: ByteRange | undefined;
}

/** A reply came from `url`, after this many redirects and lists. */
interface Answer extends Reply {
  url: URL;
  hops: number;
}

/** A reply's connection stays open until the client's signal is aborted. Each mirror has the whole timeout to itself. */
export async function connect(address: URL, client: Client, hopsBefore = 0): Promise<Reply | ManifestText> {
  const watchdog = new Watchdog(client.signal, client.timeout);
  let answer: Answer;
  let text: string;
  try {
    watchdog.watch();
    answer = await get(address, { ...client, signal: watchdog.signal }, { 'Icy-MetaData': '1' }, hopsBefore);
    const start = await readStart(answer.body);
    watchdog.signal.throwIfAborted();
    watchdog.rest();
    if (!isPlaylist(start, answer)) return { response: answer.response, body: resumed(start, answer.body) };
    text = playlistText(await readWhole(resumed(start, answer.body), MAX_PLAYLIST_BYTES, watchdog));
  } catch (error) {
    watchdog.close();
    throw watchdog.explain(error);
  }
  watchdog.close();
  const { url, hops, response } = answer;
  return isManifest(text)
    ? { text, location: url, address, sentAt: sendingTimeOf(response.headers) }
    : firstThatAnswers(playlistEntries(text), url, client, hops);
}

/** Reads no more than it takes to tell audio from text, since a live stream may be slow. XML shows its kind late. */
async function readStart(body: AsyncIterator<Uint8Array>): Promise<Uint8Array> {
  const start = await readAtLeast(body, SIGNATURE_BYTES);
  const mayBeXml = playlistText(start.subarray(0, SIGNATURE_BYTES)).startsWith('<');
  return mayBeXml ? concat([start, await readAtLeast(body, OPENING_BYTES - start.length)]) : start;
}

/** Throws for a page, which is neither a playlist nor audio. */
function isPlaylist(start: Uint8Array, { response, url }: Answer): boolean {
  if (opensHtml(start))
    throw new AacscopeError(
      'not-aac',
      "The server sent an HTML page in place of audio. Find the stream's own address, often behind a .pls or .m3u link.",
    );
  const isLabelled =
    PLAYLIST_TYPES.test(response.headers['content-type'] ?? '') ||
    PLAYLIST_EXTENSION.test(url.pathname) ||
    /^https?:\/\//i.test(playlistText(start.subarray(0, SIGNATURE_BYTES)));
  return opensPlaylist(start, isLabelled);
}

/** Fetches a file, or a range of it. `isPart` says that the server sent the range, and not the whole file. */
export async function download(
  address: URL,
  { limit, range, ...client }: DownloadOptions,
): Promise<{ bytes: Uint8Array; url: URL; isPart: boolean; sentAt: number | undefined }> {
  const watchdog = new Watchdog(client.signal, client.timeout);
  try {
    watchdog.watch();
    const { response, body, url } = await get(address, { ...client, signal: watchdog.signal }, {}, 0, range);
    const isPart = range !== undefined && response.statusCode === HTTP_PARTIAL_CONTENT;
    return { bytes: await readWhole(body, limit, watchdog), url, isPart, sentAt: sendingTimeOf(response.headers) };
  } catch (error) {
    throw watchdog.explain(error);
  } finally {
    watchdog.close();
  }
}

async function readWhole(body: AsyncIterator<Uint8Array>, limit: number, watchdog: Watchdog): Promise<Uint8Array> {
  const bytes = await readAtLeast(body, limit + 1, watchdog.watch);
  // A body without a length ends as if it were whole when its connection is given up.
  watchdog.signal.throwIfAborted();
  if (bytes.length > limit) throw tooLarge(limit);
  return bytes;
}

/** The body holds the whole file, or the whole range if the status is 206, however many requests that takes. */
async function get(
  address: URL,
  client: Client,
  headers: Readonly<Record<string, string>>,
  hops: number,
  range?: ByteRange,
): Promise<Answer> {
  const [start, end] = range ? [range.offset, range.offset + range.length] : [0, Number.POSITIVE_INFINITY];
  const answer = await followRedirects(address, client, range ? rangeHeader(start, end) : headers, hops);
  const { statusCode, headers: given } = answer.response;
  // A station has no whole, whatever its status says.
  const isPartial = statusCode === HTTP_PARTIAL_CONTENT && (range !== undefined || !describeBroadcast(given).isLive);
  const body = isPartial ? joinedParts(answer, start, end, (more) => request(answer.url, client, more)) : answer.body;
  return { ...answer, body: withoutCodings(body, given['content-encoding']) };
}

async function followRedirects(
  url: URL,
  client: Client,
  headers: Readonly<Record<string, string>>,
  hops: number,
): Promise<Answer> {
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

async function firstThatAnswers(
  entries: readonly string[],
  base: URL,
  client: Client,
  hops: number,
): Promise<Reply | ManifestText> {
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
