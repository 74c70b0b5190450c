import type { TagName } from '../../items/tag-entries.js';

/** These are the types of the items that hold each tag. Any other tag is a free-form item. */
export const TAG_BOXES: Readonly<Record<TagName, string>> = {
  title: '©nam',
  artist: '©ART',
  album: '©alb',
  album_artist: 'aART',
  composer: '©wrt',
  genre: '©gen',
  date: '©day',
  track: 'trkn',
  disc: 'disk',
  copyright: 'cprt',
  comment: '©cmt',
  description: 'desc',
  lyrics: '©lyr',
  encoder: '©too',
  cover: 'covr',
};
export const FREE_FORM = '----';
/** This item has a genre as its place in ID3v1's list, counted from 1. */
export const NUMBERED_GENRE = 'gnre';

/** These are the types of an item's data. */
export const DATA_TYPES = { implicit: 0, utf8: 1, jpeg: 13, png: 14, bmp: 27 };
