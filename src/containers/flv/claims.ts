import { bigEndian, byteAt } from '../../bits/bytes.js';
import { claimOf, type StatedClaim } from '../../items/claim.js';
import { TAG_NAMES, type TagEntry, textEntry } from '../../items/tag-entries.js';
import { metadataNumber, metadataText } from './script-data.js';
import { TAG_HEADER_BYTES, tagHeader } from './tag.js';

// This file reads what an FLV file states about its audio, and when its pictures begin.

const AVC = 7;
const IS_EX_HEADER = 0x80;
/** Only this AVCPacketType holds a picture. */
const NALU = 1;

export function scriptClaims(
  script: Uint8Array,
  { audio, hasVideo }: { audio: readonly unknown[]; hasVideo: boolean },
): StatedClaim[] {
  const covers = hasVideo || audio.length > 1 ? 'more' : undefined;
  const duration = claimOf('duration', 'onMetaData', metadataNumber(script, 'duration'), { covers });
  // Of several tracks, it is not said which the other values are about.
  if (audio.length > 1) return duration;
  return [
    ...duration,
    ...claimOf('sampleRate', 'audiosamplerate', metadataNumber(script, 'audiosamplerate')),
    ...claimOf('bitrate', 'audiodatarate', 1000 * (metadataNumber(script, 'audiodatarate') ?? 0)),
  ];
}

export function scriptTags(script: Uint8Array): TagEntry[] {
  return TAG_NAMES.flatMap((name) =>
    textEntry(name, metadataText(script, name) ?? metadataText(script, name.toUpperCase())),
  );
}

/** Returns the time at which a video tag's picture is shown, unless it has none or the `known` time is earlier. */
export function earlierPicture(known: number | undefined, tag: Uint8Array): number | undefined {
  const first = byteAt(tag, TAG_HEADER_BYTES);
  const isAvc = (first & 0x0f) === AVC;
  if (first & IS_EX_HEADER || (isAvc && byteAt(tag, TAG_HEADER_BYTES + 1) !== NALU)) return known;
  // The composition time has 24 bits and a sign.
  const delay = isAvc ? (bigEndian(tag, TAG_HEADER_BYTES + 2, 3) << 8) >> 8 : 0;
  return Math.min(known ?? Number.POSITIVE_INFINITY, tagHeader(tag).timestamp + delay / 1000);
}
