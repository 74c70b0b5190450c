import { concat, copyOf } from '../bits/bytes.js';
import type { Patch } from '../items/patch.js';
import type { Source } from '../items/source.js';
import type { Task } from '../read/task.js';
import { spelledChunks } from '../wrappers/pasted.js';

/** The bytes are valid only during the call. */
export type Write = (bytes: Uint8Array) => void;

/** A sink takes the output, and gives it back to be checked. */
export interface Sink extends Source {
  write: Write;
  /** Advice about the output calls it by this name. */
  name?: string;
}

/** Opens a sink for bytes that are needed again before the output is whole. The caller of the job closes it. */
export type OpenScratch = () => Sink;

export function memorySink(): Sink & { bytes(): Uint8Array } {
  const parts: Uint8Array[] = [];
  return { write: (bytes) => parts.push(copyOf(bytes)), chunks: () => parts, bytes: () => concat(parts) };
}

/** Copies a source with these patches, which are in order. */
export async function copyPatched(
  source: Source,
  task: Task,
  write: Write,
  patches: readonly Patch[] = [],
): Promise<void> {
  let [position, copied, next] = [0, 0, 0];
  for await (const chunk of task.pass(spelledChunks(source.chunks()))) {
    const copyUpTo = (offset: number): void =>
      write(chunk.subarray(Math.min(copied, offset) - position, offset - position));
    const end = position + chunk.length;
    for (let patch = patches[next]; patch && patch.offset < end; patch = patches[++next]) {
      copyUpTo(patch.offset);
      if (patch.insert) write(patch.insert);
      copied = Math.max(copied, patch.offset + patch.length);
    }
    copyUpTo(end);
    [position, copied] = [end, Math.max(copied, end)];
  }
}
