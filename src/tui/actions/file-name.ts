import { STANDARD_STREAM } from '../../io/input/open.js';
import { isAddress } from '../../io/network/address.js';

/** Returns the file name that copies and exports of an input are named after. */
export function fileNameOf(input: string): string {
  return input === STANDARD_STREAM || isAddress(input) ? 'stream.aac' : input;
}
