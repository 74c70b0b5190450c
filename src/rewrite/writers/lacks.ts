import type { Metadata } from '../../items/metadata.js';
import { type Labels, tagWords } from '../../items/tag-entries.js';
import { list } from '../../text/words.js';

// This file names what the input carried and an output does not, with the way to keep it.

export interface Lack {
  what: string;
  /** Another output keeps it: ADTS with an ID3v2 tag, or only an M4A file. */
  keptBy?: 'id3v2' | 'm4a';
}

const OPENING = 'The output lacks ';
export const THE_TAGS = 'the tags';
const MAX_NAMED = 8;

/** Lists what a plain stream has no place for. It could take the `labels` by way of what is named, or has them. */
export function plainLacks(metadata: Metadata, labels: NonNullable<Lack['keptBy']> | 'written'): Lack[] {
  const { tags = [], chapters = [], edits = [] } = metadata;
  // An encoder's name alone is no loss.
  const texts = tags.filter(({ name }) => name !== 'cover' && name !== 'encoder');
  const all = [
    ...(texts.length > 0 ? [THE_TAGS] : []),
    ...(tags.some(({ name }) => name === 'cover') ? ['the cover'] : []),
    ...(chapters.length > 0 ? ['the chapters'] : []),
  ];
  const ofLabels: Lack[] =
    labels === 'written'
      ? texts.flatMap(({ name, text }) => (text === undefined ? { what: tagWords(name), keptBy: 'm4a' } : []))
      : all.map((what) => ({ what, keptBy: labels }));
  const ofTrims: Lack[] =
    edits.length > 0 ? [{ what: edits.length > 1 ? 'the edits' : 'the gapless trims', keptBy: 'm4a' }] : [];
  return [...ofLabels, ...ofTrims, ...unreadLacks(metadata)];
}

export function unreadLacks({ unread = [] }: Labels): Lack[] {
  return unread.map((what) => ({ what }));
}

/** Returns the names of the lacks, of which a long list has only the first. */
export function lackNames(lacks: readonly Lack[]): string[] {
  const names = [...new Set(lacks.map(({ what }) => what))];
  return names.length > MAX_NAMED ? [...names.slice(0, MAX_NAMED - 1), `${names.length - MAX_NAMED + 1} more`] : names;
}

/** Returns one warning for all the lacks, or none. It ends with `toM4a`, which says how to get an M4A file instead. */
export function lackWarnings(lacks: readonly Lack[], toM4a: (purpose: string) => string): string[] {
  if (lacks.length === 0) return [];
  const [inTag, kept] = [lacks.filter(({ keptBy }) => keptBy === 'id3v2'), lacks.filter(({ keptBy }) => keptBy)];
  const words = (some: readonly Lack[]): string => list(lackNames(some), 'and');
  const subject = (some: readonly Lack[]): string => (some.length === lacks.length ? 'all that' : words(some));
  const sentences = [
    `${OPENING}${words(lacks)}.`,
    ...(inTag.length > 0 ? [`--keep-tags writes ${subject(inTag)} as ID3v2.`] : []),
    ...(kept.length > 0 ? [toM4a(`An M4A file keeps ${subject(kept)}`)] : []),
  ];
  return [sentences.join(' ')];
}

/** Says whether a warning is about what was left out, and not about players. */
export function isAboutLack(warning: string): boolean {
  return warning === TAGS_LEFT_OUT || warning.startsWith(OPENING);
}

export const TAGS_LEFT_OUT = 'Tags were left out.';
