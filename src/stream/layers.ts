// Undoes a stream's wrappers, from the one that was put on last, and hands what is left to its framing.
import { adtsRunStart, chainsThroughout } from './adts/detect.js';
import type { ByteWindow, Reader } from './byte-window.js';
import { detectFraming, rawFraming, showsFraming } from './framings.js';
import type { StreamInfo } from './info.js';
import type { Pace } from './read-options.js';
import type { Sequence } from './sequence.js';
import type { Source } from './source.js';
import { readTag } from './tags/read.js';
import { announcedIcy, detectIcy } from './wrappers/detect-icy.js';
import { detectChunks } from './wrappers/http-chunks.js';
import { detectTransport, packetGrid } from './wrappers/mpeg-ts/detect.js';
import { readResponse } from './wrappers/response.js';
import { type Stripper, unwrapped, type WrapperName } from './wrappers/wrapper.js';

export interface Reading {
  source: Source;
  pace: Pace;
  info: StreamInfo;
  output: Sequence;
  started: number;
}

const HEAD_BYTES = 1024 * 1024;
/** A live stream that has shown no framing by now is not waited for any longer. */
const LIVE_HEAD_BYTES = 128 * 1024;
const PATIENCE_MS = 700;

export function* readLayers(reading: Reading, input: ByteWindow): Reader {
  const { options = {}, broadcast } = reading.source;
  if (options.from === 'raw') return yield* readFraming(reading, input);
  const interval = yield* readResponse(input);
  if (!interval) while (yield* readTag(input, reading.output));
  // The bytes of a live stream are ours from the socket on, so no recorder has left anything in them.
  if (broadcast?.isLive) return yield* readTagged(reading, input);
  if (!interval && chainsThroughout(yield* headOf(reading, input))) return yield* readFraming(reading, input);
  yield* within(reading, 'http-chunks', detectChunks(yield* headOf(reading, input)), input, function* (body) {
    yield* within(reading, 'icy', announcedIcy(yield* headOf(reading, body), interval), body, (audio) =>
      readTagged(reading, audio),
    );
  });
}

/** A ripper may put its own tag in front of a stream with ICY metadata. */
function* readTagged(reading: Reading, input: ByteWindow): Reader {
  while (yield* readTag(input, reading.output));
  const head = yield* headOf(reading, input);
  const transport =
    adtsRunStart(head) === 0 ? undefined : yield* detectTransport(input, head, reading.source.options?.track);
  if (transport) reading.info.container = transport.container;
  const strip =
    transport?.strip ??
    (reading.info.wrappers.includes('icy') || reading.source.broadcast?.isLive ? undefined : detectIcy(head));
  yield* within(reading, transport ? 'mpeg-ts' : 'icy', strip, input, (audio) => readFraming(reading, audio));
}

function* readFraming(reading: Reading, input: ByteWindow): Reader {
  const { source, info, output, pace } = reading;
  const head = yield* headOf(reading, input);
  const framing = source.options?.from === 'raw' ? rawFraming(head, source.options) : detectFraming(head, pace);
  info.format = framing.format;
  // Finding the first frame with care takes seconds of lookahead, and a live stream's first bytes are of no account.
  const start = source.broadcast?.isLive && framing.format === 'adts' ? adtsRunStart(head) : 0;
  if (start > 0) output.junk(input, start);
  yield* framing.read(input, output);
  output.notes(input);
}

function* within(
  reading: Reading,
  name: WrapperName,
  strip: Stripper | undefined,
  input: ByteWindow,
  read: (inner: ByteWindow) => Reader,
): Reader {
  if (strip) reading.info.wrappers.push(name);
  yield* strip ? unwrapped(input, strip, read) : read(input);
}

/** The first MiB; or, of a stream that comes at the pace of its audio, as little as shows what it is. */
function* headOf({ source, pace, started }: Reading, input: ByteWindow): Reader<Uint8Array> {
  for (; !input.holds(HEAD_BYTES); yield) {
    const isSlow = source.broadcast?.isLive || (pace.isWatched && Date.now() - started > PATIENCE_MS);
    const head = input.peek(HEAD_BYTES);
    if (isSlow && (head.length > LIVE_HEAD_BYTES || showsFraming(head) || (head.length > 4096 && packetGrid(head))))
      break;
  }
  return input.peek(HEAD_BYTES);
}
