import { AAC, chooseTrack } from '../../containers/tracks.js';
import type { Rendition, Statements } from '../../items/playlist.js';

// This file chooses among the streams with audio that a manifest offers.

export interface Offer {
  name: string;
  codec: string;
  /** The entries of the rank are compared in order, and the greater wins. */
  rank: number[];
  statements: Statements;
}

/** These patterns match the codec strings of RFC 6381. The first that fits names the codec. */
const AUDIO_CODECS: readonly (readonly [RegExp, string])[] = [
  [/^mp4a\.(40\.3[2-4]|69|6b)$|^mp3/i, 'MP3'],
  [/^(ac-3|mp4a\.a5)/i, 'AC-3'],
  [/^(ec-3|mp4a\.a6)/i, 'E-AC-3'],
  [/^ac-4/i, 'AC-4'],
  [/^opus/i, 'Opus'],
  [/^vorbis/i, 'Vorbis'],
  [/^flac/i, 'FLAC'],
  [/^alac/i, 'ALAC'],
  [/^dts/i, 'DTS'],
  [/^mh[am][12]/i, 'MPEG-H'],
  [/^mp4a/i, AAC],
];

/** Reads a list of codec strings. `codec` is undefined if none of them is known as audio. */
export function audioIn(codecs: string | undefined): {
  codec: string | undefined;
  isAudioOnly: boolean;
  codecStrings: string[] | undefined;
} {
  const strings = codecs?.match(/[^\s,]+/g) ?? [];
  const names = strings.map((string) => AUDIO_CODECS.find(([form]) => form.test(string))?.[1]);
  const ofAac = strings.filter((_, at) => names[at] === AAC);
  return {
    codec: ofAac.length > 0 ? AAC : names.find(Boolean),
    isAudioOnly: names.length > 0 && names.every(Boolean),
    codecStrings: ofAac.length > 0 ? ofAac : undefined,
  };
}

export function bandwidthWords(bandwidth: number | undefined): string {
  return bandwidth ? `${Math.round(bandwidth / 1000)} kbit/s` : 'no bandwidth given';
}

/** Chooses the AAC offer of the best rank. `wanted` overrules that where there is a choice, and only then are there renditions. */
export function chooseOffer<Kind extends Offer>(
  offers: readonly Kind[],
  wanted: number | undefined,
  manifestName: string,
): { chosen: Kind; renditions: Rendition[] | undefined } {
  const numbered = offers.map((offer, id) => ({ ...offer, id }));
  const best = numbered.filter(({ codec }) => codec === AAC).sort(byRank)[0];
  const hasChoice = offers.length > 1;
  const { chosen } = chooseTrack(numbered, (hasChoice ? wanted : undefined) ?? best?.id, manifestName);
  const renditions = numbered.map(({ id, name, codec }) => ({
    track: id,
    id,
    name,
    codec,
    selected: id === chosen.id,
  }));
  return { chosen, renditions: hasChoice ? renditions : undefined };
}

export function byRank(a: Pick<Offer, 'rank'>, b: Pick<Offer, 'rank'>): number {
  return a.rank.map((entry, at) => (b.rank[at] ?? 0) - entry).find(Boolean) ?? 0;
}
