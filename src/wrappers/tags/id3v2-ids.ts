import type { TagName } from '../../items/tag-entries.js';

/** These are the ids of each tag's frame. The first is that of version 2.4, and the others are older. */
export const FRAME_IDS = {
  title: ['TIT2', 'TT2'],
  artist: ['TPE1', 'TP1'],
  album: ['TALB', 'TAL'],
  album_artist: ['TPE2', 'TP2'],
  composer: ['TCOM', 'TCM'],
  genre: ['TCON', 'TCO'],
  date: ['TDRC', 'TYER', 'TYE'],
  track: ['TRCK', 'TRK'],
  disc: ['TPOS', 'TPA'],
  copyright: ['TCOP', 'TCR'],
  encoder: ['TSSE', 'TSS'],
  comment: ['COMM', 'COM'],
  lyrics: ['USLT', 'ULT'],
  cover: ['APIC', 'PIC'],
} as const satisfies Partial<Record<TagName, readonly string[]>>;

const NAMES = new Map(
  Object.entries(FRAME_IDS).flatMap(([name, ids]) => ids.map((id): [string, string] => [id, name])),
);

export function nameOfFrame(id: string): string | undefined {
  return NAMES.get(id);
}

export const FRONT_COVER = 3;
