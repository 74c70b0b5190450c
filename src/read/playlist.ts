// This file reads the media segments of a playlist. A run of segments is one stream, in which a frame may begin in
// one segment and end in the next. After a discontinuity or a missing segment, the format is detected afresh.

import type { ByteWindow, Reader } from '../items/byte-window.js';
import type { MediaSegment, Playlist } from '../items/playlist.js';
import type { TransportEvent } from '../items/transport-event.js';
import { AacscopeError } from '../text/error.js';
import { reasonOf } from '../text/words.js';
import { passOn, unwrapped } from '../wrappers/wrapper.js';
import { IndexedSegments } from './indexed-segments.js';
import { INDEXED_CONTAINERS, type Pass, readContainer, readFile } from './pipeline.js';
import { eventAt, missingEvent, SegmentQueue } from './segment-queue.js';

export function* readPlaylist(given: Pass, input: ByteWindow, playlist: Playlist): Reader {
  const { info, output } = given;
  const queue = new SegmentQueue(input, playlist.segments);
  const pass = passOverSegments(given, playlist);
  info.wrappers.push(playlist.kind);
  info.playlist = playlist;
  info.renditions = playlist.renditions;
  if (info.renditions) info.container = { tracks: info.renditions, hasVideo: false };
  for (let first = yield* queue.startRun(); first; first = yield* queue.startRun()) {
    if (first.isDiscontinuous && output.frameCount > 0) send(pass, input, eventAt(first, 'discontinuity'));
    if (first.failure === undefined) yield* readRunOrLose(pass, queue, first);
    else {
      yield* queue.take();
      send(pass, input, missingEvent(first, first.failure));
    }
  }
  output.sendEvents(input);
}

function passOverSegments(pass: Pass, { renditions }: Playlist): Pass {
  const { source } = pass;
  return {
    ...pass,
    // The choice of a track has been used up on the renditions.
    source: renditions ? { ...source, options: { ...source.options, track: undefined } } : source,
    randomAccess: () => {
      throw new AacscopeError('not-aac', 'Its segments are not MPEG-TS, packed AAC or fMP4. Try ffprobe on one.');
    },
  };
}

/** A run that cannot be read refuses the playlist if it is the first, and is missing audio if it comes later. */
function* readRunOrLose(pass: Pass, queue: SegmentQueue, first: MediaSegment): Reader {
  const { output } = pass;
  const framesBefore = output.frameCount;
  try {
    yield* readRun(pass, queue, first);
  } catch (error) {
    if (!(error instanceof AacscopeError) || framesBefore === 0) throw error;
    const lose = (segment: MediaSegment): void => {
      if (!segment.isInit) send(pass, queue.input, missingEvent(segment, reasonOf(error.message)));
    };
    for (const segment of queue.run.slice(output.frameCount === framesBefore ? 0 : -1)) lose(segment);
    for (let segment = yield* queue.take(); segment; segment = yield* queue.take()) lose(segment);
  }
}

function* readRun(pass: Pass, queue: SegmentQueue, first: MediaSegment): Reader {
  const { info, output } = pass;
  const head = yield* queue.input.look(first.length);
  const container = INDEXED_CONTAINERS.find((indexed) => indexed.showsIn(head));
  // The frames of one stream share a framing, which a repair relies on.
  const wasIndexed = INDEXED_CONTAINERS.some(({ id }) => id === info.format);
  if (output.frameCount > 0 && wasIndexed !== (container !== undefined)) {
    yield* queue.take();
    throw new AacscopeError('unsupported', 'Its format is not that of the segments before it.');
  }
  if (container) {
    const track = new IndexedSegments(queue, container);
    yield* readContainer(pass, queue.input, [{ ...container, open: (input) => track.open(input) }], head, track);
    output.sendEvents(track);
  } else {
    const join = (_: ByteWindow, joined: ByteWindow): Reader => joinRun(queue, joined);
    yield* unwrapped(queue.input, join, (joined) => readFile(pass, joined));
  }
}

function* joinRun(queue: SegmentQueue, joined: ByteWindow): Reader {
  for (let segment = yield* queue.take(); segment; segment = yield* queue.take())
    yield* passOn(queue.input, joined, segment.length);
}

function send({ output }: Pass, input: ByteWindow, event: TransportEvent): void {
  input.addEvent(event, input.position);
  output.sendEvents(input);
}
