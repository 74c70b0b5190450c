import { readWhole, STANDARD_STREAM } from '../io/input/open.js';
import { decodeText } from '../text/decode.js';
import { AacscopeError } from '../text/error.js';
import { type Pasted, PLAIN_HEX, pastedBytes } from '../text/pasted/read-pasted.js';
import { count } from '../text/words.js';
import type { Shell } from './shell.js';

// The commands that work on loose bytes take them as text, from their arguments or from standard input.

/** Returns the arguments, or the text on standard input if there are none or only "-". */
export async function pastedTexts(shell: Shell, words: readonly string[] | undefined): Promise<readonly string[]> {
  if (words?.length && words.join() !== STANDARD_STREAM) return words;
  const text = shell.io.stdin.isTTY ? '' : decodeText(await readWhole(STANDARD_STREAM, shell.io));
  if (!text.trim())
    throw new AacscopeError('usage', 'No hex was given, as an argument or on standard input. Add --help for examples.');
  return [text];
}

export async function pastedText(shell: Shell, words: readonly string[] | undefined): Promise<string> {
  return (await pastedTexts(shell, words)).join(' ');
}

/** Returns the messages of all texts, and says how they were read. */
export function pastedMessages(shell: Shell, texts: readonly string[]): Uint8Array[] {
  const readings = texts.map((text, at) => {
    try {
      return text.trim() ? pastedBytes(text) : [];
    } catch (error) {
      if (texts.length === 1 || !(error instanceof AacscopeError)) throw error;
      throw new AacscopeError(error.code, `Message ${at + 1}: ${error.message}`);
    }
  });
  const messages = readings.flat().flatMap((pasted) => pasted.messages);
  const form = [...new Set(readings.flat().map((pasted) => pasted.form))].join(' and ');
  const byteCount = messages.reduce((sum, { length }) => sum + length, 0);
  if (messages.length > 0 && form !== PLAIN_HEX)
    shell.printError(
      `The text was read as ${form}, which gave ${count(byteCount, 'byte')} in ${count(messages.length, 'message')}.`,
    );
  return messages;
}

export function readingWords({ form, bytes }: Pasted): string {
  return `The text was read as ${form}, which gave ${count(bytes.length, 'byte')}.`;
}

/** Plain hex is what these commands ask for, so it needs no remark. */
export function sayHowRead(shell: Shell, pasted: Pasted): void {
  if (pasted.form !== PLAIN_HEX) shell.printError(readingWords(pasted));
}
