// These functions turn the fields of a header into the entries of the Header tab's table.
import { ERROR_NODE, leavesOf, type SyntaxNode } from '../../bits/field-tree.js';
import type { CrcCheck } from '../../items/item.js';
import { binary, hex } from '../../text/numbers.js';
import { ADTS_LETTERS } from './adts-letters.js';
import { type HeaderEntry, type HeaderField, holds } from './pane.js';

/** These fields are patterns and not amounts, so they read best in hex. */
const PATTERN_FIELD = /sync|crc|firecode/i;

const PAYLOAD_GROUPS = ['raw_data_block', 'UsacFrame'];

/** Two tones take turns, which is enough to tell each field from its neighbours. */
export function headerFieldsOf(syntax: readonly SyntaxNode[], flippedBit: number | undefined): HeaderField[] {
  const headers = syntax.filter(({ name, children }) => children && !PAYLOAD_GROUPS.includes(name));
  const fields = leavesOf(headers).filter(({ name }) => name !== ERROR_NODE);
  const isAdts = headers[0]?.name === 'adts_header';
  return fields.map((field, index) => ({
    ...field,
    key: `${field.name}#${fields.slice(0, index).filter(({ name }) => name === field.name).length}`,
    letter: isAdts ? (ADTS_LETTERS[field.name] ?? '?') : String.fromCharCode(97 + (index % 26)),
    tone: flippedBit !== undefined && holds(field, flippedBit) ? 'fault' : index % 2 ? 'second' : 'accent',
  }));
}

export function valueText({ name, bits, value }: SyntaxNode): string {
  if (value === undefined) return '';
  return PATTERN_FIELD.test(name) && bits > 1 ? `0x${hex(value, Math.ceil(bits / 4))}` : String(value);
}

/** `check` is the CRC that the field stores, if it stores one. */
export function entryOf(field: HeaderField, check: CrcCheck | undefined): HeaderEntry {
  const { letter, tone, name, bits, value, meaning = '' } = field;
  const text = valueText(field);
  return {
    letter,
    tone,
    name,
    binary: value === undefined ? '' : binary(value, bits),
    value: text,
    ...(check ? checkMeaning(check) : { meaning: `0x${meaning}` === text ? '' : meaning, meaningTone: 'plain' }),
  };
}

function checkMeaning({ stored, computed }: CrcCheck): Pick<HeaderEntry, 'meaning' | 'meaningTone'> {
  if (computed === stored) return { meaning: '✓ matches', meaningTone: 'good' };
  const meaning = computed === undefined ? '✗ cannot be verified' : `✗ computed 0x${hex(computed, 4)}`;
  return { meaning, meaningTone: 'fault' };
}
