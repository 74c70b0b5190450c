import { Column } from '../../../bits/column.js';
import { ERROR_NODE } from '../../../bits/field-tree.js';
import type { RandomAccess } from '../../../items/source.js';
import type { TransportEvent } from '../../../items/transport-event.js';
import { unlessRefused } from '../../../text/error.js';
import { id3v2Length } from '../../../wrappers/tags/id3v2.js';
import type { Blame, ByteSpan, ContainerMap, Describe, Part } from '../../outline/part.js';
import { audioPart, blameOn, opaque, unlessEmpty } from '../../outline/part.js';
import { type AudioTrack, audioTracks } from '../audio-tracks.js';
import { type Box, boxAt, boxesIn } from '../boxes.js';
import { findEmbeddedFile, startsFile } from '../signature.js';
import { boxPart, boxParts, boxWith } from './box-parts.js';
import { fragmentLeadingTo, IndexEntries } from './index-entries.js';

// An MP4 file describes itself by its boxes. Around a frame lie its media box, and the entries that lead to it.

/** The boxes around a frame are sought among this many at the top level. */
const MAX_TOP_LEVEL = 1 << 22;
const HEAD_BYTES = 64 * 1024;

/** Joined files each have an index of their own, whose offsets count from that file's first box. */
interface IndexedFile {
  origin: number;
  moov?: Box;
}

export const describe: Describe = (file, trackId) => new Mp4Map(file, trackId);

class Mp4Map implements ContainerMap {
  readonly #file: RandomAccess;
  readonly #trackId: number | undefined;
  readonly #origin: number;
  #walked: { starts: Column; files: IndexedFile[] } | undefined;
  #opened: { moov: Box; track: AudioTrack | undefined; entries: IndexEntries | undefined } | undefined;

  constructor(file: RandomAccess, trackId: number | undefined) {
    const tagBytes = id3v2Length(file.read(0, HEAD_BYTES), 0);
    const head = file.read(tagBytes, HEAD_BYTES);
    this.#file = file;
    this.#trackId = trackId;
    this.#origin = tagBytes + (startsFile(head, 0) ? 0 : (findEmbeddedFile(head, 0) ?? 0));
  }

  *outline(): Generator<Part> {
    yield* unlessEmpty('prefix', { start: 0, end: this.#origin }, 'no part of the MP4 file');
    yield* boxParts(this.#file, { start: this.#origin, end: this.#file.size });
  }

  around(offset: number, audio: readonly ByteSpan[]): Part[] {
    const at = this.#topLevel().starts.floor(offset);
    const [file, box] = [this.#file, this.#boxNumber(at)];
    if (!box || offset >= box.end) return [];
    if (box.type !== 'mdat' || offset < box.body) return [boxPart(file, box)];
    const entries = unlessRefused(() => this.#entriesFor(offset, this.#boxNumber(at - 1))) ?? [];
    const lack =
      audio.length > 0 && entries.length === 0
        ? [opaque(ERROR_NODE, { start: offset, end: offset }, 'no entry of the index leads here')]
        : [];
    return [boxWith(file, box, audio.map(audioPart)), ...entries, ...lack];
  }

  /** A fault of the index is reported at its start, and its words name the box. */
  blame({ code, offset, detail = '' }: TransportEvent): Blame | undefined {
    const file = this.#file;
    const [{ moov }, top] = [this.#fileAt(offset), this.#boxNumber(this.#topLevel().starts.floor(offset))];
    const track = moov && this.#open(moov).track;
    const boxOf = (type: string): Box | undefined =>
      top?.type === type
        ? top
        : [track?.table, boxAt(file, track?.trak, 'mdia'), track?.trak, moov]
            .map((parent) => boxAt(file, parent, type))
            .find(Boolean);
    const blamed = (box: Box | undefined, field: string): Blame | undefined =>
      blameOn(box && boxPart(file, box), field);
    if (code === 'wrong-offsets') return blamed(boxOf('co64') ?? boxOf('stco'), 'chunk_offset');
    if (code !== 'damaged-box' && code !== 'container-quirk') return undefined;
    const [, type = ''] = /\b(\w{4}) (?:box|entry)/.exec(detail) ?? [];
    const box = boxOf(type);
    const isAboutSize = !box || /claims|size of|past the end|fill it/.test(detail);
    return blamed(box ?? top, isAboutSize ? 'size' : /counts/.test(detail) ? 'entry_count' : 'entries');
  }

  #entriesFor(offset: number, before: Box | undefined): Part[] {
    const { origin, moov } = this.#fileAt(offset);
    if (!moov) return [];
    const { track, entries } = this.#open(moov);
    if (track && before?.type === 'moof') return fragmentLeadingTo(this.#file, moov, before, track.id, offset);
    return entries?.leadingTo(offset - origin) ?? [];
  }

  #open(moov: Box): { track: AudioTrack | undefined; entries: IndexEntries | undefined } {
    if (this.#opened?.moov === moov) return this.#opened;
    const audio = unlessRefused(() => audioTracks(this.#file, moov).audio) ?? [];
    const track = audio.find(({ id }) => id === this.#trackId) ?? audio[0];
    this.#opened = { moov, track, entries: unlessRefused(() => new IndexEntries(this.#file, track?.table)) };
    return this.#opened;
  }

  #fileAt(offset: number): IndexedFile {
    return this.#topLevel().files.findLast(({ origin }) => origin <= offset) ?? { origin: 0 };
  }

  #boxNumber(at: number): Box | undefined {
    if (at < 0) return undefined;
    return boxesIn(this.#file, { body: this.#topLevel().starts.at(at), end: this.#file.size }).next().value;
  }

  #topLevel(): { starts: Column; files: IndexedFile[] } {
    if (this.#walked) return this.#walked;
    let current: IndexedFile = { origin: this.#origin };
    const [starts, files] = [new Column(Float64Array), [current]];
    for (const box of boxesIn(this.#file, { body: this.#origin, end: this.#file.size })) {
      if (box.type === 'ftyp' && current.moov) {
        current = { origin: box.start };
        files.push(current);
      }
      if (box.type === 'moov') current.moov ??= box;
      starts.push(box.start);
      if (starts.length === MAX_TOP_LEVEL) break;
    }
    this.#walked = { starts, files };
    return this.#walked;
  }
}
