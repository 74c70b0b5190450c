// The components draw in Unicode and 256 colours. This module reduces their picture to what a terminal can show.
import { widthOf } from '../fit.js';

export interface Abilities {
  hasUnicode: boolean;
  colours: 0 | 16 | 256;
}

/** These terminals lack the symbols, whatever the locale says. */
const ASCII_TERMINALS = /^(linux|vt\d+|ansi|cons25)/;
const RICH_TERMINALS = /256|direct|kitty|ghostty|alacritty|wezterm|foot/;

export function abilitiesOf(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): Abilities {
  const { TERM = '', COLORTERM, NO_COLOR } = env;
  const isWindows = platform === 'win32';
  // Containers often set no locale at all, and are nearly always viewed in UTF-8.
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG || 'UTF-8';
  const hasUnicode = isWindows || (/utf-?8/i.test(locale) && !ASCII_TERMINALS.test(TERM));
  if (NO_COLOR) return { hasUnicode, colours: 0 };
  return { hasUnicode, colours: isWindows || COLORTERM || RICH_TERMINALS.test(TERM) ? 256 : 16 };
}

/** Each ASCII character stands for the symbols beside it. */
const ASCII_FOR: Readonly<Record<string, string>> = {
  '-': '─━┄–—−‐',
  '|': '│┃┆▏▕',
  '+': '✓┌┐└┘├┤┬┴┼╭╮╯╰',
  x: '✗×',
  '>': '▶▸›→»≥',
  '<': '◀‹←≤',
  '^': '▲↑',
  v: '▼▾↓',
  '*': '◆●•',
  o: '◇○',
  '~': '…',
  _: '▁▂',
  '.': '·░▃',
  ':': '▒▄',
  '=': '▓▅▆',
  '#': '█▇■',
  '%': '▚',
  '"': '“”▀',
  "'": '‘’',
};

const ASCII = new Map(
  Object.entries(ASCII_FOR).flatMap(([ascii, symbols]) => [...symbols].map((symbol) => [symbol, ascii] as const)),
);

// biome-ignore lint/suspicious/noControlCharactersInRegex: The pattern matches the escape codes that set a colour.
const COLOUR_CODE = /\x1b\[(3|4|9|10)(?:8;5;(\d+)|[0-79])m/g;

/** Returns a row of Ink's picture as the terminal can show it, with every cell in its place. */
export function reducedTo({ hasUnicode, colours }: Abilities, row: string): string {
  const text = hasUnicode
    ? row
    : row.replace(/\P{ASCII}/gu, (symbol) => ASCII.get(symbol) ?? '?'.repeat(widthOf(symbol)));
  if (colours === 256) return text;
  return text.replace(COLOUR_CODE, (code, layer: string, index: string | undefined) => {
    if (colours === 0) return '';
    return index === undefined ? code : `\x1b[${layer}${basicColour(Number(index))}m`;
  });
}

const CUBE = { start: 16, end: 232, side: 6 };
const DEFAULT_COLOUR = 9;

/** Returns the digit of the basic colour with the nearest hue. Greys become the default, which any theme shows well. */
function basicColour(index: number): number {
  if (index < CUBE.start) return index % 8;
  if (index >= CUBE.end) return DEFAULT_COLOUR;
  const levels = [2, 1, 0].map((power) => Math.floor((index - CUBE.start) / CUBE.side ** power) % CUBE.side);
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  if (low === high) return DEFAULT_COLOUR;
  // A basic colour has a bit each for red, green and blue. A faint share counts too, so that orange is not taken for red.
  return levels.reduce((digit, level, bit) => (level - low >= (high - low) / 3 ? digit | (1 << bit) : digit), 0);
}
