// This file parses counts, rates, times and ranges as people type them.
import { AacscopeError } from './error.js';

/** A range includes both of its ends. */
export interface Range {
  from: number;
  to: number;
}

/** Parses decimal digits, which may be grouped as in 12,000 or 12_000. */
export function parseCount(typed: string): number | undefined {
  const text = typed.normalize('NFKC').trim();
  return /^(\d+|\d{1,3}([,_ ]\d{3})+)$/.test(text) ? Number(text.replace(/\D/g, '')) : undefined;
}

/** Returns the rate in Hz for text such as `44100`, `44,100 Hz`, `44.1k` or `44,1 kHz`. */
export function parseRate(typed: string): number | undefined {
  const text = typed
    .normalize('NFKC')
    .toLowerCase()
    .trim()
    .replace(/\s*hz$/, '');
  const hertz = parseCount(text.replace(/^(\d{1,2})\.(\d{3})$/, '$1$2'));
  if (hertz !== undefined && hertz >= 1000) return hertz;
  const kilohertz = /^(\d{1,3}(?:[.,]\d+)?)\s*k?$/.exec(text)?.[1];
  return kilohertz === undefined ? undefined : Math.round(1000 * Number(kilohertz.replace(',', '.')));
}

/** Returns the bits a second for text such as `128000`, `128k` or `128 kbit/s`. A number below 1000 counts thousands. */
export function parseBitrate(typed: string): number | undefined {
  const [, number = '', kilo] = /^(.*?)\s*(k?)(?:b(?:it)?(?:ps|\/s)?)?$/is.exec(typed.trim()) ?? [];
  const value = parseCount(number) ?? (/^\d+\.\d+$/.test(number) ? Number(number) : undefined);
  return value === undefined ? undefined : Math.round(kilo || value < 1000 ? 1000 * value : value);
}

const DECIMAL = String.raw`\d+(?:\.\d*)?|\.\d+`;
const CLOCK = new RegExp(String.raw`^(?:(?:(\d+):)?(\d+):)?(${DECIMAL})$`);
const UNITS = new RegExp(`^(?:(${DECIMAL})h)?(?:(${DECIMAL})m(?:in)?)?(?:(${DECIMAL})s(?:ec)?)?(?:(${DECIMAL})ms)?$`);

/** Returns the seconds for text such as `83.5`, `1:23.5`, `0:01:23,5` or `1m23.5s`. */
export function parseTime(typed: string): number | undefined {
  const text = typed
    .normalize('NFKC')
    .toLowerCase()
    .trim()
    .replace(',', '.')
    .replace(/\s+(?=[a-z])|(?<=[a-z])\s+/g, '');
  const match = text ? (CLOCK.exec(text) ?? UNITS.exec(text)) : null;
  if (!match) return undefined;
  const [hours = 0, minutes = 0, seconds = 0, milliseconds = 0] = match.slice(1).map((part) => Number(part ?? 0));
  return hours * 3600 + minutes * 60 + seconds + milliseconds / 1000;
}

const RANGE_SIGN = /\.{2,3}|[-‐–—−]/;

/** Parses `10-20`, `10..20`, `10-`, `-20` or `10`. The error for any other text shows `example`. */
export function parseRange(
  typed: string,
  parse: (text: string) => number | undefined,
  option: string,
  example: string,
): Range {
  const ends = typed
    .normalize('NFKC')
    .split(RANGE_SIGN)
    .map((end) => end.trim());
  const [first = '', last = first] = ends;
  const from = first ? parse(first) : 0;
  const to = last ? parse(last) : Number.POSITIVE_INFINITY;
  if (ends.length > 2 || (!first && !last) || from === undefined || to === undefined) {
    throw new AacscopeError('usage', `${option} takes a range such as ${example}, not "${typed}".`);
  }
  if (to < from) throw new AacscopeError('usage', `${option} ${typed} ends before it starts. Swap its ends.`);
  return { from, to };
}

/** A comma before exactly three digits may group thousands, as in 12,000, and then it does not part a list. */
const THOUSANDS = /^\d{1,3}(,\d{3})+$/;

/** Parses a list of frame numbers and ranges, such as `3,5,9-12`. */
export function parseFrameList(typed: string, option: string): Range[] {
  const parse = (text: string): Range => parseRange(text, parseCount, option, '10-20 or 3,5,9-12');
  const text = typed.normalize('NFKC').trim();
  const ends = text.split(RANGE_SIGN).map((end) => end.trim());
  const isOneRange = ends.length <= 2 && ends.every((end) => !end.includes(',') || THOUSANDS.test(end));
  return (isOneRange && !text.includes(';') ? [text] : text.replace(/[,;]$/, '').split(/[,;]/)).map(parse);
}
