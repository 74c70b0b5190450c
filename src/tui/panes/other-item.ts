// This pane takes the place of the tabs for a row that is not a frame.
import { findingOf } from '../../diagnose/finding-kinds.js';
import type { Frame, Item, TagFields } from '../../items/item.js';
import { findingTitle } from '../../present/report-rows.js';
import { paragraph, span, table } from '../../present/rows.js';
import { shellWord } from '../../text/escape.js';
import { clock } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import { type Pane, textLines } from './pane.js';

export function otherItemPane(item: Exclude<Item, Frame>, inputName: string, width: number): Pane {
  const cause = item.kind === 'gap' ? item.causedBy : undefined;
  const code = cause === 'capture-edge' ? undefined : (cause ?? item.code);
  const finding =
    code &&
    findingOf(code, { count: 1, bytes: item.length, locations: [] }, { file: shellWord(inputName), causes: [] });
  const { title, artist, album, timestamp } = fieldsOf(item);
  const facts = [
    ['Place', `${count(item.length, 'byte')} at offset ${item.offset}`],
    ['Detail', item.kind === 'tag' ? undefined : item.detail],
    ['Title', title],
    ['Artist', artist],
    ['Album', album],
    ['HLS time', timestamp === undefined ? undefined : clock(timestamp)],
  ].flatMap(([name = '', words]) => (words ? [[span(name, 'dim'), span(words)]] : []));
  const rows = [
    ...table(facts),
    [],
    ...paragraph(finding?.message ?? '', width),
    ...paragraph(finding?.advice ?? '', width, 0, 'cyan'),
  ];
  return {
    top: [
      finding
        ? findingTitle(finding)
        : [span(cause ? 'A cut frame at the edge of a live capture: no damage' : "The framing's own header", 'bold')],
    ],
    lines: textLines('item', rows),
    colouredRanges: [],
  };
}

function fieldsOf(item: Exclude<Item, Frame>): TagFields {
  return item.kind === 'tag' ? item.fields : item.kind === 'event' ? item : {};
}
