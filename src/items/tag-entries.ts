import { spells } from '../bits/bytes.js';
import { printable } from '../text/escape.js';

// Tags and chapters go from one format to another in these records, which belong to none.

/** Tags are held whole, so all of a file's may take no more than this. Cover art is a few MiB at most. */
export const MAX_TAG_BYTES = 32 * 1024 * 1024;
/** At most this many tags are read, and as many chapters. */
export const MAX_TAG_ENTRIES = 4096;

/** Names the entries that are too many to be read, in a list that is empty if there are none. */
export function surplusOf(entries: number, kind: 'tags' | 'chapters'): string[] {
  return entries > MAX_TAG_ENTRIES ? [`the ${kind} after the first ${MAX_TAG_ENTRIES}`] : [];
}

/** Most formats have a place for each of these. */
export const TAG_NAMES = [
  'title',
  'artist',
  'album',
  'album_artist',
  'composer',
  'genre',
  'date',
  'track',
  'disc',
  'copyright',
  'comment',
  'description',
  'lyrics',
  'encoder',
  'cover',
] as const;
export type TagName = (typeof TAG_NAMES)[number];

export interface TagEntry {
  /** This is one of `TAG_NAMES`, or else the name that the file has for the tag. */
  name: string;
  /** A track or a disc is written as "6/12", and a genre of ID3v1's list as "(17)". */
  text?: string | undefined;
  pictures?: readonly Uint8Array[];
  /** This is the item of an MP4 file as it came, which another MP4 file takes unparsed. */
  stored?: Uint8Array;
}

/** A chapter starts so many seconds into what plays, and lasts until the next. */
export interface Chapter {
  start: number;
  /** This is known once the length of the audio is. */
  end?: number;
  title: string;
}

export interface Labels {
  tags?: readonly TagEntry[] | undefined;
  chapters?: readonly Chapter[] | undefined;
  /** These words name what else the file has, and no output gets: what is too large, or of an unknown kind. */
  unread?: readonly string[] | undefined;
}

/** Formats whose tags have free names also use these. */
const OTHER_NAMES = new Map<string, TagName>([
  ['albumartist', 'album_artist'],
  ['year', 'date'],
  ['date_released', 'date'],
  ['recorded_date', 'date'],
  ['part_number', 'track'],
  ['track_number', 'track'],
  ['comments', 'comment'],
  ['encoding_application', 'encoder'],
]);
/** These describe the file that they stand in, and would be untrue of another. */
const ABOUT_THE_FILE = /^(major_brand|minor_version|compatible_brands|itunsmpb|approximate_duration_in_seconds)$/;

/** Returns a tag with a free name in a list, which is empty if it has nothing to carry over. */
export function textEntry(given: string, text: string | undefined): TagEntry[] {
  const key = given.toLowerCase().replaceAll(' ', '_');
  const name = OTHER_NAMES.get(key) ?? TAG_NAMES.find((known) => known === key && known !== 'cover') ?? given;
  return name && text && !ABOUT_THE_FILE.test(key) ? [{ name, text }] : [];
}

export function coverEntry(pictures: readonly Uint8Array[]): TagEntry[] {
  return pictures.length > 0 ? [{ name: 'cover', pictures }] : [];
}

/** Returns the tags, and those of the `others` whose names they lack. */
export function withOthers(tags: readonly TagEntry[] = [], others: readonly TagEntry[] = []): TagEntry[] {
  const names = new Set(tags.map(({ name }) => name));
  return [...tags, ...others.filter(({ name }) => !names.has(name))];
}

const PICTURE_SIGNATURES = { jpeg: '\xff\xd8\xff', png: '\x89PNG', bmp: 'BM' };
export type PictureType = keyof typeof PICTURE_SIGNATURES;

/** Goes by the picture's own bytes, since taggers often name the wrong type. */
export function pictureTypeOf(picture: Uint8Array): PictureType | undefined {
  const types = Object.keys(PICTURE_SIGNATURES) as PictureType[];
  return types.find((type) => spells(picture, 0, PICTURE_SIGNATURES[type]));
}

/** Names a tag in a message. */
export function tagWords(name: string): string {
  return name === 'cover' ? 'the cover' : `the tag "${printable(name.slice(0, 64))}"`;
}
