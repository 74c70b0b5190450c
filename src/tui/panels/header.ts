import { bitsAt } from '../../bits/bytes.js';
import { HEADER_BYTES } from '../../framings/adts/header.js';
import { type HeaderBits, type HeaderField, holds, lineIndex } from '../../inspector/tabs/pane.js';
import { type Area, NOTE_ROWS, rowsOf, type Shown, type ShownLine, type ShownPane } from './area.js';
import { BINARY_BYTE_COLUMNS, bitRuns, type Run } from './runs.js';

// This file fits the Header tab, whose bits and table must share a few rows.

/** Where rows are short, these ADTS fields share them, so that the whole header stays in view. */
const LEADING_ROW = ['syncword', 'id', 'layer'];

const FLAG_ROWS = [
  ['private_bit', 'original_copy', 'home'],
  ['copyright_identification_bit', 'copyright_identification_start'],
];

/** These share rows as well where the bits would be cut otherwise. */
const FURTHER_ROWS = [
  ['protection_absent', 'profile'],
  ['buffer_fullness', 'number_of_raw_data_blocks_in_frame'],
];
const MIN_WIDTH_TO_FOLD = 48;

/** Below this height, one row must do for the frame's problems. */
const MIN_HEIGHT_FOR_ALL_PROBLEMS = 17;

/** A strip is a row of bits above a row of field letters. */
type Strip = [bits: Run[], letters: Run[]];

const ELLIPSIS: Run = { text: '…', tone: 'quiet' };

/** `pane` has its lines wrapped, and the rows of the frame's status at its top. */
export function withHeaderBits(
  pane: ShownPane,
  { bytes, fields }: HeaderBits,
  chosenKey: string | undefined,
  { width, height }: Area,
): ShownPane {
  const strips = stripsOf(bytes, fields, fields[lineIndex(pane.lines, chosenKey)] ?? fields[0], width);
  const status = pane.top.slice(0, height < MIN_HEIGHT_FOR_ALL_PROBLEMS ? 1 : undefined);

  // Where rows are short, the flags share theirs first, and then only the chosen field's strip of bits is shown.
  const room = height - NOTE_ROWS - status.length;
  const [table, rest] = [pane.lines.slice(0, fields.length), pane.lines.slice(fields.length)];
  const fits = (lines: readonly ShownLine[]): boolean => 2 * strips.length + rowsOf(lines).length - rest.length <= room;

  const foldings =
    width < MIN_WIDTH_TO_FOLD ? [] : [[], FURTHER_ROWS].map((further) => [...folded(table, further), ...rest]);
  const lines = [pane.lines, ...foldings].find(fits) ?? foldings.at(-1) ?? pane.lines;
  const shown = fits(lines) ? strips : strips.filter(({ isChosen }) => isChosen).slice(0, 1);
  const endsEarly = shown.at(-1) !== strips.at(-1);
  const pictures = shown
    .flatMap(({ rows }) => rows)
    .map((runs): Shown => ({ kind: 'picture', runs: endsEarly ? [...runs, ELLIPSIS] : runs }));
  return { ...pane, top: [...status, ...pictures], lines };
}

/** Puts the fields that say least side by side. A header without those fields stays as it is. */
function folded(lines: readonly ShownLine[], further: readonly string[][]): ShownLine[] {
  const named = (name: string): ShownLine[] => lines.filter(({ node }) => node?.name === name);
  const shared = [LEADING_ROW, ...FLAG_ROWS].flat();
  if (!shared.every((name) => named(name).length === 1)) return [...lines];
  const rowOf = (names: readonly string[]): ShownLine[] =>
    names.flatMap(named).map((line, index) => ({ ...line, sharesRow: index > 0 }));
  const others = lines
    .filter(({ node }) => !shared.includes(node?.name ?? ''))
    .map((line) => ({ ...line, sharesRow: further.some(([, second]) => second === line.node?.name) }));
  return [...rowOf(LEADING_ROW), ...others, ...FLAG_ROWS.flatMap(rowOf)];
}

/** Returns the header as strips of as many bytes as fit, and says which of them hold the chosen field. */
function stripsOf(
  bytes: Uint8Array,
  fields: readonly HeaderField[],
  chosen: HeaderField | undefined,
  width: number,
): { rows: Strip; isChosen: boolean }[] {
  const [first, last] = [fields[0], fields.at(-1)];
  if (!first || !last) return [];
  const length = last.bit + last.bits - first.bit;
  const room = 8 * Math.floor(width / BINARY_BYTE_COLUMNS);
  // If the header needs several strips, the break comes before the CRC where possible.
  const perStrip = length <= room ? room : Math.min(room, 8 * HEADER_BYTES);
  return Array.from({ length: Math.ceil(length / perStrip) }, (_, index) => {
    const range = { bit: first.bit + index * perStrip, bits: Math.min(perStrip, length - index * perStrip) };
    const rowOf = (characterOf: (bit: number, field: HeaderField | undefined) => string): Run[] =>
      bitRuns(range.bit, range.bits, (bit): Run => {
        const field = fields.find((candidate) => holds(candidate, bit));
        return {
          text: characterOf(bit, field),
          tone: field?.tone ?? 'quiet',
          isChosen: field === chosen,
          key: field?.key,
        };
      });
    return {
      rows: [rowOf((bit) => String(bitsAt(bytes, bit, 1))), rowOf((_, field) => field?.letter ?? '·')],
      isChosen: holds(range, chosen?.bit ?? first.bit),
    };
  });
}
