// This file leads from an HLS playlist to the media playlist of one rendition, and lists the segments of that.

import type { Manifest, Segment } from 'm3u8-parser';
import { AacscopeError } from '../../../text/error.js';
import { withoutPasswords } from '../../network/address.js';
import type { ByteRange, ListedSegment, ManifestText, Presentation, SegmentListing } from '../listing.js';
import { encryptedError, MAX_SEGMENT_SECONDS, soundRange } from '../listing.js';
import { type Loader, locate } from '../resources.js';
import { isMaster, linesOf, type Variables } from './lines.js';
import { parse } from './parser.js';
import { chooseRendition } from './renditions.js';

/** Apple recommends this target duration. */
const USUAL_TARGET_SECONDS = 6;

const DRM_NAMES: Readonly<Record<string, string>> = {
  'com.apple.fps.1_0': 'FairPlay',
  'com.microsoft.playready': 'PlayReady',
  'com.widevine.alpha': 'Widevine',
};

export async function openHls(given: ManifestText, track: number | undefined, loader: Loader): Promise<Presentation> {
  const { lines, variables } = linesOf(given);
  if (!isMaster(lines)) return { description: {}, manifest: given, list: (manifest) => listingOf(manifest) };
  const { uri, renditions } = chooseRendition(parse(lines), track);
  const named = (error: unknown): never => {
    if (!(error instanceof AacscopeError)) throw error;
    throw new AacscopeError(error.code, `${withoutPasswords(uri)}: ${error.message}`);
  };
  const list = (manifest: ManifestText): SegmentListing => {
    try {
      return listingOf(manifest, variables);
    } catch (error) {
      return named(error);
    }
  };
  const load = async (): Promise<ManifestText> => loader.loadManifest(locate(uri, given.location));
  return { description: { renditions }, manifest: await load().catch(named), list };
}

function listingOf(manifest: ManifestText, lent?: Variables): SegmentListing {
  const { lines } = linesOf(manifest, lent);
  if (!lines.some(({ name }) => name) || isMaster(lines))
    throw new AacscopeError('not-aac', 'This is no HLS media playlist. Give aacscope its address by itself.');
  const parsed = parse(lines);
  const { segments, mediaSequence = 0, targetDuration, playlistType, endList } = parsed;
  const method = encryptionOf(parsed);
  if (method) throw encryptedError('HLS', method);
  const targetSeconds = Math.min(targetDuration || USUAL_TARGET_SECONDS, MAX_SEGMENT_SECONDS);
  return {
    location: manifest.location,
    sequence: mediaSequence,
    segments: segments.map((segment) => listedSegment(segment, targetSeconds)),
    targetSeconds,
    hasEnded: endList === true || playlistType === 'VOD',
    isEvent: playlistType === 'EVENT',
  };
}

function encryptionOf({ segments, contentProtection = {} }: Manifest): string | undefined {
  return segments.find(({ key }) => key)?.key?.method ?? DRM_NAMES[Object.keys(contentProtection)[0] ?? ''];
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

function rangeOf(range: Partial<ByteRange> | undefined): ByteRange | undefined {
  return range && soundRange(range.offset ?? 0, range.length ?? 0);
}
