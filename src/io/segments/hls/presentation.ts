// This file leads from an HLS playlist to the media playlist of one rendition, and lists the segments of that.

import type { Manifest, Segment } from 'm3u8-parser';
import { AacscopeError } from '../../../text/error.js';
import type { ByteRange, ListedSegment, ManifestText, Presentation, SegmentListing } from '../listing.js';
import { encryptedError, MAX_SEGMENT_SECONDS, soundRange, USUAL_TARGET_SECONDS } from '../listing.js';
import { chooseOffer } from '../offers.js';
import { isMaster, linesOf, type Variables } from './lines.js';
import { parse } from './parser.js';
import { offersIn } from './renditions.js';

/** The parser puts this in the place of a duration of 0, which states nothing. */
const NO_DURATION = 0.01;

const DRM_NAMES: Readonly<Record<string, string>> = {
  'com.apple.fps.1_0': 'FairPlay',
  'com.microsoft.playready': 'PlayReady',
  'com.widevine.alpha': 'Widevine',
};

export function openHls(given: ManifestText, track: number | undefined): Presentation {
  const { lines, variables } = linesOf(given);
  if (!isMaster(lines))
    return { description: { kind: 'hls', statements: {} }, list: (manifest) => listingOf(manifest) };
  const { chosen, renditions } = chooseOffer(offersIn(lines), track, 'an HLS playlist');
  return {
    description: { kind: 'hls', renditions, statements: chosen.statements },
    uri: chosen.uri,
    list: (manifest) => listingOf(manifest, variables),
  };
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
    statements: { targetDuration: targetDuration || undefined },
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
    stated: duration > NO_DURATION ? { seconds: duration, source: 'EXTINF' } : undefined,
    isDiscontinuous: discontinuity,
    init: map?.uri ? { uri: map.uri, range: rangeOf(map.byterange) } : undefined,
    absence: custom?.gap && 'the playlist marks it as a gap',
  };
}

function rangeOf(range: Partial<ByteRange> | undefined): ByteRange | undefined {
  return range && soundRange(range.offset ?? 0, range.length ?? 0);
}
