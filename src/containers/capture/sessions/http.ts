// This file reads one direction of an HTTP or ICY connection. The bodies that may be audio are joined into one file, as the
// segments of a playlist are.

import type { ByteWindow, Reader } from '../../../items/byte-window.js';
import { stripChunks } from '../../../wrappers/http-chunks.js';
import { MAX_INTERVAL, stripIcy } from '../../../wrappers/icy.js';
import { passOn, type Unwrapper, unwrapped } from '../../../wrappers/wrapper.js';
import type { CarriedFile } from '../carried-file.js';
import { discardRest } from '../discard.js';
import { beforeHole, bytesLackingAt, upToHole } from './holes.js';
import { contentLengthOf, type MessageHeader, nextMessageHeader, OPENING_LINE_BYTES, opensMessage } from './message.js';

/** Bodies of these types hold no audio. */
const OTHER_TYPES = /^(?:text|image|font|multipart)\/|json|xml|script|mpegurl|scpls|urlencoded|ocsp|pkix/i;
/** An encoder sends its stream to a server as the body of such a request, which has no length. */
const SOURCE_METHODS = ['SOURCE', 'PUT'];
const BODILESS_STATUS = /^(?:1..|204|304)$/;
const RTSP_TUNNEL = 'application/x-rtsp-tunnelled';

/** Returns true if what follows a header is RTSP, which is then left in the input. */
export function* readHttp(input: ByteWindow, openFile: () => CarriedFile): Reader<boolean> {
  let file: CarriedFile | undefined;
  for (let header = yield* nextMessageHeader(input); header; header = yield* nextMessageHeader(input)) {
    input.advance(header.length);
    const type = header.field('content-type') ?? '';
    if (type === RTSP_TUNNEL) return true;
    const isChunked = /chunked/i.test(header.field('transfer-encoding') ?? '');
    const length = isChunked ? undefined : bodyLengthOf(header);
    // The reply to HEAD gives a length, and has no body.
    if (length === 0 || opensMessage(yield* upToHole(input, OPENING_LINE_BYTES))) continue;
    const isAudio = !OTHER_TYPES.test(type) && (header.status ?? 200) < 300;
    if (isAudio) file ??= openFile();
    const target = isAudio ? file : undefined;
    const unwrap: Unwrapper = (_, body) =>
      length === undefined ? stripChunks(input, body, 0, true) : passBody(input, body, length, target);
    yield* unwrapped(input, unwrap, (body) => readBody(body, header, target));
  }
  // A hole has swallowed a header, so all that follows is taken for the audio that it was about.
  if (file) yield* passBody(input, file.window, Number.POSITIVE_INFINITY, file);
  return false;
}

function bodyLengthOf(header: MessageHeader): number {
  const { method, status } = header;
  if (BODILESS_STATUS.test(String(status))) return 0;
  return contentLengthOf(header) ?? (!method || SOURCE_METHODS.includes(method) ? Number.POSITIVE_INFINITY : 0);
}

/** Hands on a body of `length` bytes, of which those in holes count too. */
function* passBody(input: ByteWindow, output: ByteWindow, length: number, file: CarriedFile | undefined): Reader {
  for (let left = length; ; ) {
    if (file && Number.isFinite(length)) file.lackingBytes = Math.max(0, left);
    if (left <= 0 || ((yield* upToHole(input, 1)).length === 0 && input.events.length === 0)) return;
    const step = beforeHole(input, left).length;
    const holes = input.events.filter(({ position }) => position === input.position + step);
    left -= holes.reduce((sum, { event }) => sum + bytesLackingAt(event), step);
    input.forward(output, step);
  }
}

function* readBody(body: ByteWindow, { field }: MessageHeader, file: CarriedFile | undefined): Reader {
  if (!file) {
    yield* discardRest(body);
    return;
  }
  const interval = Number(field('icy-metaint'));
  file.station ??= field('icy-name|ice-name') || undefined;
  if (interval > 0 && interval <= MAX_INTERVAL) yield* stripIcy(body, file.window, { interval, first: interval });
  else yield* passOn(body, file.window, Number.POSITIVE_INFINITY);
  body.forward(file.window, 0);
}
