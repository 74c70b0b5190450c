// FLV has no track list, and the flags in its header are often wrong. This file lists the audio that its first tags hold.
import { copyOf, findText } from '../../bits/bytes.js';
import type { Metadata } from '../../items/metadata.js';
import { MAX_CONFIG_BYTES } from '../../items/packet.js';
import { forEachRecord } from '../records.js';
import { AAC } from '../tracks.js';
import { type AudioData, audioData, PACKET_TYPE } from './audio-data.js';
import { earlierPicture, scriptClaims, scriptTags } from './claims.js';
import { metadataNumber } from './script-data.js';
import { FLV_SYNTAX, TAG_TYPE, tagHeader } from './tag.js';

export interface AudioTrack {
  id: number;
  codec: string;
  /** All the frames so far are encrypted. */
  isEncrypted: boolean;
  /** This is from the first sequence header, which also serves for any frames that come before it. */
  audioSpecificConfig?: Uint8Array;
  hasFrames: boolean;
}

export interface Probe {
  audio: AudioTrack[];
  hasVideo: boolean;
  metadata: Metadata;
  /** This is the audiosamplerate of onMetaData. An AAC tag itself always says 44.1 kHz. */
  sampleRate?: number | undefined;
  /** This is the first tag with onMetaData. */
  script?: Uint8Array | undefined;
}

export function probe(head: Uint8Array): Probe {
  const found: Probe = { audio: [], hasVideo: false, metadata: {} };
  forEachRecord(head, FLV_SYNTAX, (tag) => addTag(found, tag));
  found.audio.sort((a, b) => a.id - b.id);
  const { script, metadata } = found;
  if (script) Object.assign(metadata, { claims: scriptClaims(script, found), tags: scriptTags(script) });
  return found;
}

function addTag(found: Probe, tag: Uint8Array): void {
  const { type, isEncrypted, end } = tagHeader(tag);
  found.hasVideo ||= type === TAG_TYPE.video;
  if (type === TAG_TYPE.video) found.metadata.pictureStart = earlierPicture(found.metadata.pictureStart, tag);
  if (type === TAG_TYPE.script) {
    found.script ??= findText(tag, 'onMetaData') < 0 ? undefined : tag;
    found.sampleRate ??= metadataNumber(tag, 'audiosamplerate');
  }
  if (type !== TAG_TYPE.audio || end > tag.length) return;
  for (const data of audioData(tag, end)) {
    const track = trackOf(found, data);
    if (data.codec !== AAC) continue;
    // One AAC tag outweighs others, since some servers open with an empty tag of another codec.
    track.codec = AAC;
    const length = data.to - data.from;
    if (data.packetType === PACKET_TYPE.frame) {
      track.isEncrypted = isEncrypted && (track.isEncrypted || !track.hasFrames);
      track.hasFrames = true;
    } else if (data.packetType === PACKET_TYPE.sequenceHeader && length > 0 && length <= MAX_CONFIG_BYTES)
      track.audioSpecificConfig ??= copyOf(tag.subarray(data.from, data.to));
  }
}

function trackOf({ audio }: Probe, { trackId, codec }: AudioData): AudioTrack {
  const known = audio.find(({ id }) => id === trackId);
  if (known) return known;
  const track = { id: trackId, codec, isEncrypted: false, hasFrames: false };
  audio.push(track);
  return track;
}
