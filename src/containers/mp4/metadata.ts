// This file reads the tags of an MP4 file and the trims of a track. The audio does not depend on them, so whatever is
// damaged is left out.

import type { Metadata } from '../../items/metadata.js';
import type { RandomAccess } from '../../items/source.js';
import { decodeText, latin1 } from '../../text/decode.js';
import { gaplessTrims } from '../../wrappers/tags/gapless.js';
import { id3v2Fields, id3v2Length } from '../../wrappers/tags/id3v2.js';
import { type Box, boxAt, boxesIn } from './boxes.js';
import { movieClaims } from './claims.js';
import { editTrims, pictureStart } from './edits.js';
import { VERSION_AND_FLAGS_BYTES } from './headers.js';
import type { Movie } from './movie.js';
import { TAG_BOXES } from './tag-boxes.js';

const MAX_TEXT_BYTES = 2048;
const MAX_ID3_BYTES = 1024 * 1024;

/** A type and a locale stand before the value of an iTunes tag. */
const DATA_HEADER_BYTES = 8;
/** A length and a language stand before the text of a QuickTime tag. */
const QUICKTIME_HEADER_BYTES = 4;
/** Returns the fields of an ID3v2 tag, which a tagger that took the file for a plain stream has put before `origin`. */
export function tagBefore(input: RandomAccess, origin: number): Metadata {
  const bytes = input.read(0, Math.min(origin, MAX_ID3_BYTES));
  return id3v2Length(bytes, 0) ? id3v2Fields(bytes) : {};
}

/** Tags that the file lacks are taken from `others`. */
export function readMetadata(movie: Movie, others: Metadata): Metadata {
  const {
    layout: { file },
    moov,
    track,
  } = movie;
  const udta = boxAt(file, moov, 'udta');
  const meta = boxAt(file, udta, 'meta');
  // QuickTime's meta box has no version and flags.
  const ilst =
    meta &&
    (boxAt(file, { body: meta.body + VERSION_AND_FLAGS_BYTES, end: meta.end }, 'ilst') ?? boxAt(file, meta, 'ilst'));
  const metadata: Metadata = {};
  for (const [key, type] of TAG_BOXES)
    metadata[key] =
      textOf(file, boxAt(file, ilst, `${type}/data`), DATA_HEADER_BYTES) ??
      textOf(file, boxAt(file, udta, type), QUICKTIME_HEADER_BYTES) ??
      others[key];
  const { trims, takesOff } = editTrims(movie);
  const { claims = [], ...gapless } = gaplessTrims(gaplessText(file, ilst) ?? '', track.timescale);
  return {
    ...metadata,
    ...(!takesOff && (gapless.priming || gapless.playedSeconds) ? gapless : trims),
    pictureStart: pictureStart(movie),
    claims: [...movieClaims(movie), ...claims],
  };
}

function textOf(file: RandomAccess, box: Box | undefined, headerBytes: number): string | undefined {
  if (!box) return undefined;
  const start = box.body + headerBytes;
  const length = Math.min(box.end, file.size, start + MAX_TEXT_BYTES) - start;
  return (length > 0 && decodeText(file.read(start, length)).split('\0')[0]) || undefined;
}

function gaplessText(file: RandomAccess, ilst: Box | undefined): string | undefined {
  for (const item of ilst ? boxesIn(file, ilst) : []) {
    const name = item.type === '----' ? boxAt(file, item, 'name') : undefined;
    if (!name || latin1(file.read(name.body + VERSION_AND_FLAGS_BYTES, 8)) !== 'iTunSMPB') continue;
    return textOf(file, boxAt(file, item, 'data'), DATA_HEADER_BYTES);
  }
  return undefined;
}
