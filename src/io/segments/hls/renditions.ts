// This file lists the streams with audio that a master playlist offers.

import { AAC } from '../../../containers/tracks.js';
import { positive } from '../listing.js';
import { audioIn, bandwidthWords, byRank, type Offer } from '../offers.js';
import type { Attributes, HlsLine } from './lines.js';

export interface HlsOffer extends Offer {
  uri: string;
}

/** The best offer has the default language and no video, if there is such a one, and then the highest bandwidth. */
export function offersIn(lines: readonly HlsLine[]): HlsOffer[] {
  const groups = new Map<string | undefined, Attributes[]>();
  for (const { name, attributes } of lines) {
    const id = attributes.get('GROUP-ID');
    if (name !== 'EXT-X-MEDIA' || attributes.get('TYPE')?.toUpperCase() !== 'AUDIO' || !id) continue;
    if (!groups.get(id)?.push(attributes)) groups.set(id, [attributes]);
  }
  const byUri = new Map<string, HlsOffer>();
  let variant: Attributes | undefined;
  for (const { name, value, attributes } of lines) {
    if (name === 'EXT-X-STREAM-INF') variant = attributes;
    if (name || !variant) continue;
    for (const offer of offersOf(value, variant, groups.get(variant.get('AUDIO')) ?? [])) {
      const known = byUri.get(offer.uri);
      if (!known || byRank(offer, known) < 0) byUri.set(offer.uri, offer);
    }
    variant = undefined;
  }
  return [...byUri.values()];
}

function offersOf(uri: string, variant: Attributes, group: readonly Attributes[]): HlsOffer[] {
  const [codecs, bandwidth] = [variant.get('CODECS'), positive(variant.get('BANDWIDTH'))];
  const { codec: named, isAudioOnly, codecStrings } = audioIn(codecs);
  // Where nothing names the audio's codec, the segments will show it.
  const codec = named ?? AAC;
  const statements = { codecStrings, bandwidth };
  if (group.length === 0) {
    const hasAudio = !codecs || named !== undefined;
    const rank = [1, Number(isAudioOnly), bandwidth ?? 0];
    return hasAudio ? [{ uri, codec, name: bandwidthWords(bandwidth), rank, statements }] : [];
  }
  return group.map((media) => ({
    // A rendition without an address lies in the variant's own segments.
    uri: media.get('URI') || uri,
    codec,
    name: ['NAME', 'LANGUAGE', 'GROUP-ID'].flatMap((key) => media.get(key) || []).join(', '),
    rank: [Number(/yes/i.test(media.get('DEFAULT') ?? '')), Number(isAudioOnly || media.has('URI')), bandwidth ?? 0],
    statements: {
      ...statements,
      channels: positive(media.get('CHANNELS')?.split('/')[0]),
      sampleRate: positive(media.get('SAMPLE-RATE')),
    },
  }));
}
