import { bigEndian, byteAt } from '../../bits/bytes.js';
import type { Chapter, Labels, TagEntry } from '../../items/tag-entries.js';
import { coverEntry, MAX_TAG_ENTRIES, surplusOf, tagWords, textEntry } from '../../items/tag-entries.js';
import { GAPLESS_TAG } from './gapless.js';
import { endOfText, framesIn, frameText, type Id3Frame, id3v2Frames } from './id3v2.js';
import { FRONT_COVER, nameOfFrame } from './id3v2-ids.js';

// This file reads all of an ID3v2 tag that another format can hold, and names the rest.

const LANGUAGE_BYTES = 3;
/** A chapter's two times and two offsets take this many bytes. */
const CHAPTER_FIELD_BYTES = 16;
/** A table of contents only lists the chapters, and a length is out of date in another file. */
const NEEDLESS = ['CTOC', 'TLEN', 'TLE'];

/** Returns the tag's labels, and the text of any iTunSMPB among them. */
export function id3v2Labels(tag: Uint8Array): Labels & { gapless: string | undefined } {
  const [tags, pictures, chapters]: [TagEntry[], Uint8Array[], Chapter[]] = [[], [], []];
  const unread = new Set<string>();
  let gapless: string | undefined;
  let frames = 0;
  for (const { id, body } of id3v2Frames(tag)) {
    if (++frames > MAX_TAG_ENTRIES) break;
    if (NEEDLESS.includes(id)) continue;
    const text = textIn({ id, body });
    if (text?.name === GAPLESS_TAG) gapless = text.text;
    else if (text) tags.push(...textEntry(text.name, text.text));
    else if (id === 'CHAP' && body.length > 0) chapters.push(chapterIn(body, byteAt(tag, 3), unread));
    else if (nameOfFrame(id) === 'cover' && body.length > 0) {
      const { picture, isFront } = pictureIn({ id, body });
      pictures.splice(isFront ? 0 : pictures.length, 0, picture);
    } else unread.add(tagWords(id));
  }
  return {
    tags: [...tags, ...coverEntry(pictures)],
    chapters,
    unread: [...unread, ...surplusOf(frames, 'tags')],
    gapless,
  };
}

function textIn({ id, body }: Id3Frame): { name: string; text: string } | undefined {
  const name = nameOfFrame(id);
  const hasLanguage = name === 'comment' || name === 'lyrics';
  if (body.length === 0 || !(hasLanguage || id.startsWith('T'))) return undefined;
  if (!hasLanguage && !id.startsWith('TXX')) return { name: name ?? id, text: frameText(body) };
  // A description stands before the text, and is the name of a tag that ID3 has no frame for.
  const from = 1 + (hasLanguage ? LANGUAGE_BYTES : 0);
  const to = endOfText(body, from);
  return { name: (name !== 'lyrics' && frameText(body, from, to)) || (name ?? id), text: frameText(body, to) };
}

function pictureIn({ id, body }: Id3Frame): { picture: Uint8Array; isFront: boolean } {
  // Version 2.2 has three letters in place of a MIME type.
  const kindAt = id === 'PIC' ? 4 : body.indexOf(0, 1) + 1;
  return { picture: body.subarray(endOfText(body, kindAt + 1)), isFront: body[kindAt] === FRONT_COVER };
}

function chapterIn(body: Uint8Array, major: number, unread: Set<string>): Chapter {
  const times = body.indexOf(0) + 1;
  let title = '';
  for (const frame of framesIn(body.subarray(times + CHAPTER_FIELD_BYTES), major)) {
    if (frame.id === 'TIT2') title = frameText(frame.body);
    else unread.add('the pictures and links of chapters');
  }
  return { start: bigEndian(body, times, 4) / 1000, title };
}
