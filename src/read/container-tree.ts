import { pathToBit } from '../bits/field-tree.js';
import type { Container } from '../containers/container.js';
import { Branch } from '../containers/outline/branches.js';
import { paged } from '../containers/outline/paged.js';
import { type ContainerMap, type Describe, type Part, partGroup } from '../containers/outline/part.js';
import type { Item } from '../items/item.js';
import type { RandomAccess } from '../items/source.js';
import { AacscopeError, unlessRefused } from '../text/error.js';
import { CONTAINERS, containerOf, type Layers, layerWords, TRANSFER_WRAPPERS } from './formats.js';

// This file asks a container to describe a file. The inspector and `dump` show the same trees.

/** This many bytes are enough for any container to show itself. */
const HEAD_BYTES = 128 * 1024;

/** Returns the container that a file's first bytes show, whether or not it has audio that can be read. */
export function containerShownBy(file: RandomAccess): Container | undefined {
  const head = file.read(0, HEAD_BYTES);
  return CONTAINERS.find((container) => container.showsIn(head));
}

/** Returns the container of an input that has been read, or says why it has none to describe. */
export function describedContainer(layers: Layers): Container | string {
  const container = containerOf(layers);
  const wrapper = TRANSFER_WRAPPERS.find(({ id }) => id === layers.wrappers[0]);
  if (!container) return `This is ${layerWords(layers)}, in no container.`;
  if (wrapper)
    return `This is ${layerWords(layers)}. The transfer has moved the container's bytes, so it is not shown.`;
  return container;
}

/** Loads a container's description, and returns what makes the tree of a file from it. */
export async function loadContainerTree(
  { name, loadDescription }: Container,
  trackId: number | undefined,
): Promise<(file: RandomAccess) => ContainerTree> {
  if (!loadDescription) throw new AacscopeError('unsupported', `The layers of ${name} cannot be shown.`);
  const { describe } = await loadDescription();
  return (file) => new ContainerTree(name, describe, file, trackId);
}

export class ContainerTree {
  readonly file: RandomAccess;
  readonly outline: Branch;
  readonly #map: ContainerMap;

  constructor(name: string, describe: Describe, file: RandomAccess, trackId: number | undefined) {
    this.file = paged(file);
    this.#map = describe(this.file, trackId);
    const whole = partGroup(
      'outline',
      { start: 0, end: file.size },
      () => this.#map.outline(),
      `the whole ${name} file`,
    );
    this.outline = new Branch(whole, file.size);
  }

  /** Returns the layers around an item. For an event that is about one field, it also gives that field's name. */
  around(item: Item): { layers: readonly Branch[]; blamed: string | undefined } {
    const blame = item.kind === 'event' ? unlessRefused(() => this.#map.blame?.(item)) : undefined;
    const parts = (): Part[] => (blame ? [blame.part] : this.#layersAround(item));
    const root = partGroup('around', { start: item.offset, end: item.offset }, parts);
    // The root is not shown, so its children stand at the top.
    return { layers: new Branch(root, this.file.size, undefined, -1).children, blamed: blame?.field };
  }

  /** A frame may come in several pieces. What lies around one piece is not listed again for the next. */
  #layersAround(item: Item): Part[] {
    if (item.kind !== 'frame') return this.#map.around(item.offset, []);
    const extents = [{ position: 0, offset: item.offset }, ...(item.extents ?? [])];
    const pieces = extents.map(({ position, offset }, at) => ({
      start: offset,
      end: offset + (extents[at + 1]?.position ?? item.length) - position,
    }));
    const layers: Part[] = [];
    for (const { start } of pieces)
      layers.push(...this.#map.around(start, pieces).filter(({ bit }) => pathToBit(layers, bit).length === 0));
    return layers;
  }
}
