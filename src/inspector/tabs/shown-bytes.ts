import { inMemory, type RandomAccess } from '../../items/source.js';
import type { OpenStream } from '../model/open-stream.js';
import type { State } from '../state.js';

/** These are the bytes that the hex dump shows, and that the bits of the open tab's lines count in. */
export interface ShownBytes extends RandomAccess {
  /** They are the whole input, and not only the row's item. */
  isWholeFile: boolean;
}

export function shownBytes({ tab, row }: State, stream: OpenStream): ShownBytes {
  const file = tab === 'Container' ? stream.container.tree?.file : undefined;
  return { ...(file ?? inMemory(stream.itemAt(row).bytes)), isWholeFile: file !== undefined };
}
