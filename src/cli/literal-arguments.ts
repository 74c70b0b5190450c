// yargs loses a lone "-" from a list, and keeps what follows "--" from the positionals. So those words are disguised
// with a character that no argument can hold, and restored once they are parsed.
const MARK = '\0';

export function disguise(words: readonly string[]): string[] {
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  return words.flatMap((word, at) => (at === end ? [] : at > end || word === '-' ? MARK + word : word));
}

export function restore(given: Record<string, unknown>): void {
  const bare = (value: unknown): unknown => (typeof value === 'string' ? value.replace(MARK, '') : value);
  for (const [key, value] of Object.entries(given)) given[key] = Array.isArray(value) ? value.map(bare) : bare(value);
}
