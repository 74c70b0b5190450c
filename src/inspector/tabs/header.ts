// The Header tab shows the header's bits above the letters of their fields, and then explains each field.

import { purposeOf } from '../../present/notes/notes.js';
import { type Row, span } from '../../present/rows.js';
import { sharedHeaderOf } from '../../read/syntax.js';
import { playsWords } from '../../records/frame-record.js';
import type { LoadedItem } from '../model/item-store.js';
import { entryOf, headerFieldsOf } from './header-fields.js';
import { itemTitle } from './other-item.js';
import { type Line, type Pane, proseLine, text } from './pane.js';
import { flippedBitOf, flipRanges, frameTypeRow, problemRows, verdictRow } from './status.js';

export function headerPane(loaded: LoadedItem): Pane {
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
      note: purposeOf(node.name) ?? node.meaning ?? '',
    };
  });
  const plays = frame && playsWords(frame);
  return {
    top: [...statusRows(loaded).map(text), { kind: 'header-bits', bytes, fields }],
    lines: [...table, ...(plays ? [proseLine('plays', `It plays as ${plays}.`)] : [])],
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
