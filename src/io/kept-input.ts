// An input that can be read twice, and at any place. What cannot (a pipe) is kept in a scratch file as it arrives.

import { closeSync, fstatSync, openSync, read, statSync } from 'node:fs';
import { promisify } from 'node:util';
import type { Source } from '../stream/source.js';
import { AacscopeError } from '../text/error.js';
import { readError } from './errors.js';
import { openInput, READ_BYTES, STANDARD_STREAM } from './input.js';
import { native } from './paths.js';
import { readAt, ScratchFile } from './scratch-file.js';

const readAsync = promisify(read);
const shrunk = (): AacscopeError =>
  new AacscopeError('changed', 'The file has shrunk since it was opened. Open it again.');

export interface KeptInput extends Source {
  /** Undefined while a pipe is still open. */
  readonly size: number | undefined;
  read(position: number, length: number): Uint8Array;
  /** Throws if the file is no longer what was opened. */
  assertIntact(): void;
  close(): void;
}

export function keepInput(name: string): KeptInput {
  try {
    return name !== STANDARD_STREAM && statSync(native(name)).isFile() ? keptFile(name) : keptStream(openInput(name));
  } catch (error) {
    throw readError(error);
  }
}

function keptFile(path: string): KeptInput {
  const descriptor = openSync(native(path), 'r');
  const { size } = fstatSync(descriptor);
  return {
    // A recording may still be growing, and every reading must see the same bytes.
    async *chunks() {
      const buffer = new Uint8Array(READ_BYTES);
      for (let at = 0; at < size; ) {
        const { bytesRead } = await readAsync(descriptor, buffer, 0, Math.min(READ_BYTES, size - at), at).catch(
          (error) => {
            throw readError(error);
          },
        );
        if (bytesRead === 0) throw shrunk();
        at += bytesRead;
        yield buffer.subarray(0, bytesRead);
      }
    },
    size,
    read: (position, length) => readAt(descriptor, position, length),
    assertIntact() {
      const now = fstatSync(descriptor);
      if (now.size < size) throw shrunk();
      if (now.nlink === 0)
        throw new AacscopeError('changed', 'The file has been deleted or replaced since it was opened.');
    },
    close: () => closeSync(descriptor),
  };
}

/** The first reading takes the stream; later ones replay what has arrived. */
function keptStream(stream: Source): KeptInput {
  const scratch = new ScratchFile();
  let state: 'fresh' | 'open' | 'ended' = 'fresh';
  return {
    get size() {
      return state === 'ended' ? scratch.size : undefined;
    },
    async *chunks() {
      if (state !== 'fresh') return yield* scratch.chunks();
      state = 'open';
      for await (const chunk of stream.chunks()) {
        scratch.append(chunk);
        yield chunk;
      }
      state = 'ended';
    },
    read: (position, length) => scratch.read(position, length),
    assertIntact() {},
    close: () => scratch.close(),
  };
}
