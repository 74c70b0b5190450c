// These functions make the names of outputs.

import { numbered } from '../../diagnose/extensions.js';
import { statOf } from '../files/paths.js';

/** Returns the path itself or, if that is taken, the first numbered one that is free. */
export function freeName(path: string): string {
  let free = path;
  for (let number = 2; statOf(free); number++) free = numbered(path, number);
  return free;
}
