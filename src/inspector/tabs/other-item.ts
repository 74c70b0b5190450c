// This pane takes the place of the tabs for a row that is not a frame.
import { findingOf } from '../../diagnose/findings/kinds.js';
import { secondsWords } from '../../diagnose/loss-words.js';
import type { Finding } from '../../diagnose/report.js';
import { detailsOf, locationOf } from '../../diagnose/tally.js';
import type { Frame, Item, TagFields } from '../../items/item.js';
import type { Missing } from '../../items/loss.js';
import { findingTitle, segmentPlaceWords } from '../../present/report-rows.js';
import { type Row, span, table } from '../../present/rows.js';
import { shellWord } from '../../text/escape.js';
import { clock } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import { type Pane, proseLine, text, textLines } from './pane.js';

type OtherItem = Exclude<Item, Frame>;

function findingAt(item: OtherItem, inputName: string): Finding | undefined {
  const cause = item.kind === 'gap' ? item.causedBy : undefined;
  const code = cause === 'capture-edge' ? undefined : (cause ?? item.code);
  return (
    code &&
    findingOf(
      code,
      { count: 1, bytes: item.length, locations: [locationOf(item, detailsOf(item))] },
      { file: shellWord(inputName), extension: '.aac', causes: [] },
    )
  );
}

export function itemTitle(item: OtherItem): Row {
  const finding = findingAt(item, '');
  if (finding) return findingTitle(finding);
  return [
    span(
      item.kind === 'gap' ? 'A cut frame at the edge of a live capture: no damage' : "The framing's own header",
      'bold',
    ),
  ];
}

export function otherItemPane(item: OtherItem, inputName: string): Pane {
  const finding = findingAt(item, inputName);
  const { title, artist, album, timestamp } = fieldsOf(item);
  const facts = [
    ['Missing', item.missing ? missingWords(item.missing) : undefined],
    ['Place', `${count(item.length, 'byte')} at offset ${item.offset}`],
    ['Segment', item.mediaSegment && segmentPlaceWords(item.mediaSegment)],
    ['Packet', item.packet?.toString()],
    ['Detail', item.kind === 'tag' ? undefined : item.detail],
    ['Title', title],
    ['Artist', artist],
    ['Album', album],
    ['HLS time', timestamp === undefined ? undefined : clock(timestamp)],
  ].flatMap(([name = '', words]) => (words ? [[span(name, 'dim'), span(words)]] : []));
  const words = finding ? [proseLine('message', finding.message), proseLine('advice', finding.advice, 'cyan')] : [];
  return {
    top: [text(itemTitle(item))],
    lines: [...textLines('item', [...table(facts), []]), ...words],
    colouredRanges: [],
  };
}

function missingWords(missing: Missing): string {
  return `${secondsWords(missing)} (${count(missing.frames, 'frame')})`;
}

function fieldsOf(item: OtherItem): TagFields {
  return item.kind === 'tag' ? item.fields : item.kind === 'event' ? item : {};
}
