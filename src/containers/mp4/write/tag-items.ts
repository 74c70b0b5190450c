import { pictureTypeOf, TAG_NAMES, type TagEntry } from '../../../items/tag-entries.js';
import { count } from '../../../text/words.js';
import { DATA_TYPES, FREE_FORM, NUMBERED_GENRE, TAG_BOXES } from '../tag-boxes.js';
import { box, codes, fullBox, type Parts, u16, u32 } from './box.js';
import { handler } from './track-boxes.js';

// This file builds the list of tags (ilst) as iTunes has it.

const ITUNES = 'com.apple.iTunes';

export function metaBox(tags: readonly TagEntry[]): Parts {
  const items = tags.flatMap(itemOf);
  return items.length > 0 ? fullBox('meta', {}, handler('mdir', codes('appl')), box('ilst', items)) : [];
}

/** Names the pictures that an item has no type for. */
export function unfitPictures(tags: readonly TagEntry[]): string[] {
  const unfit = tags.flatMap(({ stored, pictures = [] }) =>
    stored ? [] : pictures.filter((one) => !pictureTypeOf(one)),
  );
  return unfit.length > 0 ? [`${count(unfit.length, 'picture')} in another format than JPEG, PNG or BMP`] : [];
}

function itemOf({ name, text, pictures = [], stored }: TagEntry): Parts {
  if (stored) return [stored];
  if (text === undefined) {
    const all = pictures.flatMap((picture) => {
      const type = pictureTypeOf(picture);
      return type ? data(type, picture) : [];
    });
    return all.length > 0 ? box(TAG_BOXES.cover, all) : [];
  }
  const genre = name === 'genre' && /^\(?(\d{1,3})\)?$/.exec(text);
  if (genre) return box(NUMBERED_GENRE, data('implicit', u16(Number(genre[1]) + 1)));

  const isCounted = name === 'track' || name === 'disc';
  const place = isCounted && /^(\d{1,4})(?:\/(\d{1,4}))?$/.exec(text.trim());
  if (place) {
    const fields = [0, Number(place[1]), Number(place[2] ?? 0), ...(name === 'track' ? [0] : [])];
    return box(TAG_BOXES[name], data('implicit', u16(...fields)));
  }
  const value = data('utf8', new TextEncoder().encode(text));
  const known = TAG_NAMES.find((one) => one === name && !isCounted && one !== 'cover');
  if (known) return box(TAG_BOXES[known], value);
  return box(FREE_FORM, fullBox('mean', {}, codes(ITUNES)), fullBox('name', {}, new TextEncoder().encode(name)), value);
}

function data(type: keyof typeof DATA_TYPES, value: Uint8Array): Parts {
  return box('data', u32(DATA_TYPES[type], 0), value);
}
