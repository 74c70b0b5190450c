// This file turns the text of a playlist into a manifest, and checks the claims of a media playlist.

import type { Manifest, Segment } from 'm3u8-parser';
import { AacscopeError } from '../../text/error.js';
import type { ByteRange, Location } from './resources.js';

/** A part is a file, or a range of bytes in one. */
export interface Part {
  uri: string;
  range: ByteRange | undefined;
}

export interface ListedSegment extends Part {
  seconds: number;
  isDiscontinuous: boolean;
  init: Part | undefined;
  /** This says why the segment is not to be had, if the playlist already shows that. */
  absence?: string | undefined;
}

export interface MediaPlaylist {
  location: Location;
  /** This is the media sequence number of the first segment. */
  sequence: number;
  segments: ListedSegment[];
  targetSeconds: number;
  /** No segment will be added. */
  hasEnded: boolean;
  /** No segment is ever taken off. */
  isEvent: boolean;
}

/** A segment that claims to be longer than this is taken to be this long. */
export const MAX_SEGMENT_SECONDS = 600;
/** Apple recommends this target duration. */
const USUAL_TARGET_SECONDS = 6;

const DRM_NAMES: Readonly<Record<string, string>> = {
  'com.apple.fps.1_0': 'FairPlay',
  'com.microsoft.playready': 'PlayReady',
  'com.widevine.alpha': 'Widevine',
};

/** `master` is the playlist that led to this one, and may lend it variables. */
export async function parseManifest(text: string, location: Location, master?: Manifest): Promise<Manifest> {
  // Only a playlist should pay for loading the parser.
  const { parse } = await import('./parser.js');
  try {
    return parse(text, location instanceof URL ? location.href : '', { ...master?.definitions });
  } catch {
    throw new AacscopeError('unreadable', 'A tag of this HLS playlist breaks the rules. Get the playlist again.');
  }
}

/** Throws if any segment is encrypted. */
export function mediaPlaylistOf(manifest: Manifest, location: Location): MediaPlaylist {
  const { segments, contentProtection = {}, mediaSequence = 0, targetDuration, playlistType, endList } = manifest;
  const method = segments.find(({ key }) => key)?.key?.method ?? DRM_NAMES[Object.keys(contentProtection)[0] ?? ''];
  if (method) {
    throw new AacscopeError(
      'encrypted',
      `This HLS stream is encrypted (${method}), not damaged. Get the audio through a player or a downloader that has the key.`,
    );
  }
  const targetSeconds = Math.min(targetDuration || USUAL_TARGET_SECONDS, MAX_SEGMENT_SECONDS);
  return {
    location,
    sequence: mediaSequence,
    segments: segments.map((segment) => listedSegment(segment, targetSeconds)),
    targetSeconds,
    hasEnded: endList === true || playlistType === 'VOD',
    isEvent: playlistType === 'EVENT',
  };
}

function listedSegment(segment: Segment & { custom?: { gap?: string } }, targetSeconds: number): ListedSegment {
  const { uri, byterange, duration, discontinuity = false, map, custom } = segment;
  return {
    uri,
    range: rangeOf(byterange),
    seconds: Math.min(duration || targetSeconds, MAX_SEGMENT_SECONDS),
    isDiscontinuous: discontinuity,
    init: map?.uri ? { uri: map.uri, range: rangeOf(map.byterange) } : undefined,
    absence: custom?.gap && 'the playlist marks it as a gap',
  };
}

/** A range that makes no sense holds no bytes. */
function rangeOf(range: Partial<ByteRange> | undefined): ByteRange | undefined {
  if (!range) return undefined;
  const { offset = 0, length = 0 } = range;
  return Number.isSafeInteger(offset + length) && offset >= 0 && length > 0
    ? { offset, length }
    : { offset: 0, length: 0 };
}
