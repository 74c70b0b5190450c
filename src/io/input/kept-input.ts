// A kept input can be read twice, and at any position. A pipe or a network stream is saved to a scratch file as it
// arrives.

import { closeSync, fstatSync, openSync } from 'node:fs';
import { type KeptInput, type OnTransportEvent, seemsLive } from '../../items/source.js';
import { AacscopeError } from '../../text/error.js';
import { readError } from '../files/errors.js';
import { native } from '../files/paths.js';
import { readAt, ScratchFile } from '../files/scratch-file.js';
import { Captures, type InputOptions } from '../network/capture.js';
import { chunksOf, isFile, openInput, withReadErrors } from './open.js';
import { isSavedPlaylist } from './saved-playlist.js';

const shrunk = (): AacscopeError =>
  new AacscopeError('changed', 'The file has shrunk since it was opened. Open it again.');

/** Opens an input for repeated reading. A stream is saved in `scratch`. */
export function keepInput(name: string, options: InputOptions = {}, scratch = new ScratchFile()): KeptInput {
  try {
    return {
      ...(isFile(name) && !isSavedPlaylist(name) ? keptFile(name) : keptStream(name, options, scratch)),
      options,
    };
  } catch (error) {
    throw readError(error);
  }
}

function keptFile(path: string): KeptInput {
  const descriptor = openSync(native(path), 'r');
  const { size, nlink } = fstatSync(descriptor);
  return {
    // A recording may still be growing, and every reading must see the same bytes.
    async *chunks() {
      yield* withReadErrors(chunksOf(descriptor, size));
      if (fstatSync(descriptor).size < size) throw shrunk();
    },
    size,
    seekable: async () => ({ size, read: (position, length) => readAt(descriptor, position, length) }),
    read: (position, length) => readAt(descriptor, position, length),
    assertIntact() {
      const now = fstatSync(descriptor);
      if (now.size < size) throw shrunk();
      // A file system that counts no links says 0 from the start.
      if (now.nlink === 0 && nlink > 0)
        throw new AacscopeError('changed', 'The file has been deleted or replaced since it was opened.');
    },
    close: () => closeSync(descriptor),
  };
}

/** The first reading takes the stream; later ones replay what has arrived. */
function keptStream(name: string, options: InputOptions, scratch: ScratchFile): KeptInput {
  const captures = new Captures();
  const stream = openInput(name, { ...options, captures: options.captures ?? captures });
  const events: { position: number; event: Parameters<OnTransportEvent>[0] }[] = [];
  const read = (position: number, length: number): Uint8Array => scratch.read(position, length);
  let isBegun = false;
  let hasEndedEarly = false;
  return {
    broadcast: stream.broadcast,
    onEarlyEnd(seconds) {
      // Every reading ends alike, and the user is told once.
      if (!hasEndedEarly) stream.onEarlyEnd?.(seconds);
      hasEndedEarly = true;
    },
    size: undefined,
    async *chunks(onEvent) {
      if (isBegun) {
        let from = 0;
        for (const { position, event } of events) {
          yield* scratch.chunks(from, position);
          onEvent?.(event);
          from = position;
        }
        return yield* scratch.chunks(from);
      }
      isBegun = true;
      const chunks = stream.chunks((event) => {
        events.push({ position: scratch.size, event });
        onEvent?.(event);
      });
      for await (const chunk of chunks) {
        scratch.append(chunk);
        // A live broadcast cannot be fetched again, so each chunk goes to disk at once.
        if (seemsLive(stream.broadcast)) scratch.flush();
        yield chunk;
      }
    },
    async seekable(all) {
      for await (const _ of all);
      return { size: scratch.size, read };
    },
    read,
    assertIntact() {},
    close() {
      captures.stop();
      scratch.close();
    },
  };
}
