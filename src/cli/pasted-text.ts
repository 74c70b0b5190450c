import { readWhole, STANDARD_STREAM } from '../io/input.js';
import { decodeText } from '../text/decode.js';
import { AacscopeError } from '../text/error.js';

/** Returns the arguments joined, or the text on standard input if there are none or only "-". */
export async function pastedText(words: readonly string[] | undefined, separator: string): Promise<string> {
  if (words?.length && words.join() !== STANDARD_STREAM) return words.join(separator);
  const text = process.stdin.isTTY ? '' : decodeText(await readWhole(STANDARD_STREAM));
  if (!text.trim())
    throw new AacscopeError('usage', 'No hex was given, as an argument or on standard input. Add --help for examples.');
  return text;
}
