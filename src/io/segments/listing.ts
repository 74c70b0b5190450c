import type { Playlist, StatedLength, Statements } from '../../items/playlist.js';
import { AacscopeError } from '../../text/error.js';

// A manifest of any kind comes down to these: a choice of renditions, and a list of the chosen one's segments.

/** A location is an http or https address, or the path of a file. */
export type Location = URL | string;

export interface ByteRange {
  offset: number;
  length: number;
}

/** This is the text of a manifest that was asked for at `address`, and came from `location` after any redirects. */
export interface ManifestText {
  text: string;
  location: Location;
  address: Location;
  /** The server's clock showed this time, in milliseconds. */
  sentAt?: number | undefined;
}

/** A part is a file, or a range of bytes in one. */
export interface Part {
  uri: string;
  range: ByteRange | undefined;
}

export interface ListedSegment extends Part {
  seconds: number;
  stated?: StatedLength | undefined;
  isDiscontinuous: boolean;
  init: Part | undefined;
  /** This says why the segment is not to be had, if the manifest already shows that. */
  absence?: string | undefined;
  /** Only a rounded length calls for the segment, so it is no loss if there is none. */
  isOptional?: boolean;
}

/** A listing holds the segments of one rendition, as far as one loading of its manifest shows them. */
export interface SegmentListing {
  /** The names of the segments are relative to this. */
  location: Location;
  /** This is the number of the first segment. The numbers go on from one loading to the next. */
  sequence: number;
  segments: ListedSegment[];
  targetSeconds: number;
  /** No segment will be added. */
  hasEnded: boolean;
  /** No segment is ever taken off. */
  isEvent: boolean;
  /** A live manifest may list nothing new for this many seconds, however short its segments are. */
  updateSeconds?: number | undefined;
  /** These add to the statements of the presentation. */
  statements?: Statements;
}

export interface Presentation {
  /** This is what the reading is told, besides the segments. */
  description: Omit<Playlist, 'segments'>;
  /** This names the manifest that lists the segments, unless that is the one which was opened. */
  uri?: string;
  /** Throws if the text is not of this kind, or if any segment is encrypted. */
  list(manifest: ManifestText): SegmentListing;
}

/** A segment that claims to be longer than this is taken to be this long. */
export const MAX_SEGMENT_SECONDS = 600;

/** Apple recommends this target duration. */
export const USUAL_TARGET_SECONDS = 6;

/** Returns the number that is given or spelt if it is above zero, since 0 states nothing. */
export function positive(given: string | number | undefined): number | undefined {
  const value = Number(given);
  return value > 0 && Number.isFinite(value) ? value : undefined;
}

/** A range that makes no sense holds no bytes. */
export function soundRange(offset: number, length: number): ByteRange {
  return Number.isSafeInteger(offset + length) && offset >= 0 && length > 0
    ? { offset, length }
    : { offset: 0, length: 0 };
}

export function encryptedError(kind: string, method: string): AacscopeError {
  return new AacscopeError(
    'encrypted',
    `This ${kind} stream is encrypted (${method}), not damaged. Get the audio through a player or a downloader that has the key.`,
  );
}
