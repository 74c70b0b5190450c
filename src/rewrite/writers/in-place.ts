import type { AudioConfig } from '../../aac/config.js';
import type { ModelBlock } from '../../aac/er-stand-in.js';
import { copyOf } from '../../bits/bytes.js';
import type { InPlaceDamage } from '../../containers/container.js';
import type { Frame, Item } from '../../items/item.js';
import type { Patch } from '../../items/patch.js';
import { silenceLike } from '../../playout/conceal/repeater.js';
import type { Played } from '../../playout/played.js';
import { AacscopeError } from '../../text/error.js';
import type { Writer, Written } from './writer.js';

// This writer overwrites bad samples and wrong offsets, and leaves every other byte of the container as it is.

type BadSample = Pick<Frame, 'index' | 'offset' | 'length' | 'config'> & { standIn?: Uint8Array };

export class InPlaceWriter implements Writer {
  readonly #samples: BadSample[] = [];
  readonly #models = new Map<AudioConfig, ModelBlock>();
  readonly #commit: (damage: Omit<InPlaceDamage, 'trackId'>, patches: Patch[]) => Promise<void>;
  #shift = 0;

  /** `commit` is given the damage, which the container must hold against its index, and the patches of the samples. */
  constructor(commit: (damage: Omit<InPlaceDamage, 'trackId'>, patches: Patch[]) => Promise<void>) {
    this.#commit = commit;
  }

  readonly room = ({ length }: Item): number => length;

  add({ item, fate, frames: [frame], standIn }: Played): undefined {
    if (item.kind === 'event' && item.code === 'wrong-offsets') this.#shift = item.shift ?? 0;
    if (item.kind !== 'frame') return;
    const { index, offset, length, config, bytes, blocks: [block] = [] } = item;
    const sample = this.#samples.at(-1);
    if (fate === 'lost') this.#samples.push({ index, offset, length, config });
    else if (standIn) {
      if (sample && frame?.bytes.length === length) sample.standIn = frame.bytes;
    } else if (block && !this.#models.has(config)) this.#models.set(config, { bytes: copyOf(bytes), block, config });
  }

  async finish(): Promise<Written> {
    const samples = this.#samples;
    await this.#commit(
      { shift: this.#shift, samples },
      samples.map((sample) => this.#patch(sample)),
    );
    return { leftOut: [] };
  }

  #patch({ index, offset, length, config, standIn }: BadSample): Patch {
    const model = this.#models.get(config);
    const insert = standIn ?? (model && silenceLike(model, length));
    if (insert) return { offset, length, insert };
    const why = model ? 'is too small to hold a silent one' : 'has no intact one like it to show its channels';
    throw new AacscopeError('unsupported', `frame ${index} ${why}`);
  }
}
