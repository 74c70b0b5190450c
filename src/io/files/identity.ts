// This file says where a name leads, and whether two names lead to one file.
import { readlinkSync, realpathSync, type Stats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { nameOf, native, statOf } from './paths.js';

/** Linux gives up on a chain of links at this length. */
const MAX_LINKS = 40;

/** FUSE gives this number to a file whose inode it does not know. */
const UNKNOWN_INODE = 0xffffffff;

/** These names stand for a file that this process already has open. */
const DESCRIPTOR_NAME = /^\/(?:dev|proc\/(?:self|\d+))\/fd\/(\d+)$/;

/** Returns the absolute path with every link resolved, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return nameOf(realpathSync.native(native(path), 'buffer'));
  } catch {
    const whole = resolve(path);
    return dirname(whole) === whole ? whole : join(realPath(dirname(whole)), basename(whole));
  }
}

/** Returns a key that is the same for every path to one place. It ignores letter case, as some file systems do. */
export function pathKey(path: string): string {
  return realPath(linkTarget(path)).normalize('NFC').toLowerCase();
}

/** Returns the name at the end of a chain of links, which need not exist. A name that is no link is its own target. */
export function linkTarget(path: string): string {
  let target = path;
  for (let links = 0; links < MAX_LINKS && !DESCRIPTOR_NAME.test(target); links++) {
    try {
      target = resolve(realPath(dirname(target)), nameOf(readlinkSync(native(target), 'buffer')));
    } catch {
      break;
    }
  }
  return target;
}

/** Returns the descriptor that a name such as /dev/stdout or /dev/fd/3 stands for, or undefined for any other name. */
export function descriptorNamed(path: string): number | undefined {
  // Windows has no such link, but its shells for Unix scripts know the name.
  if (path === '/dev/stdout') return 1;
  const digits = DESCRIPTOR_NAME.exec(resolve(linkTarget(path)))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** A file is given by its name or, if it has none, by its status. */
export function isSameFile(one: string | Stats, other: string | Stats): boolean {
  const [a, b] = [one, other].map((file) => (typeof file === 'string' ? statOf(file) : file));
  if (!a || !b || a.dev !== b.dev || a.ino !== b.ino) return false;
  if (hasInodeNumber(a)) return true;
  if (typeof one === 'string' && typeof other === 'string') return pathKey(one) === pathKey(other);
  return a.size === b.size && a.mtimeMs === b.mtimeMs;
}

/** Some network and phone file systems give all files one number, and those of Windows can be too large to be exact. */
function hasInodeNumber({ ino }: Stats): boolean {
  return ino > 0 && ino !== UNKNOWN_INODE && Number.isSafeInteger(ino);
}
