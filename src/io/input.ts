// Files and standard input as sources of bytes.

import { fstatSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { concat, copyOf } from '../bits/bytes.js';
import type { Source } from '../stream/source.js';
import { AacscopeError } from '../text/error.js';
import { readError } from './errors.js';
import { native } from './paths.js';

export const STANDARD_STREAM = '-';

export const READ_BYTES = 1024 * 1024;
const MAX_WHOLE_BYTES = 16 * 1024 * 1024;

/** Nothing is opened until the source is read. A chunk is valid only until the next is asked for. */
export function openInput(name: string): Source {
  return { chunks: () => explained(name === STANDARD_STREAM ? standardInput() : fileChunks(name)) };
}

/** Whether standard input is a pipe or a file, and not a terminal or /dev/null. */
export function hasPipedInput(): boolean {
  return !fstatSync(0).isCharacterDevice();
}

/** For small inputs that are no stream, such as hex. */
export async function readWhole(name: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of openInput(name).chunks()) {
    size += chunk.length;
    if (size > MAX_WHOLE_BYTES) throw new AacscopeError('limit', 'It has over 16 MiB. Cut out the part that matters.');
    chunks.push(copyOf(chunk));
  }
  return concat(chunks);
}

async function* explained(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* chunks;
  } catch (error) {
    throw readError(error);
  }
}

async function* standardInput(): AsyncGenerator<Uint8Array> {
  if (process.stdin.isTTY)
    throw new AacscopeError('usage', 'Standard input is a terminal. Pipe a stream in, or name a file.');
  yield* process.stdin;
}

async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(native(path));
  try {
    const buffer = new Uint8Array(READ_BYTES);
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}
