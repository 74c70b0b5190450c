// These functions make the names of outputs.

import { extensionOf } from '../../diagnose/extensions.js';
import { statOf } from '../files/paths.js';

export function stemOf(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

export function numbered(path: string, number: number): string {
  return `${stemOf(path)}-${number}${path.slice(stemOf(path).length)}`;
}

/** Returns the path itself or, if that is taken, the first numbered one that is free. */
export function freeName(path: string): string {
  let free = path;
  for (let number = 2; statOf(free); number++) free = numbered(path, number);
  return free;
}
