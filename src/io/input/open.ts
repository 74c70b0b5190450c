// This file opens files, standard input and network addresses as sources of bytes.

import { closeSync, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { concat, copyOf } from '../../bits/bytes.js';
import { type Chunks, type RandomAccess, type Source, sourceOf } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { readError } from '../files/errors.js';
import { native, statOf } from '../files/paths.js';
import { readAt, ScratchFile } from '../files/scratch-file.js';
import { isAddress } from '../network/address.js';
import { type InputOptions, openAddress } from '../network/capture.js';
import { type InputStream, type Stdio, statOfStream } from '../stdio.js';
import { isPastedArgument } from './argument.js';
import { isSavedPlaylist, openSavedPlaylist } from './saved-playlist.js';

export const STANDARD_STREAM = '-';

const READ_BYTES = 256 * 1024;
const MAX_WHOLE_BYTES = 16 * 1024 * 1024;

/** Nothing is opened until the source is read. A chunk is valid only until the next is asked for. */
export function openInput(name: string, options: InputOptions = {}): Source {
  if (!isAddress(name) && isPastedArgument(name)) return sourceOf(new TextEncoder().encode(name), options);
  if (isSavedPlaylist(name))
    return {
      ...openSavedPlaylist(name, options, (path) => withReadErrors(fileChunks(path))),
      options,
      onEarlyEnd: options.onEarlyEnd,
      seekable: spooled,
    };
  const source = isAddress(name)
    ? openAddress(name, options)
    : {
        chunks: () => withReadErrors(name === STANDARD_STREAM ? standardInput(options.stdio?.stdin) : fileChunks(name)),
        mayBeSlow: !isFile(name),
      };
  const onEarlyEnd = isFile(name) ? undefined : options.onEarlyEnd;
  return { ...source, options, onEarlyEnd, seekable: (all) => (isFile(name) ? openSeekable(name) : spooled(all)) };
}

export function isFile(name: string): boolean {
  return name !== STANDARD_STREAM && !isAddress(name) && (statOf(name)?.isFile() ?? false);
}

async function openSeekable(path: string): Promise<RandomAccess> {
  const descriptor = openSync(native(path), 'r');
  return {
    size: fstatSync(descriptor).size,
    read: (position, length) => readAt(descriptor, position, length),
    close: () => closeSync(descriptor),
  };
}

async function spooled(all: Chunks): Promise<RandomAccess> {
  const scratch = new ScratchFile();
  for await (const chunk of all) scratch.append(chunk);
  return scratch;
}

/** Says whether standard input is a pipe or a file, and not a terminal or /dev/null. */
export function isPiped(stdin: InputStream): boolean {
  return !(statOfStream(stdin)?.isCharacterDevice() ?? stdin.isTTY);
}

/** Reads a small input that is not a stream, such as hex text, into memory. */
export async function readWhole(name: string, stdio: Stdio): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of isFile(name) ? withReadErrors(fileChunks(name)) : openInput(name, { stdio }).chunks()) {
    size += chunk.length;
    if (size > MAX_WHOLE_BYTES) throw new AacscopeError('limit', 'It has over 16 MiB. Cut out the part that matters.');
    chunks.push(copyOf(chunk));
  }
  return concat(chunks);
}

export async function* withReadErrors(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* chunks;
  } catch (error) {
    throw readError(error);
  }
}

async function* standardInput(stdin: InputStream | undefined): AsyncGenerator<Uint8Array> {
  if (!stdin || stdin.isTTY)
    throw new AacscopeError('usage', 'Standard input is a terminal. Pipe a stream in, or name a file.');
  yield* stdin;
}

async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  // A named pipe or a device may have to be waited for.
  if (!isFile(path)) return yield* createReadStream(native(path));
  const descriptor = openSync(native(path), 'r');
  try {
    yield* chunksOf(descriptor, Number.POSITIVE_INFINITY);
  } finally {
    closeSync(descriptor);
  }
}

/** Yields up to `size` bytes of a file. The event loop runs between chunks, so that timers and signals are handled. */
export async function* chunksOf(descriptor: number, size: number): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(READ_BYTES);
  for (let at = 0; at < size; await nextTurn()) {
    const length = readSync(descriptor, buffer, 0, Math.min(READ_BYTES, size - at), at);
    if (length === 0) return;
    at += length;
    yield buffer.subarray(0, length);
  }
}
