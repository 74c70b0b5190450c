// This file lists the streams with audio that a master playlist offers, and chooses one.

import type { Manifest, PlaylistItem } from 'm3u8-parser';
import { AAC, chooseTrack } from '../../../containers/tracks.js';
import type { Rendition } from '../../../items/playlist.js';

interface Offer {
  uri: string;
  name: string;
  codec: string;
  /** The entries of the rank are compared in order, and the greater wins. */
  rank: number[];
}

/** These patterns match the codec strings of RFC 6381. The first that fits names the codec. */
const AUDIO_CODECS: readonly (readonly [RegExp, string])[] = [
  [/^mp4a\.(40\.3[2-4]|69|6b)$|^mp3/i, 'MP3'],
  [/^(ac-3|mp4a\.a5)/i, 'AC-3'],
  [/^(ec-3|mp4a\.a6)/i, 'E-AC-3'],
  [/^ac-4/i, 'AC-4'],
  [/^opus/i, 'Opus'],
  [/^flac/i, 'FLAC'],
  [/^alac/i, 'ALAC'],
  [/^mp4a/i, AAC],
];

/**
 * Chooses the AAC stream of the highest bandwidth, with the default language and without video if there is such a one.
 * `wanted` overrules that where there is a choice, and only then are the renditions returned.
 */
export function chooseRendition(
  master: Manifest,
  wanted: number | undefined,
): { uri: string; renditions: Rendition[] | undefined } {
  const byUri = new Map<string, Offer>();
  for (const offer of (master.playlists ?? []).flatMap((variant) => offersOf(variant, master))) {
    const known = byUri.get(offer.uri);
    if (!known || byRank(offer, known) < 0) byUri.set(offer.uri, offer);
  }
  const offers = [...byUri.values()].map((offer, id) => ({ ...offer, id }));
  const best = offers.filter(({ codec }) => codec === AAC).sort(byRank)[0];
  const hasChoice = offers.length > 1;
  const { chosen } = chooseTrack(offers, (hasChoice ? wanted : undefined) ?? best?.id, 'an HLS playlist');
  const renditions = offers.map(({ name, codec, id }) => ({ name, codec, selected: id === chosen.id }));
  return { uri: chosen.uri, renditions: hasChoice ? renditions : undefined };
}

function offersOf({ uri, attributes = {} }: PlaylistItem, { mediaGroups }: Manifest): Offer[] {
  const { CODECS: codecs, BANDWIDTH: bandwidth = 0, AUDIO: groupId = '' } = attributes;
  const names = codecs?.split(',').map((codec) => AUDIO_CODECS.find(([form]) => form.test(codec.trim()))?.[1]);
  const group = Object.entries(mediaGroups?.AUDIO?.[groupId] ?? {});
  // Where nothing names the audio's codec, the segments will show it.
  const codec = names?.includes(AAC) ? AAC : (names?.find(Boolean) ?? (names && !group.length ? undefined : AAC));
  if (!codec) return [];
  const isAudioOnly = names?.every(Boolean) ?? false;
  const own = { uri, codec, name: bandwidth ? `${Math.round(bandwidth / 1000)} kbit/s` : 'no bandwidth given' };
  if (group.length === 0) return [{ ...own, rank: [1, Number(isAudioOnly), bandwidth] }];
  // A rendition without an address lies in the variant's own segments.
  return group.map(([name, rendition]) => ({
    uri: rendition.uri ?? uri,
    codec,
    name: [name, rendition.language, groupId].filter(Boolean).join(', '),
    rank: [Number(rendition.default), Number(isAudioOnly || rendition.uri !== undefined), bandwidth],
  }));
}

function byRank(a: Offer, b: Offer): number {
  return a.rank.map((entry, at) => (b.rank[at] ?? 0) - entry).find(Boolean) ?? 0;
}
