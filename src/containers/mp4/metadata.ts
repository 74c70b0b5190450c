import type { Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { Metadata } from '../../items/metadata.js';
import { MAX_TAG_ENTRIES, surplusOf, withOthers } from '../../items/tag-entries.js';
import { gaplessTrims } from '../../wrappers/tags/gapless.js';
import { id3v2Length } from '../../wrappers/tags/id3v2.js';
import { id3v2Labels } from '../../wrappers/tags/id3v2-labels.js';
import { readChapters } from './chapters.js';
import { movieClaims } from './claims.js';
import { editTrims, pictureStart } from './edits.js';
import type { Movie } from './movie.js';
import { readTags } from './tags.js';

// This file gathers what an MP4 file says about a track. The audio does not depend on it, so whatever is damaged is left out.

/** Reads a movie's metadata. A tagger that took the file for a plain stream may have put an ID3v2 tag `before` it. */
export function* readMetadata(movie: Movie, before: Uint8Array): Reader<Metadata> {
  const id3 = id3v2Length(before, 0) ? id3v2Labels(before) : undefined;
  const { tags, unread = [], gapless = '' } = yield* readTags(movie.layout.file, movie.moov);
  const chapters = yield* readChapters(movie);
  const { trims, takesOff } = yield* fetching(() => editTrims(movie));
  const { claims = [], ...ofTag } = gaplessTrims(gapless, movie.track.timescale);
  return {
    tags: withOthers(tags, id3?.tags),
    chapters: chapters.length > 0 ? chapters.slice(0, MAX_TAG_ENTRIES) : id3?.chapters,
    unread: [...unread, ...surplusOf(chapters.length, 'chapters'), ...(id3?.unread ?? [])],
    ...(!takesOff && (ofTag.priming || ofTag.playedSeconds) ? ofTag : trims),
    pictureStart: yield* fetching(() => pictureStart(movie)),
    claims: [...(yield* fetching(() => movieClaims(movie))), ...claims],
  };
}
