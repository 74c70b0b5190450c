// This file finds the periods of an MPD and the audio in each, and follows one representation through them.

import type { XmlElement } from '@rgrove/parse-xml';
import { AAC } from '../../../containers/tracks.js';
import { positive } from '../listing.js';
import { audioIn, bandwidthWords, byRank, type Offer } from '../offers.js';
import { attributeOf, childrenOf, inherited, isDynamic, type Levels, secondsOf } from './elements.js';

export interface Period {
  element: XmlElement;
  /** These are in seconds from the start of the presentation. The end is infinite if nothing gives it. */
  start: number;
  end: number;
  /** Each of these is a Representation with all the elements around it, and need not be audio. */
  representations: Levels[];
}

export interface Representation extends Offer {
  levels: Levels;
  language: string | undefined;
}

/** These are the numbers of channels of each ChannelConfiguration of ISO 23091-3, from 1 on. */
const CICP_CHANNELS = [1, 2, 3, 4, 5, 6, 8, 2, 3, 4, 7, 8, 24, 8, 12, 10, 12, 14, 12, 14];

export function periodsOf(mpd: XmlElement): Period[] {
  // A live stream may announce a period before it is known when that will start.
  const hasStart = (element: XmlElement, at: number, all: XmlElement[]): boolean =>
    'start' in element.attributes || at === 0 || 'duration' in (all[at - 1] as XmlElement).attributes;
  const elements = childrenOf(mpd, 'Period').filter((...period) => !isDynamic(mpd) || hasStart(...period));
  let end = 0;
  return elements.map((element, at) => {
    const [next, duration] = [elements[at + 1], secondsOf(element, 'duration')];
    const start = secondsOf(element, 'start') ?? end;
    const ownEnd = duration === undefined ? undefined : start + duration;
    const givenEnd = next
      ? (secondsOf(next, 'start') ?? ownEnd)
      : (ownEnd ?? secondsOf(mpd, 'mediaPresentationDuration'));
    end = givenEnd ?? start;
    const representations = childrenOf(element, 'AdaptationSet').flatMap((set) =>
      childrenOf(set, 'Representation').map((representation) => [representation, set, element, mpd]),
    );
    return { element, start, end: givenEnd ?? Number.POSITIVE_INFINITY, representations };
  });
}

/** The best has the main role, the first language and no video, if there is such a one, and then the highest bandwidth. */
export function audioOf({ representations }: Period): Representation[] {
  const withAudio = representations.filter(hasAudio);
  const firstLanguage = attributeOf(withAudio[0] ?? [], 'lang');
  return withAudio.map((levels) => {
    const { codec = AAC, isAudioOnly, codecStrings } = audioIn(attributeOf(levels, 'codecs'));
    const [language, bandwidth] = [attributeOf(levels, 'lang'), positive(attributeOf(levels, 'bandwidth'))];
    const isMain = inherited(levels, 'Role').some(({ attributes }) => attributes.value === 'main');
    const sampleRate = positive(attributeOf(levels, 'audioSamplingRate'));
    return {
      levels,
      language,
      codec,
      name: [language !== 'und' && language, bandwidthWords(bandwidth)].filter(Boolean).join(', '),
      rank: [Number(isMain), Number(language === firstLanguage), Number(isAudioOnly), bandwidth ?? 0],
      statements: { codecStrings, bandwidth, sampleRate, channels: channelsOf(levels) },
    };
  });
}

/** Where nothing says what a representation holds, its segments will show it. */
function hasAudio(levels: Levels): boolean {
  const [codecs, type] = [
    attributeOf(levels, 'codecs'),
    attributeOf(levels, 'contentType') ?? attributeOf(levels, 'mimeType'),
  ];
  return audioIn(codecs).codec !== undefined || (type === undefined ? !codecs : type.startsWith('audio'));
}

function channelsOf(levels: Levels): number | undefined {
  const counts = inherited(levels, 'AudioChannelConfiguration').map(({ attributes: { schemeIdUri = '', value } }) => {
    if (schemeIdUri.includes(':cicp:')) return CICP_CHANNELS[Number(value) - 1];
    return schemeIdUri.includes(':23003:3:') ? positive(value) : undefined;
  });
  return counts.find(Boolean);
}

/** Returns the AAC that goes on with `wanted`: it has the same id, or else the same language and the nearest bandwidth. */
export function successorIn(candidates: readonly Representation[], wanted: Representation): Representation | undefined {
  const idOf = ({ levels }: Representation): string | undefined => attributeOf(levels.slice(0, 1), 'id');
  const rankOf = (candidate: Representation): number[] => [
    Number(candidate.levels[0] === wanted.levels[0]),
    Number(idOf(candidate) === idOf(wanted)),
    Number(candidate.language === wanted.language),
    -Math.abs((candidate.statements.bandwidth ?? 0) - (wanted.statements.bandwidth ?? 0)),
  ];
  const ranked = candidates
    .filter(({ codec }) => codec === AAC)
    .map((candidate) => ({ candidate, rank: rankOf(candidate) }));
  return ranked.sort(byRank)[0]?.candidate;
}

/** Returns the method by which a representation is encrypted, if it is. */
export function protectionOf({ levels }: Representation): string | undefined {
  const schemes = levels.flatMap((level) => childrenOf(level, 'ContentProtection'));
  if (schemes.length === 0) return undefined;
  return schemes.find(({ attributes }) => attributes.schemeIdUri?.includes('mp4protection'))?.attributes.value ?? 'DRM';
}
