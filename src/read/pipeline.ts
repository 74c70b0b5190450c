// This is the one way from bytes to items. It takes off the layers from the outside in, and ends in a framing.

import { RTP } from '../containers/capture/container.js';
import type { ContainerInput, Demuxer } from '../containers/container.js';
import type { Track, TrackList } from '../containers/tracks.js';
import { appendedAudio } from '../framings/adts/appended.js';
import { PLAIN_ADTS } from '../framings/adts/context.js';
import { adtsRunStart, chainsThroughout } from '../framings/adts/detect.js';
import { findDialect } from '../framings/adts/dialects/search.js';
import { framesInPacket } from '../framings/adts/in-packet.js';
import { PACKETS, RAW } from '../framings/raw/framing.js';
import { readPackets } from '../framings/raw/packets.js';
import { ByteWindow, type Reader, waitFor } from '../items/byte-window.js';
import type { ReadMode } from '../items/read-options.js';
import type { Sequence } from '../items/sequence.js';
import type { RandomAccess, Source } from '../items/source.js';
import { readResponse } from '../wrappers/response.js';
import { readTag } from '../wrappers/tags/read.js';
import { TEXT_MODE, withoutReturns } from '../wrappers/text-mode.js';
import { TextModeFile, TextModeWindow } from '../wrappers/text-mode-file.js';
import { unwrapped, type Wrapper } from '../wrappers/wrapper.js';
import { detectFraming, FRAME_EVIDENCE, identifyCodec, identifyFraming, lastResort, showsFormat } from './detect.js';
import { mayHoldBlocks, unreadContainer } from './foreign.js';
import { CONTAINERS, type ContainerId, FRAME_WRAPPERS, TRANSFER_WRAPPERS, type WrapperName } from './formats.js';
import type { StreamInfo } from './info.js';
import { recodedAsText } from './recoded.js';

/** This is what the layers share during one pass over one source. */
export interface Pass {
  source: Source;
  mode: ReadMode;
  info: StreamInfo;
  output: Sequence;
  /** The pass began at this time, in milliseconds. */
  started: number;
  /** A saved response header announced this ICY interval. */
  icyInterval?: number | undefined;
  randomAccess: ContainerInput['randomAccess'];
}

type Stage = (pass: Pass, input: ByteWindow) => Reader;

const HEAD_BYTES = 1024 * 1024;
/** A slow stream that has shown no format within this many bytes is not waited for any longer. */
const SLOW_HEAD_BYTES = 128 * 1024;
/** A watched input counts as slow once its head has taken this long. */
const SLOW_AFTER_MS = 700;

export const INDEXED_CONTAINERS = CONTAINERS.filter(({ isIndexed }) => isIndexed);

/** Handling a file as text changes all of it, tags and index included, so that is looked for first. */
export function* readInput(pass: Pass, input: ByteWindow): Reader {
  if (pass.source.broadcast?.isLive) return yield* readTransfer(pass, input);
  const head = yield* waitForHead(pass, input);
  const refusal = recodedAsText(head);
  if (refusal) throw refusal;
  const undo = TEXT_MODE.detect(head, { icyInterval: undefined, evidence: FRAME_EVIDENCE });
  if (!undo) return yield* readTransfer(pass, input);
  pass.info.wrappers.push(TEXT_MODE.id);
  const restored = withoutReturns(head);
  if (INDEXED_CONTAINERS.some((container) => container.showsIn(restored))) yield* readRestoredIndex(pass, restored);
  else yield* unwrapped(input, undo, (body) => readTransfer(pass, body, []));
}

/** Reads a container with an index, as it was before a text-mode transfer. */
function* readRestoredIndex(pass: Pass, head: Uint8Array): Reader {
  const file = yield* TextModeFile.open(yield* pass.randomAccess());
  const [input, packets] = [new ByteWindow(), new TextModeWindow(file)];
  input.write(head);
  input.closed = true;
  const randomAccess = (): Reader<TextModeFile> => waitFor(Promise.resolve(file));
  yield* readContainer({ ...pass, randomAccess }, input, INDEXED_CONTAINERS, head, packets);
  packets.report();
  pass.output.sendEvents(packets);
}

/** Reads what a transfer left. The `indexed` containers can be read only if no wrapper has been taken off. */
function* readTransfer(pass: Pass, input: ByteWindow, indexed = INDEXED_CONTAINERS): Reader {
  const { options = {}, broadcast } = pass.source;
  if (options.from) return yield* readFraming(pass, input);
  // An indexed file is also sought behind other bytes, but not inside a container that has it as an attachment.
  const head = input.peek(HEAD_BYTES);
  const isOther = CONTAINERS.find((container) => container.showsIn(head))?.isIndexed === false;
  if (!isOther && (yield* readContainer(pass, input, indexed, head))) return;

  pass.icyInterval = yield* readResponse(input);
  if (!pass.icyInterval) while (yield* readTag(input, pass.output));
  // A live stream comes straight from the socket, so no recorder has left a wrapper in it.
  if (broadcast?.isLive) return yield* readFile(pass, input);
  // Headers that lead from one to the next throughout leave no room for a wrapper, which saves the search for one.
  const isBareAdts = !pass.icyInterval && leavesNoRoom(yield* waitForHead(pass, input));
  yield* isBareAdts ? readFraming(pass, input) : unwrap(pass, input, TRANSFER_WRAPPERS, readFile);
}

/** Zeros that fill up each frame would pass for empty blocks of ICY metadata. */
function leavesNoRoom(head: Uint8Array): boolean {
  return chainsThroughout(head) || findDialect(head)?.dialect.alignment !== undefined;
}

/** Reads the file that was transferred: tags, and then a container or frames. */
export function* readFile(pass: Pass, input: ByteWindow): Reader {
  // A ripper may put its own tag in front of a stream with ICY metadata.
  while (yield* readTag(input, pass.output));
  const head = yield* waitForHead(pass, input);
  const streamed = CONTAINERS.filter(({ isIndexed }) => !isIndexed);
  if (adtsRunStart(head) !== 0 && (yield* readContainer(pass, input, streamed, head))) return;
  yield* unwrap(pass, input, pass.source.broadcast?.isLive ? [] : FRAME_WRAPPERS, readFraming);
}

/** Takes off those of the wrappers that are there, in order, and hands the rest to `next`. */
function* unwrap(
  pass: Pass,
  input: ByteWindow,
  [wrapper, ...inner]: readonly Wrapper<WrapperName>[],
  next: Stage,
): Reader {
  if (!wrapper) return yield* next(pass, input);
  const hints = { icyInterval: pass.icyInterval, evidence: FRAME_EVIDENCE };
  const isOff = pass.info.wrappers.includes(wrapper.id);
  const unwrapper = !isOff && wrapper.detect(yield* waitForHead(pass, input), hints);
  if (!unwrapper) return yield* unwrap(pass, input, inner, next);
  pass.info.wrappers.push(wrapper.id);
  yield* unwrapped(input, unwrapper, (body) => unwrap(pass, body, inner, next));
}

/** Reads the input to its end if it is in one of these containers, and says whether it was. */
export function* readContainer(
  pass: Pass,
  input: ByteWindow,
  containers: readonly (typeof CONTAINERS)[number][],
  head: Uint8Array,
  track = new ByteWindow(),
): Reader<boolean> {
  const { source, info, randomAccess } = pass;
  for (const container of containers) {
    const demuxer = yield* container.open({
      input,
      head,
      track: source.options?.track,
      options: source.options ?? {},
      identifyCodec,
      identifyFraming,
      framesIn: (payload) => framesInPacket(payload, PLAIN_ADTS),
      measureAppended: appendedAudio,
      randomAccess,
    });
    if (!demuxer) continue;
    info.container = { ...tracksOf(demuxer), ...(info.renditions && { tracks: info.renditions }) };
    // Of a playlist's runs, the first says how the audio starts.
    info.metadata ??= demuxer.metadata;
    if ((demuxer.packets ?? container.packets) === 'stream') {
      const id = container.id as ContainerId<'stream'>;
      if (!info.wrappers.includes(id)) info.wrappers.push(id);
      const { capture, tracks } = demuxer;
      const read = (audio: ByteWindow): Reader =>
        capture ? readCarried(pass, audio, capture, tracks) : readFraming(pass, audio);
      yield* unwrapped(input, demuxer.demux, read, track);
    } else {
      [info.format, info.framing] = [container.id as ContainerId<'unit'>, PACKETS];
      yield* unwrapped(input, demuxer.demux, (packets) => readPackets(packets, pass.output, pass.mode), track);
    }
    return true;
  }
  return false;
}

/** Reads the stream that a capture has chosen among its `tracks`. */
function* readCarried(
  pass: Pass,
  input: ByteWindow,
  capture: NonNullable<Demuxer['capture']>,
  tracks: Track[],
): Reader {
  const { source, info, output } = pass;
  const { carried } = capture;
  [info.capture, output.excerpt, info.renditions] = [capture, capture, tracks];
  if (carried.kind === 'units') {
    [info.format, info.framing] = [RTP.id, PACKETS];
    return yield* readPackets(input, output, pass.mode);
  }
  if (carried.station) info.station = carried.station;
  yield* readFile({ ...pass, source: { ...source, options: { ...source.options, track: carried.track } } }, input);
}

function tracksOf({ demux: _, ...tracks }: Demuxer): TrackList {
  return tracks;
}

/** Carves the input to its end if it holds bare blocks among other bytes, and says whether it did. */
function* readBareBlocks(pass: Pass, input: ByteWindow, head: Uint8Array): Reader<boolean> {
  const { source, info, output, mode } = pass;
  // Carving reads the input itself, and so cannot look beneath a layer that was taken off.
  const isUntouched = input.offset === 0 && !info.container && info.wrappers.length === (info.pasted ? 1 : 0);
  if (!isUntouched || mode.isLive || !mayHoldBlocks(head)) return false;
  const { probeBareBlocks } = yield* waitFor(import('../containers/carving/carve.js'));
  const open = yield* probeBareBlocks(head, source.options ?? {});
  if (!open) return false;
  const refusal = mode.isJudged && unreadContainer(head);
  if (refusal) throw refusal;
  const file = yield* pass.randomAccess();
  const randomAccess = (): Reader<RandomAccess> => waitFor(Promise.resolve(file));
  const byEnd = CONTAINERS.flatMap((container) =>
    container.openByEnd ? { ...container, open: container.openByEnd } : [],
  );
  if (yield* readContainer({ ...pass, randomAccess }, input, byEnd, head)) return true;
  const demuxer = yield* open(file);
  [info.format, info.framing, info.container] = [RAW.id, PACKETS, tracksOf(demuxer)];
  yield* unwrapped(input, demuxer.demux, (packets) => readPackets(packets, output, mode));
  return true;
}

function* readFraming(pass: Pass, input: ByteWindow): Reader {
  const { source, info, output, mode } = pass;
  const head = yield* waitForHead(pass, input);
  const detected = detectFraming(head, source.options ?? {});
  if (!detected && (yield* readBareBlocks(pass, input, head))) return;
  const { framing, read } = detected ?? lastResort(head);
  [info.format, info.framing] = [framing.id, framing];
  yield* read(input, output, mode);
  output.sendEvents(input);
}

/** Waits for the head, which is the first MiB. From a slow stream, it takes only as much as shows the format. */
function* waitForHead(pass: Pass, input: ByteWindow): Reader<Uint8Array> {
  const isEnough = (head: Uint8Array): boolean => head.length > SLOW_HEAD_BYTES || showsFormat(head);
  while (!input.holds(HEAD_BYTES) && !(isSlow(pass) && isEnough(input.peek(HEAD_BYTES)))) yield;
  return input.peek(HEAD_BYTES);
}

function isSlow({ source, mode, started }: Pass): boolean {
  // Work that must read to the end anyway gains nothing by an early start.
  const needsNoEnd = mode.isPrinted || source.options?.duration !== undefined;
  const isWatched = mode.isWatched || (needsNoEnd && (source.mayBeSlow || source.broadcast?.mayBeLive));
  const keepsUserWaiting = isWatched === true && Date.now() - started > SLOW_AFTER_MS;
  return mode.isLive === true || keepsUserWaiting;
}
