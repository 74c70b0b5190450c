import { audioPropertiesOf } from '../../items/frame-audio.js';
import type { Item } from '../../items/item.js';
import { forgetEnd } from '../../items/metadata.js';
import { gaplessTrims } from '../../wrappers/tags/gapless.js';
import { id3v2Labels } from '../../wrappers/tags/id3v2-labels.js';
import type { StreamInfo } from '../info.js';

/** This puts into the metadata what only the items show: the ID3v2 tag in front of a plain stream, and a join. */
export class StreamMetadata {
  readonly #info: StreamInfo;
  #tag: Uint8Array | undefined;

  constructor(info: StreamInfo) {
    this.#info = info;
  }

  add(item: Item): void {
    const info = this.#info;
    if (item.kind === 'event' && item.code === 'joined-files' && info.metadata) forgetEnd(info.metadata);
    if (item.index > 0) return;
    if (item.kind === 'tag' && item.code === 'id3v2') this.#tag ??= item.bytes;
    if (item.kind !== 'frame' || !this.#tag || info.container || info.playlist) return;

    const { gapless = '', ...labels } = id3v2Labels(this.#tag);
    const { claims, ...trims } = gaplessTrims(gapless, item.config.sampleRate);
    // With SBR the tag may count at either rate, and only a length that is too great would tell.
    info.metadata = { ...labels, ...trims, claims: audioPropertiesOf(item).sbr ? [] : claims, isInStream: true };
    this.#tag = undefined;
  }
}
