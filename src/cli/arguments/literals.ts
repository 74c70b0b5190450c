// yargs loses a lone "-" from a list, and keeps what follows "--" from the positionals. So those words are escaped
// with a character that no argument can hold, and restored once they are parsed.
import { statOf } from '../../io/paths.js';
import { AacscopeError } from '../../text/error.js';

const MARK = '\0';

/**
 * Rewrites a value of --refin or --refout as "true" or "false". yargs takes all but "true" for false, which would
 * silently change a CRC.
 */
function normaliseBoolean(word: string, before: string | undefined): string {
  const [, lead = '', value = /^--ref(in|out)$/.test(before ?? '') ? word : ''] =
    /^(--ref(?:in|out)=)(.*)/.exec(word) ?? [];
  if (/^(true|yes|1)$/i.test(value)) return `${lead}true`;
  if (/^(false|no|0)$/i.test(value)) return `${lead}false`;
  if (lead) throw new AacscopeError('usage', `${lead.slice(0, -1)} takes true or false, not "${value}".`);
  return word;
}

/** Keeps a word from being taken for an option or a command. */
export function asLiteral(word: string): string {
  return word.startsWith(MARK) ? word : MARK + word;
}

export function escapeLiterals(given: readonly string[]): string[] {
  const words = given.map((word, at) => normaliseBoolean(word, given[at - 1]));
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  return words.flatMap((word, at) => {
    if (at === end) return [];
    const isAfterOptions = at > end;
    const isFileNamedHelp = word === 'help' && at > 0 && statOf(word);
    return isAfterOptions || word === '-' || isFileNamedHelp ? asLiteral(word) : word;
  });
}

function unescaped(word: string): string {
  return word.replace(MARK, '');
}

export function unescapeLiterals(given: Record<string, unknown>): void {
  const bare = (value: unknown): unknown => (typeof value === 'string' ? unescaped(value) : value);
  for (const [key, value] of Object.entries(given)) given[key] = Array.isArray(value) ? value.map(bare) : bare(value);
}
