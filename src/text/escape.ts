// Titles and file names come from strangers. These functions keep them text wherever they are shown.

/** This matches control characters, line separators and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

function codeOf(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, '0');
}

/** Makes text safe on a terminal, by spelling out whatever could move the cursor or change the style. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character > '\xff' ? `\\u${codeOf(character, 4)}` : `\\x${codeOf(character, 2)}`,
  );
}

/** Returns JSON that is also safe on a terminal, since `JSON.stringify` alone lets C1 controls through. */
export function printableJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(UNPRINTABLE, (character) =>
    character === '\n' ? character : `\\u${codeOf(character, 4)}`,
  );
}

/** Quotes a path as one word of a POSIX shell, for the commands that messages suggest. */
export function shellWord(path: string): string {
  const word = path.startsWith('-') && path !== '-' ? `./${path}` : path;
  if (printable(word) !== word) return `$'${printable(word.replace(/['\\]/g, '\\$&'))}'`;
  return /^[\w./:@%+,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

const ENTITIES: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

/** Makes one line safe as XML text or as an attribute. What XML forbids even as a reference is spelled out. */
export function xmlText(text: string): string {
  return printable(text)
    .replace(/[\ufffe\uffff]/g, (character) => `\\u${codeOf(character, 4)}`)
    .replace(/[&<>"']/g, (character) => `&${ENTITIES[character]};`);
}

/** Formats one CSV cell. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvCell(value: string | number | boolean | null | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = printable(value).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
