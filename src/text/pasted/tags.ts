// A log may interleave several sources, such as RX and TX. Their bytes are no one stream, so they are never joined.
import { type Line, refusal } from './lines.js';

export interface Prefixed {
  line: Line;
  prefix: string;
}

const LEVEL_WORD = /\b(?:trace|verbose|debug|dbg|info?|notice|warn(?:ing)?|wrn|err(?:or)?)\b/gi;
const LEVEL_LETTER = /(?<=^|[\s[])[VDIWE](?=[\s/\]])/g;
const POINTER = /0x[\da-f]+/gi;
const COUNTER = /(frame|packet|pkt|block|chunk|seq|len|size)\d+/gi;
/** Digits that end a name, as in uart1, tell sources apart. All others are times, counts or lengths. */
const FREE_NUMBER = /(?<![a-z]{2}\d{0,9})\d+/gi;
const DIRECTION = /(?<![a-z])(?:(rx|recv|received)|tx|send|sent)(?![a-z])/i;
const MIXED_SOURCES = 'has another tag than the bytes before it (keep the lines of one tag, as grep does)';

/** Returns what the prefixes of one source share, which is all but their levels and numbers. */
export function tagOf(prefix: string): string {
  return prefix
    .replace(LEVEL_WORD, '')
    .replace(LEVEL_LETTER, '')
    .replace(POINTER, '')
    .replace(COUNTER, '$1')
    .replace(FREE_NUMBER, '')
    .replace(/\s/g, '');
}

/** Throws at the first row whose tag differs. A row without a prefix continues the one before it. */
export function requireOneTag(rows: Prefixed[]): void {
  requireOne(rows, tagOf);
}

/** Throws where received bytes meet sent ones. It serves text whose labels may rightly differ, as names in code do. */
export function requireOneDirection(rows: Prefixed[]): void {
  requireOne(rows, (prefix) => {
    const direction = DIRECTION.exec(prefix);
    if (!direction) return '';
    return direction[1] ? 'received' : 'sent';
  });
}

function requireOne(rows: Prefixed[], sourceOf: (prefix: string) => string): void {
  let first = '';
  for (const row of rows) {
    const source = row.prefix && sourceOf(row.prefix);
    first ||= source;
    if (source && source !== first) throw refusal(row.line, MIXED_SOURCES);
  }
}
