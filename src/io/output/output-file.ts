// This file guards the place that an output goes to, and opens it as a file, a pipe or only a comparison.

import { closeSync, createWriteStream, mkdirSync, openSync, rmSync, type Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Sink } from '../../rewrite/sink.js';
import { AacscopeError } from '../../text/error.js';
import { writeError } from '../files/errors.js';
import { descriptorNamed, isSameFile, linkTarget } from '../files/identity.js';
import { isLink, native, statOf } from '../files/paths.js';
import { readAt, ScratchFile } from '../files/scratch-file.js';
import { listedFiles } from '../input/listed-files.js';
import { STANDARD_STREAM } from '../input/open.js';
import { type Stdio, statOfStream } from '../stdio.js';
import {
  alreadyExists,
  createTemporary,
  renameThroughLinks,
  renameWithoutReplacing,
  syncToDisk,
  temporaryBeside,
} from './atomic-file.js';

export interface Destination {
  /** The path `-` stands for standard output. */
  path: string;
  force: boolean;
  /** A dry run does all the work and keeps nothing. */
  dryRun?: boolean;
  /** If this is true, a missing folder is created. */
  makeFolder?: boolean;
  /** If this is true, a file that is in the way is compared with the output, and refused only if it differs. */
  acceptsEqual?: boolean;
  /** The output is first written to this path. The caller removes it if the process is stopped. */
  temporary: string;
  /** This is given if the input or the output is `-`. */
  stdio?: Stdio | undefined;
}

export function destinationAt(path: string, options: Omit<Destination, 'path' | 'temporary'>): Destination {
  return { path, ...options, temporary: temporaryBeside(path) };
}

/** This says how a file that was in the way, and was left as it is, compares with the output. */
type Existing = 'equal' | 'different';

export interface Output extends Sink {
  replaceStart(bytes: Uint8Array): void;
  commit(): Promise<Existing | undefined>;
  /** Leaves nothing behind that was not committed. */
  close(): void;
}

/** Throws if writing there would destroy something. `input` and the files it lists are never overwritten, under any name. */
export function checkDestination(destination: Destination, input: string): void {
  const { path, makeFolder, dryRun, acceptsEqual, stdio } = destination;
  const isStandard = path === STANDARD_STREAM;
  if (isStandard && stdio?.stdout.isTTY && !dryRun) {
    throw new AacscopeError('usage', 'Standard output is a terminal. Redirect it, or give -o a file.');
  }
  const target = isStandard ? stdio && statOfStream(stdio.stdout) : statOf(path);
  const source = input === STANDARD_STREAM ? stdio && statOfStream(stdio.stdin) : input;
  const isTarget = (file: string | Stats): boolean =>
    target?.isFile() === true && isSameFile(isStandard ? target : path, file);
  const sameFile = (what: string): AacscopeError =>
    new AacscopeError('same-file', `The output, ${path}, is ${what}, which is never changed. Choose another name.`);
  if (source && isTarget(source)) throw sameFile('the input itself');
  // An output under the name of a missing segment would pass for that segment from then on.
  if (listedFiles(input).some((file) => file === resolve(path) || isTarget(file)))
    throw sameFile('a file that the playlist lists');
  if (isStandard) return;
  if (!makeFolder && !statOf(dirname(path)))
    throw new AacscopeError(
      'unwritable',
      `${path} cannot be written: its folder does not exist. Create it, or choose another place.`,
    );
  if (target?.isDirectory()) throw new AacscopeError('unwritable', `${path} is a folder. -o names a file.`);
  if (!target && isLink(linkTarget(path)))
    throw new AacscopeError('unwritable', `${path} cannot be written: its links go in a circle.`);
  if (isInTheWay(destination) && !dryRun && !acceptsEqual) throw alreadyExists(path);
}

/** Says whether the path is a pipe, a device or an open descriptor, which is written to and never replaced. */
export function isDevice(path: string): boolean {
  return path === STANDARD_STREAM || statOf(path)?.isFile() === false || descriptorNamed(path) !== undefined;
}

/** Says whether a file, or a link that leads nowhere, has the name and may not be replaced. */
function isInTheWay({ path, force }: Destination): boolean {
  return !force && !isDevice(path) && (statOf(path) !== undefined || isLink(path));
}

export function openOutput(destination: Destination): Output {
  const { path, dryRun } = destination;
  if (isInTheWay(destination)) return spooledOutput((scratch) => compareWithExisting(scratch, destination));
  if (dryRun) return spooledOutput(async () => undefined);
  if (isDevice(path)) return spooledOutput((scratch) => sendToDevice(scratch.chunks(), destination));
  try {
    return atomicOutput(destination);
  } catch (error) {
    throw writeError(error, path);
  }
}

/** Collects the output in a scratch file, which goes to `commit` when all is checked. */
function spooledOutput(commit: (scratch: ScratchFile) => Promise<Existing | undefined>): Output {
  const scratch = new ScratchFile();
  return { ...sinkOf(scratch), commit: () => commit(scratch), close: () => scratch.close() };
}

function sinkOf(file: ScratchFile): Omit<Output, 'commit' | 'close'> {
  return {
    replaceStart: (bytes) => file.replaceStart(bytes),
    write: (bytes) => file.append(bytes),
    chunks: () => file.chunks(),
    seekable: async () => file.randomAccess(),
  };
}

/** Sends chunks to a pipe or a device, as fast as it takes them. It may keep each chunk. */
export async function sendToDevice(
  chunks: AsyncIterable<Uint8Array>,
  { path, stdio }: Destination,
): Promise<undefined> {
  try {
    if (stdio && path === STANDARD_STREAM) await pipeline(chunks, stdio.stdout, { end: false });
    // A descriptor may lead to a file that the shell opened for appending.
    else await pipeline(chunks, createWriteStream(native(path), { flags: descriptorNamed(path) ? 'a' : 'w' }));
  } catch (error) {
    throw error instanceof AacscopeError ? error : writeError(error, path);
  }
}

async function compareWithExisting(scratch: ScratchFile, { path, dryRun }: Destination): Promise<Existing> {
  if (await holdsSameBytes(path, scratch)) return 'equal';
  if (dryRun) return 'different';
  throw alreadyExists(path, ', and differs from what would be written');
}

async function holdsSameBytes(path: string, scratch: ScratchFile): Promise<boolean> {
  if (statOf(path)?.size !== scratch.size) return false;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(native(path), 'r');
    let position = 0;
    for await (const chunk of scratch.chunks()) {
      if (Buffer.compare(chunk, readAt(descriptor, position, chunk.length)) !== 0) return false;
      position += chunk.length;
    }
    return true;
  } catch {
    // A file that cannot be read is not known to be equal.
    throw alreadyExists(path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function atomicOutput({ path, force, makeFolder, temporary }: Destination): Output {
  if (makeFolder) mkdirSync(native(dirname(path)), { recursive: true });
  const descriptor = createTemporary(temporary, path);
  const file = new ScratchFile(descriptor, (error) => writeError(error, path));
  return {
    ...sinkOf(file),
    async commit() {
      try {
        file.flush();
        syncToDisk(descriptor);
        if (force) renameThroughLinks(temporary, path);
        else renameWithoutReplacing(temporary, path);
        return undefined;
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
