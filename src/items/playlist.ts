import { firstWhere } from '../bits/column.js';

// An HLS playlist is read as its media segments, laid end to end. These records say where each of them lies.

export interface MediaSegment {
  /** The playlist gives this name to the segment. */
  uri: string;
  /** The segment's bytes start at this offset among those of all segments. */
  offset: number;
  length: number;
  /** The bytes start at this offset in the segment's own file, which is 0 unless they are a byte range. */
  start: number;
  /** The playlist claims this duration for the segment. */
  seconds: number;
  /** This is an initialization section, which the segments after it need. */
  isInit: boolean;
  /** The bytes carry on the stream of the segment before, with none missing and no discontinuity between them. */
  continues: boolean;
  isDiscontinuous: boolean;
  /** This says why the segment is missing. Such a segment has no bytes. */
  failure?: string | undefined;
}

/** A rendition is one of the streams with audio that a master playlist offers. */
export interface Rendition {
  name: string;
  codec: string;
  selected: boolean;
}

export interface Playlist {
  /** A segment is added to this list before its first byte comes. */
  segments: MediaSegment[];
  /** These are there if a master playlist offers a choice. */
  renditions?: Rendition[] | undefined;
}

/** This is a place in the file of a media segment. */
export interface SegmentPlace {
  uri: string;
  offset: number;
}

export function segmentAt({ segments }: Playlist, offset: number): MediaSegment | undefined {
  return segments[indexAt(segments, offset)];
}

/** Returns the segment that holds the byte at `offset`, and the byte's offset in that segment's file. */
export function segmentPlaceOf(playlist: Playlist, offset: number): SegmentPlace | undefined {
  const segment = segmentAt(playlist, offset);
  return segment && { uri: segment.uri, offset: segment.start + offset - segment.offset };
}

/** Returns the segments that hold any of these bytes. */
export function segmentsAcross({ segments }: Playlist, offset: number, length: number): MediaSegment[] {
  return segments.slice(Math.max(0, indexAt(segments, offset)), indexAt(segments, offset + length - 1) + 1);
}

function indexAt(segments: readonly MediaSegment[], offset: number): number {
  let low = firstWhere(segments.length, (at) => (segments[at] as MediaSegment).offset > offset);
  while (segments[low - 1]?.failure) low--;
  return low - 1;
}
