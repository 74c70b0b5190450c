import { claimOf } from '../../items/claim.js';
import { MAX_TRIM_SECONDS, type Metadata } from '../../items/metadata.js';
import { MAX_TAG_BYTES, MAX_TAG_ENTRIES, withOthers } from '../../items/tag-entries.js';
import { childOf, type Element, ID, NANOSECONDS, signedOf } from './ebml.js';
import { labelsIn } from './labels.js';
import type { AudioTrack, TrackEntries } from './track-entries.js';

// What a Matroska file says about its audio may lie anywhere in it, so it is gathered as the elements go by.

const MAX_UNREAD = 16;

export class MetadataReader {
  readonly metadata: Metadata;
  readonly #track: AudioTrack;
  readonly #entries: TrackEntries;
  #hasAudio = false;
  /** A live file may bring new tags without end, so only this many more bytes of them are kept. */
  #room = MAX_TAG_BYTES;

  constructor(track: AudioTrack, entries: TrackEntries) {
    this.#track = track;
    this.#entries = entries;
    this.metadata = { priming: track.codecDelay || undefined, claims: track.claims };
  }

  setDuration(seconds: number | undefined): void {
    const covers = this.#entries.numbers.size > 1 ? 'more' : undefined;
    this.metadata.claims = [...claimOf('duration', 'Duration', seconds, { covers }), ...this.#track.claims];
  }

  /** Takes a top-level element. */
  addElement(bytes: Uint8Array, element: Element): void {
    const { metadata } = this;
    const { tags = [], chapters, unread = [] } = labelsIn(bytes, element, this.#track.uid);
    metadata.chapters ??= chapters;
    this.#passOver(unread);
    if (tags.length === 0) return;
    const known = metadata.tags ?? [];
    const all = withOthers(known, tags);
    if (all.length === known.length) return;
    this.#room -= bytes.length;
    if (this.#room >= 0 && known.length < MAX_TAG_ENTRIES) metadata.tags = all;
    else this.#passOver(['the later tags']);
  }

  #passOver(unread: readonly string[]): void {
    const { metadata } = this;
    if (unread.length > 0) metadata.unread = [...new Set([...(metadata.unread ?? []), ...unread])].slice(0, MAX_UNREAD);
  }

  /** Takes a block of any track, with its time and the BlockGroup that it may lie in. */
  addBlock(bytes: Uint8Array, group: Element | undefined, track: number, time: number): void {
    const { metadata } = this;
    if (track === this.#entries.video) metadata.pictureStart = Math.min(metadata.pictureStart ?? time, time);
    if (track !== this.#track.id) return;
    const discarded = group ? (signedOf(bytes, childOf(bytes, group, ID.DiscardPadding)) ?? 0) / NANOSECONDS : 0;
    // A negative value is at the start of its block. Only the blocks at the track's two ends can be trimmed.
    if (discarded < 0 && -discarded <= MAX_TRIM_SECONDS && !this.#hasAudio) metadata.priming ??= -discarded;
    metadata.padding = discarded > 0 ? (metadata.padding ?? 0) + discarded : undefined;
    this.#hasAudio = true;
  }
}
