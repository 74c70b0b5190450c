// An argument that names no file may be the bytes themselves, pasted as text.

import { isSync } from '../../framings/adts/header.js';
import { isLoasSync } from '../../framings/loas/frame.js';
import { showsFormat } from '../../read/detect.js';
import { AacscopeError } from '../../text/error.js';
import { parseHex } from '../../text/hex-input.js';
import { readPasted } from '../../text/pasted/read-pasted.js';
import { statOf } from '../files/paths.js';

/** A file name has no line break, no stretch this long without a slash or a dot, and no list of this many numbers. */
const UNLIKE_A_NAME = /\n|[^/.]{256}|(?:\b(?:0x)?[\da-f]{1,3}[\s,]+-?){7}/i;
/** The first two bytes of unbroken hex can be read even if the copy ends inside a byte. */
const START_OF_HEX = /^[\da-f]{4}(?=[\da-f]+$)/i;

/** Many a mistyped name is valid hex or base64, so text that could be a name counts only if it spells audio. */
export function isPastedArgument(argument: string): boolean {
  if (statOf(argument)) return false;
  const isUnlikeName = UNLIKE_A_NAME.test(argument);
  try {
    const pasted = readPasted(argument);
    if (!pasted) return false;
    const { bytes, encoding } = pasted;
    // In base64 the short LOAS syncword is two letters that a name may well start with.
    const opensFrame = isSync(bytes, 0) || (encoding === 'hex' && isLoasSync(bytes, 0));
    return isUnlikeName || opensFrame || showsFormat(bytes);
  } catch (error) {
    if (!(error instanceof AacscopeError)) throw error;
    const start = parseHex(START_OF_HEX.exec(argument)?.[0] ?? '');
    return isUnlikeName || isSync(start, 0) || isLoasSync(start, 0);
  }
}
