import { statOf } from '../../io/files/paths.js';

// yargs loses a lone "-" from a list, and keeps what follows "--" from the positionals. So those words are escaped
// with a character that no argument can hold, and restored once they are parsed.

const MARK = '\0';

/** Keeps a word from being taken for an option or a command. */
export function asLiteral(word: string): string {
  return word.startsWith(MARK) ? word : MARK + word;
}

export function escapeLiterals(words: readonly string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  return words.flatMap((word, at) => {
    if (at === end) return [];
    const isAfterOptions = at > end;
    const isFileNamedHelp = word === 'help' && at > 0 && statOf(word);
    return isAfterOptions || word === '-' || isFileNamedHelp ? asLiteral(word) : word;
  });
}

export function bare(word: string): string {
  return word.replace(MARK, '');
}

/** Once the words are respelled, only an option starts with a hyphen. */
export function isOperand(word: string): boolean {
  return !word.startsWith('-');
}

export function unescapeLiterals(given: Record<string, unknown>): void {
  const restored = (value: unknown): unknown => (typeof value === 'string' ? bare(value) : value);
  for (const [key, value] of Object.entries(given))
    given[key] = Array.isArray(value) ? value.map(restored) : restored(value);
}
