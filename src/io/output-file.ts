import {
  createWriteStream,
  fstatSync,
  fsyncSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Sink } from '../rewrite/sink.js';
import { AacscopeError } from '../text/error.js';
import { systemCode, writeError } from './errors.js';
import { STANDARD_STREAM } from './input.js';
import { identityOf, native, statOf, temporaryName } from './paths.js';
import { ScratchFile } from './scratch-file.js';

export interface Destination {
  /** The path `-` stands for standard output. */
  path: string;
  force: boolean;
  /** A dry run does all the work and keeps nothing. */
  dryRun?: boolean;
  /** If this is true, a missing folder is created. */
  makeFolder?: boolean;
  /** The output is first written to this path. The caller removes it if the process is stopped. */
  temporary: string;
}

export interface Output extends Sink {
  commit(): Promise<void>;
  /** Leaves nothing behind that was not committed. */
  close(): void;
}

export function temporaryBeside(path: string): string {
  return join(dirname(path), temporaryName());
}

/** Throws if writing there would destroy something. `input` is never overwritten, under any name. */
export function checkDestination({ path, force, makeFolder }: Destination, input: string): void {
  if (path === STANDARD_STREAM && process.stdout.isTTY) {
    throw new AacscopeError('usage', 'Standard output is a terminal. Redirect it, or give -o a file.');
  }
  const target = path === STANDARD_STREAM ? fstatSync(1) : statOf(path);
  const source = input === STANDARD_STREAM ? fstatSync(0) : statOf(input);
  if (target?.isFile() && source && identityOf(target) === identityOf(source)) {
    throw new AacscopeError(
      'same-file',
      `The output, ${path}, is the input itself, which is never changed. Choose another name.`,
    );
  }
  if (path === STANDARD_STREAM) return;
  if (!makeFolder && !statOf(dirname(path)))
    throw new AacscopeError(
      'unwritable',
      `${path} cannot be written: its folder does not exist. Create it, or choose another place.`,
    );
  if (target?.isDirectory()) throw new AacscopeError('unwritable', `${path} is a folder. -o names a file.`);
  if (!force && (target ? target.isFile() : isLink(path))) throw alreadyExists(path);
}

function isLink(path: string): boolean {
  try {
    return lstatSync(native(path)).isSymbolicLink();
  } catch {
    return false;
  }
}

function alreadyExists(path: string): AacscopeError {
  return new AacscopeError('exists', `${path} already exists. Add --force to replace it, or write elsewhere.`);
}

export function openOutput(destination: Destination): Output {
  const { path, dryRun } = destination;
  const isDevice = path === STANDARD_STREAM || statOf(path)?.isFile() === false;
  try {
    return dryRun || isDevice ? spooledOutput(destination) : atomicOutput(destination);
  } catch (error) {
    throw writeError(error, path);
  }
}

/** A pipe or a device cannot be renamed into place, so it gets nothing until all is checked. */
function spooledOutput({ path, dryRun }: Destination): Output {
  const scratch = new ScratchFile();
  return {
    write: (bytes) => scratch.append(bytes),
    chunks: () => scratch.chunks(),
    seekable: async () => scratch.randomAccess(),
    async commit() {
      if (dryRun) return;
      const isStandard = path === STANDARD_STREAM;
      await pipeline(scratch.chunks(), isStandard ? process.stdout : createWriteStream(native(path)), {
        end: !isStandard,
      }).catch((error) => {
        throw writeError(error, path);
      });
    },
    close: () => scratch.close(),
  };
}

function atomicOutput({ path, force, makeFolder, temporary }: Destination): Output {
  if (makeFolder) mkdirSync(native(dirname(path)), { recursive: true });
  const descriptor = openSync(native(temporary), 'wx+');
  const file = new ScratchFile(descriptor, (error) => writeError(error, path));
  return {
    write: (bytes) => file.append(bytes),
    chunks: () => file.chunks(),
    seekable: async () => file.randomAccess(),
    async commit() {
      try {
        file.flush();
        fsyncSync(descriptor);
        if (force) renameSync(native(temporary), native(path));
        else renameWithoutReplacing(temporary, path);
      } catch (error) {
        throw writeError(error, path);
      }
    },
    close() {
      file.close();
      rmSync(native(temporary), { force: true });
    },
  };
}

/**
 * Gives the temporary file its final name. Unlike a rename, a hard link fails if the name has been taken meanwhile. A
 * file system without links gets a rename.
 */
function renameWithoutReplacing(temporary: string, path: string): void {
  try {
    linkSync(native(temporary), native(path));
  } catch (error) {
    if (systemCode(error) === 'EEXIST' || statOf(path)) throw alreadyExists(path);
    renameSync(native(temporary), native(path));
  }
}
