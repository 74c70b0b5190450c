import { firstWhere } from '../bits/column.js';

// An HLS playlist or a DASH manifest is read as its media segments, laid end to end. These records say where each of them
// lies, and what the manifest states about them.

/** This is a segment's length as its manifest writes it. `@duration` gives one nominal length for all segments. */
export interface StatedLength {
  seconds: number;
  source: 'EXTINF' | 'S@d' | '@duration';
}

export interface MediaSegment {
  /** The playlist gives this name to the segment. */
  uri: string;
  /** The segment's bytes start at this offset among those of all segments. */
  offset: number;
  length: number;
  /** The bytes start at this offset in the segment's own file, which is 0 unless they are a byte range. */
  start: number;
  /** The segment is taken to last this long, where its audio cannot tell. */
  seconds: number;
  /** This is absent where no length binds the segment, as for a whole file or the last one under `@duration`. */
  stated?: StatedLength | undefined;
  /** This is an initialization section, which the segments after it need. */
  isInit: boolean;
  /** The bytes carry on the stream of the segment before, with none missing and no discontinuity between them. */
  continues: boolean;
  isDiscontinuous: boolean;
  /** This says why the segment is missing. Such a segment has no bytes. */
  failure?: string | undefined;
}

/** A rendition is one of the streams with audio that a master playlist or an MPD offers. */
export interface Rendition {
  track: number;
  id: number;
  name: string;
  codec: string;
  selected: boolean;
}

/** A manifest states these about the rendition that is read. None of them has been tested. */
export interface Statements {
  /** These are the AAC entries of `CODECS` or `codecs`. A variant lists those of all renditions in its group. */
  codecStrings?: string[] | undefined;
  /** This is in bit/s, and includes any video of the variant. */
  bandwidth?: number | undefined;
  sampleRate?: number | undefined;
  channels?: number | undefined;
  /** This is the `mediaPresentationDuration` of a static MPD, in seconds. */
  duration?: number | undefined;
  /** That duration also covers other representations, which may be longer than this one. */
  isDurationShared?: boolean | undefined;
  /** This is `EXT-X-TARGETDURATION`, in seconds. */
  targetDuration?: number | undefined;
}

export interface Playlist {
  kind: 'hls' | 'dash';
  /** A segment is added to this list before its first byte comes. */
  segments: MediaSegment[];
  /** These are there if the manifest offers a choice. */
  renditions?: Rendition[] | undefined;
  statements: Statements;
  /** The presentation begins at this timestamp of the segments, in seconds, if the manifest says so. */
  origin?: number | undefined;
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

/** An offset past the end belongs to the last segment that has bytes. While none has, the index is -1. */
function indexAt(segments: readonly MediaSegment[], offset: number): number {
  const endOf = (at: number): number => (segments[at]?.offset ?? 0) + (segments[at]?.length ?? 0);
  const byte = Math.min(offset, endOf(segments.length - 1) - 1);
  return byte < 0 ? -1 : firstWhere(segments.length, (at) => endOf(at) > byte);
}
