// The Header tab shows the header's bits above the letters of their fields, and then explains each field.
import { bitsAt } from '../../bits/bytes.js';
import { HEADER_BYTES } from '../../framings/adts/header.js';
import { paragraph, type Row, span } from '../../present/rows.js';
import { sharedHeaderOf } from '../../read/syntax.js';
import { playsWords } from '../../records/frame-record.js';
import type { LoadedItem } from '../model/item-store.js';
import { entryOf, type HeaderField, headerFieldsOf } from './header-fields.js';
import { HEADER_NOTES } from './header-notes.js';
import { itemTitle } from './other-item.js';
import {
  type Area,
  type Content,
  holds,
  type Line,
  lineIndex,
  NOTE_ROWS,
  type Pane,
  rowsOf,
  text,
  textLines,
} from './pane.js';
import { BINARY_BYTE_COLUMNS, bitRuns, type Run } from './runs.js';
import { flippedBitOf, flipRanges, frameTypeRow, problemRows, verdictRow } from './status.js';

/** Where rows are short, these ADTS fields share them, so that the whole header stays in view. */
const LEADING_ROW = ['syncword', 'id', 'layer'];
const FLAG_ROWS = [
  ['private_bit', 'original_copy', 'home'],
  ['copyright_identification_bit', 'copyright_identification_start'],
];

const MIN_WIDTH_TO_FOLD = 48;
/** Below this height, one row must do for the frame's problems. */
const MIN_HEIGHT_FOR_ALL_PROBLEMS = 17;

/** A strip is a row of bits above a row of field letters. */
type Strip = [bits: Run[], letters: Run[]];

const ELLIPSIS: Run = { text: '…', tone: 'quiet' };

export function headerPane(loaded: LoadedItem, chosenKey: string | undefined, { width, height }: Area): Pane {
  const frame = loaded.item.kind === 'frame' ? loaded.item : undefined;
  // A header that lies outside the frame has no bits to highlight in the frame's bytes.
  const outer = frame && sharedHeaderOf(frame.context);
  const { bytes, syntax } = outer ?? loaded;
  const fields = headerFieldsOf(syntax, outer ? undefined : flippedBitOf(loaded));
  const table = fields.map((node): Line => {
    const check = outer ? undefined : frame?.crcChecks.find(({ bit }) => bit === node.bit);
    return {
      key: node.key,
      content: { kind: 'header-field', entry: entryOf(node, check) },
      field: outer ? undefined : node,
      node,
      note: HEADER_NOTES[node.name] ?? node.meaning ?? '',
    };
  });
  const strips = stripsOf(bytes, fields, fields[lineIndex(table, chosenKey)], width);
  const plays = frame && playsWords(frame);
  const playback = textLines('plays', plays ? paragraph(`It plays as ${plays}.`, width) : []);
  const status = statusRows(loaded).slice(0, height < MIN_HEIGHT_FOR_ALL_PROBLEMS ? 1 : undefined);

  // Where rows are short, the flags share theirs first, and then only the chosen field's strip of bits is shown.
  const room = height - NOTE_ROWS - status.length;
  const fits = (lines: readonly Line[]): boolean => 2 * strips.length + rowsOf(lines).length <= room;
  const lines = [...(fits([...table, ...playback]) || width < MIN_WIDTH_TO_FOLD ? table : folded(table)), ...playback];
  const shown = fits(lines) ? strips : strips.filter(({ isChosen }) => isChosen).slice(0, 1);
  const endsEarly = shown.at(-1) !== strips.at(-1);
  const pictures = shown
    .flatMap(({ rows }) => rows)
    .map((runs): Content => ({ kind: 'picture', runs: endsEarly ? [...runs, ELLIPSIS] : runs }));
  return {
    top: [...status.map(text), ...pictures],
    lines,
    colouredRanges: [...(outer ? [] : fields), ...flipRanges(loaded)],
  };
}

function statusRows(loaded: LoadedItem): Row[] {
  const { item } = loaded;
  if (item.kind !== 'frame')
    return [[...itemTitle(item), span(item.kind === 'gap' && item.detail ? `: ${item.detail}` : '')]];
  const problems = problemRows(loaded);
  return problems.length ? problems : [frameTypeRow(item) ?? verdictRow(item)];
}

/** Puts the fields that say least side by side. A header without those fields stays as it is. */
function folded(lines: readonly Line[]): Line[] {
  const named = (name: string): Line[] => lines.filter(({ node }) => node?.name === name);
  const shared = [LEADING_ROW, ...FLAG_ROWS].flat();
  if (!shared.every((name) => named(name).length === 1)) return [...lines];
  const rowOf = (names: readonly string[]): Line[] =>
    names.flatMap(named).map((line, index) => ({ ...line, sharesRow: index > 0 }));
  const others = lines.filter(({ node }) => !shared.includes(node?.name ?? ''));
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
