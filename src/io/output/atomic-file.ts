// An output file is written under a temporary name, and gets its own name only when it is whole.
import {
  constants,
  copyFileSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  linkSync,
  openSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { AacscopeError } from '../../text/error.js';
import { systemCode } from '../files/errors.js';
import { linkTarget } from '../files/identity.js';
import { native, statOf, temporaryName } from '../files/paths.js';

const PERMISSION_BITS = 0o777;

/** A file system without `fsync` answers with one of these. Any other error means that bytes were lost. */
const NOT_SUPPORTED = ['EINVAL', 'ENOSYS', 'ENOTSUP', 'EOPNOTSUPP', 'EPERM'];

/** A rename cannot cross file systems, so the temporary file lies where a link leads. */
export function temporaryBeside(path: string): string {
  return join(dirname(linkTarget(path)), temporaryName());
}

export function alreadyExists(path: string, remark = ''): AacscopeError {
  return new AacscopeError('exists', `${path} already exists${remark}. Add --force to replace it, or write elsewhere.`);
}

/** Creates the temporary file. It takes the mode and owner of a file at `path`, as far as the system allows. */
export function createTemporary(temporary: string, path: string): number {
  const replaced = statOf(path);
  if (!replaced) return openSync(native(temporary), 'wx+');
  const mode = replaced.mode & PERMISSION_BITS;
  const descriptor = openSync(native(temporary), 'wx+', mode);
  try {
    // The umask may have taken bits away.
    fchmodSync(descriptor, mode);
    fchownSync(descriptor, replaced.uid, replaced.gid);
  } catch {
    // Only root may give a file away, and some file systems have neither modes nor owners.
  }
  return descriptor;
}

export function syncToDisk(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!NOT_SUPPORTED.includes(systemCode(error))) throw error;
  }
}

/** Puts the temporary file in the place of what `path` leads to. A link stays a link. */
export function renameThroughLinks(temporary: string, path: string): void {
  const target = native(linkTarget(path));
  try {
    renameSync(native(temporary), target);
  } catch (error) {
    // The output's extension, and so the link, may have been settled after the temporary file's place.
    if (systemCode(error) !== 'EXDEV') throw error;
    const nearer = native(temporaryBeside(path));
    try {
      copyFileSync(native(temporary), nearer, constants.COPYFILE_EXCL);
      renameSync(nearer, target);
    } finally {
      rmSync(nearer, { force: true });
    }
  }
}

/**
 * Gives the temporary file its final name. Unlike a rename, a hard link fails if the name has been taken meanwhile. A
 * file system without links gets a rename.
 */
export function renameWithoutReplacing(temporary: string, path: string): void {
  try {
    linkSync(native(temporary), native(path));
  } catch (error) {
    if (systemCode(error) === 'EEXIST' || statOf(path)) throw alreadyExists(path);
    renameSync(native(temporary), native(path));
  }
}
