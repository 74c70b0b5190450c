// An argument that names no file may be the bytes themselves, pasted as text.

import { isSync } from '../framings/adts/header.js';
import { showsFormat } from '../read/detect.js';
import { AacscopeError } from '../text/error.js';
import { readPasted } from '../text/pasted/read-pasted.js';
import { statOf } from './paths.js';

/** Reports give this name to bytes that came as the argument. */
export const PASTED_NAME = 'pasted text';

/** A file name has no line break, no stretch this long without a slash or a dot, and no list of this many numbers. */
const UNLIKE_A_NAME = /\n|[^/.]{256}|(?:\b(?:0x)?[\da-f]{1,3}[\s,]+-?){7}/i;

/** Many a mistyped name is valid hex or base64, so text that could be a name counts only if it spells audio. */
export function isPastedArgument(argument: string): boolean {
  if (statOf(argument)) return false;
  const isUnlikeName = UNLIKE_A_NAME.test(argument);
  try {
    const bytes = readPasted(argument)?.bytes;
    return bytes !== undefined && (isUnlikeName || isSync(bytes, 0) || showsFormat(bytes));
  } catch (error) {
    if (error instanceof AacscopeError) return isUnlikeName;
    throw error;
  }
}
