import { claimOf } from '../../items/claim.js';
import { MAX_TRIM_SECONDS, type Metadata } from '../../items/metadata.js';
import { decodeText } from '../../text/decode.js';
import { bodyOf, childOf, childrenOf, type Element, ID, NANOSECONDS, signedOf } from './ebml.js';
import type { AudioTrack, TrackEntries } from './track-entries.js';

// What a Matroska file says about its audio may lie anywhere in it, so it is gathered as the elements go by.

const TAG_NAMES = new Map<string, 'title' | 'artist' | 'album'>([
  ['TITLE', 'title'],
  ['ARTIST', 'artist'],
  ['ALBUM', 'album'],
]);
const MAX_TEXT_BYTES = 4096;

export class MetadataReader {
  readonly metadata: Metadata;
  readonly #track: AudioTrack;
  readonly #entries: TrackEntries;
  #hasAudio = false;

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
    const textOf = (parent: Element, id: number): string | undefined => {
      const body = bodyOf(bytes, childOf(bytes, parent, id));
      return body && body.length <= MAX_TEXT_BYTES ? decodeText(body).split('\0')[0] : undefined;
    };
    if (element.id === ID.Info) this.metadata.title ??= textOf(element, ID.Title);
    if (element.id !== ID.Tags) return;
    for (const tag of childrenOf(bytes, element))
      for (const simpleTag of childrenOf(bytes, tag)) {
        const key = simpleTag.id === ID.SimpleTag && TAG_NAMES.get(textOf(simpleTag, ID.TagName) ?? '');
        if (key) this.metadata[key] ??= textOf(simpleTag, ID.TagString);
      }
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

  /** Another file follows, so the end of this one is not that of the audio. */
  join(): void {
    this.metadata.padding = undefined;
  }
}
