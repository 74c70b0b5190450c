import type { Container } from '../../containers/container.js';
import type { RandomAccess } from '../../items/source.js';
import { type ContainerTree, loadContainerTree } from '../../read/container-tree.js';
import { messageOf } from '../../text/error.js';

// This model holds the tree of the stream's container. The code that describes one is loaded when it is first shown.

export class ContainerModel {
  /** These words stand in for the tree where there is none. */
  excuse = 'Reading the container…';
  readonly #file: () => RandomAccess;
  #treeOf: ((file: RandomAccess) => ContainerTree) | undefined;
  #tree: ContainerTree | undefined;
  #loading: Promise<void> | undefined;

  /** `file` gives as much of the input as has come. */
  constructor(file: () => RandomAccess) {
    this.#file = file;
  }

  get tree(): ContainerTree | undefined {
    const file = this.#file();
    if (this.#tree?.file.size !== file.size) this.#tree = this.#treeOf?.(file);
    return this.#tree;
  }

  /** Only the first call loads anything. `container` is a text if there is none to describe. */
  load(container: Container | string, trackId: number | undefined): Promise<void> {
    this.#loading ??= this.#load(container, trackId).catch((error) => {
      this.excuse = messageOf(error);
    });
    return this.#loading;
  }

  async #load(container: Container | string, trackId: number | undefined): Promise<void> {
    if (typeof container === 'string') this.excuse = container;
    else this.#treeOf = await loadContainerTree(container, trackId);
  }
}
