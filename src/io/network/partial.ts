// A partial reply holds the bytes that its Content-Range names, which need not be those that were asked for (RFC 9110,
// section 15.3.7). This file asks again until they have all come.

import type { IncomingMessage } from 'node:http';
import { AacscopeError } from '../../text/error.js';
import type { Reply } from './request.js';

export const HTTP_PARTIAL_CONTENT = 206;
const HTTP_OK = 200;
const HTTP_RANGE_NOT_SATISFIABLE = 416;

export function rangeHeader(start: number, end: number): Record<string, string> {
  return { Range: `bytes=${start}-${Number.isFinite(end) ? end - 1 : ''}` };
}

/** Yields the bytes of a file from `start` to `end` or to its own end, beginning with those that `first` holds. */
export async function* joinedParts(
  first: Reply,
  start: number,
  end: number,
  ask: (headers: Record<string, string>) => Promise<Reply>,
): AsyncGenerator<Uint8Array> {
  const { size, version } = partOf(first.response);
  const last = Math.min(end, size ?? end);
  let at = start;
  for (let reply = first; ; reply = await ask(rangeHeader(at, last))) {
    const { response, body } = reply;
    const [part, before] = [partOf(response), at];
    if (part.offset !== undefined && part.offset <= at) {
      if ((part.size ?? size) !== (size ?? part.size) || part.version !== version)
        throw new AacscopeError('changed', 'The file changed on the server while it was fetched. Try again.');
      let position = part.offset;
      for await (const chunk of body) {
        const wanted = chunk.subarray(at - position, last - position);
        [position, at] = [position + chunk.length, at + wanted.length];
        if (wanted.length > 0) yield wanted;
        if (at >= last) break;
      }
    }
    response.destroy();
    // Where the size is not given, only asking for more shows the end.
    const isPastEnd = response.statusCode === HTTP_RANGE_NOT_SATISFIABLE || (part.offset === at && at === before);
    if (at >= last || (size === undefined && (isPastEnd || response.statusCode === HTTP_OK))) return;
    if (at === before && reply !== first)
      throw new AacscopeError('http-error', 'The server sends only a part of the file. Try again later.');
  }
}

/** Says where a reply's bytes start, if it has any, and gives the size and version of their file where it names them. */
function partOf({ statusCode, headers }: IncomingMessage): Record<'offset' | 'size', number | undefined> & {
  version: string | undefined;
} {
  const [, offset, size] = /^bytes[ =]*(\d+)-\d*(?:\/(\d+))?/i.exec(headers['content-range'] ?? '') ?? [];
  const version = headers.etag;
  if (statusCode === HTTP_OK) return { offset: 0, size: undefined, version };
  const isPart = statusCode === HTTP_PARTIAL_CONTENT && offset !== undefined;
  return { offset: isPart ? Number(offset) : undefined, size: size ? Number(size) : undefined, version };
}
