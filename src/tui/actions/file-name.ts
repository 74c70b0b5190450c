import { STANDARD_STREAM } from '../../io/input.js';
import { isAddress } from '../../io/network/address.js';

/** What files made from an input are named after. */
export function fileNameOf(input: string): string {
  return input === STANDARD_STREAM || isAddress(input) ? 'stream.aac' : input;
}
