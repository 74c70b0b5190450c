// This file walks the top-level boxes, past any that are damaged, and tells apart files that were joined.

import type { Reader } from '../../items/byte-window.js';
import { fetching } from '../../items/fetching.js';
import type { RandomAccess } from '../../items/source.js';
import type { TransportEvent } from '../../items/transport-event.js';
import { findBox, isTopLevel } from './box-search.js';
import { type Box, boxAt, claimedSize, topLevelBoxes } from './boxes.js';

/** A media box (mdat) whose size is wrong holds data up to `dataEnd`, where the next box or the end of the file is. */
export interface MediaBox extends Box {
  dataEnd: number;
}

/** A layout says where the parts of one MP4 file lie. Its offsets count from the file's first box. */
export interface Layout {
  /** This gives the bytes of this file alone. */
  file: RandomAccess;
  /** The file starts at this offset of the input. */
  origin: number;
  moov: Box | undefined;
  isFragmented: boolean;
  /** The media boxes of fragments are not listed. */
  media: MediaBox[];
  /** The last box of a known type claims to end here. */
  boxesEnd: number;
  /** This is the first place where a player that follows the boxes loses its way. */
  fault: TransportEvent | undefined;
}

const MAX_MEDIA_BOXES = 4096;
/** The walk gives up once the chain of boxes has broken this often. */
const MAX_BREAKS = 4096;

/** Returns the layout of the file that starts at `origin`. It ends where the input does, or another file starts. */
export function* layoutAt(input: RandomAccess, origin: number): Reader<Layout> {
  const walk = new TopLevelWalk(within(input, origin, input.size - origin));
  const size = yield* walk.toEnd();
  const { moov, isFragmented, fault } = walk;
  const media = walk.media
    .filter(({ start }) => start < size)
    .map((box) => ({ ...box, dataEnd: Math.min(box.dataEnd, size) }));
  return { file: within(input, origin, size), origin, moov, isFragmented, media, boxesEnd: walk.boxesEnd, fault };
}

export function within(input: RandomAccess, origin: number, size: number): RandomAccess {
  return {
    size,
    read: (position, length) => input.read(origin + position, Math.max(0, Math.min(length, size - position))),
  };
}

class TopLevelWalk {
  moov: Box | undefined;
  isFragmented = false;
  fault: TransportEvent | undefined;
  readonly media: MediaBox[] = [];
  readonly #file: RandomAccess;
  /** This is the last box of a known type. Other boxes may be chance, so a search starts inside this one. */
  #last: Box | undefined;
  #hasFragments = false;
  /** By this offset the file had both an index and media, and these types have come since. */
  #complete: { end: number; typesSince: Set<string> } | undefined;

  constructor(file: RandomAccess) {
    this.#file = file;
  }

  get boxesEnd(): number {
    return this.#last?.end ?? 0;
  }

  /** Walks the boxes of one file, and returns its size. */
  *toEnd(): Reader<number> {
    const file = this.#file;
    for (let start = 0, breaks = 0; breaks < MAX_BREAKS; breaks++) {
      let end = start;
      for (const box of topLevelBoxes(file, start)) {
        if (box instanceof Promise) {
          yield box;
          continue;
        }
        const nextFile = this.#startOfNextFile(box);
        if (nextFile !== undefined) return nextFile;
        yield* fetching(() => this.#add(box));
        end = box.end;
      }
      const last = this.#last;
      if (end === file.size && (yield* fetching(() => this.#isWhole()))) return end;
      const found = yield* findBox(file, Math.max(start + 1, last?.body ?? 0));
      this.#endLastBox(found);
      if (!found) return file.size;
      if (this.#startOfNextFile(found) === undefined) yield* fetching(() => this.#recordFault(last, found));
      start = found.start;
    }
    return file.size;
  }

  /** A size of 0 stands for the rest of the file, so such a box may hide an index or another file. */
  #isWhole(): boolean {
    const last = this.#last;
    const hasContent = this.moov !== undefined && (this.isFragmented || this.media.length > 0);
    return hasContent && !(last && this.#hasNoSize(last));
  }

  #hasNoSize({ start, body }: Box): boolean {
    return claimedSize(this.#file.read(start, body - start)) === 0;
  }

  #startOfNextFile({ type, start }: Box): number | undefined {
    if (type === 'ftyp') return this.moov || this.media.length > 0 || this.#hasFragments ? start : undefined;
    if (type === 'moov' && (this.isFragmented || (this.#hasFragments && !this.moov))) return start;
    if (type === 'moof' && this.#complete && !this.isFragmented) return start;
    // A tagger may leave an old index behind, so without a file type box it takes both parts to make another file.
    const otherPart = type === 'moov' ? 'mdat' : type === 'mdat' ? 'moov' : '';
    return !this.isFragmented && this.#complete?.typesSince.has(otherPart) ? this.#complete.end : undefined;
  }

  #add(box: Box): void {
    if (!isTopLevel(box)) return;
    this.#last = box;
    this.#hasFragments ||= box.type === 'moof';
    if (box.type === 'moov' && !this.moov) {
      this.isFragmented = boxAt(this.#file, box, 'mvex') !== undefined;
      this.moov = box;
    }
    if (box.type === 'mdat' && !this.#hasFragments && this.media.length < MAX_MEDIA_BOXES)
      this.media.push({ ...box, dataEnd: box.end });
    this.#complete?.typesSince.add(box.type);
    if (this.moov && this.media.length > 0) this.#complete ??= { end: box.end, typesSince: new Set() };
  }

  /** The last box before a break truly ends where the next one is found. */
  #endLastBox(next: Box | undefined): void {
    const [last, media] = [this.#last, this.media.at(-1)];
    if (media && media.start === last?.start) media.dataEnd = next?.start ?? this.#file.size;
    if (!next) return;
    if (last && last === this.moov && (next.start < last.end || (next.type === 'mdat' && !this.isFragmented)))
      this.moov = { ...last, end: next.start };
    if (this.#complete) this.#complete.end = Math.min(this.#complete.end, next.start);
  }

  /** Damage among fragments is left to their reader, and a break after both index and media harms nobody. */
  #recordFault(last: Box | undefined, found: Box): void {
    if (this.isFragmented || this.#complete) return;
    this.fault ??= { code: 'damaged-box', offset: last?.start ?? 0, length: 0, detail: this.#faultWords(last, found) };
  }

  #faultWords(last: Box | undefined, found: Box): string {
    if (!last) return `no valid box comes before the ${found.type} box`;
    const [claimed, actual] = [last.end - last.start, found.start - last.start];
    if (this.#hasNoSize(last))
      return `the size of the ${last.type} box was never filled in, which hides the ${found.type} box`;
    if (claimed < actual && last.type !== 'mdat' && last.type !== 'moov')
      return `${actual - claimed} bytes between the ${last.type} and ${found.type} boxes are no valid box`;
    return `the ${last.type} box claims ${claimed} bytes, but the ${found.type} box starts after ${actual}`;
  }
}
