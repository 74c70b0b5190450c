import type { Difference, StreamDiff } from '../diff/difference.js';
import { hex } from '../text/numbers.js';
import { count } from '../text/words.js';
import { paragraph, type Row, span, table } from './rows.js';

const KIND_WORDS = { header: 'header', changed: 'changed', 'only-a': 'only in A', 'only-b': 'only in B' } as const;

export function diffRows(diff: StreamDiff, [nameA, nameB]: readonly [string, string], width: number): Row[] {
  const { summary, differences, omitted, sameAudio } = diff;
  const heading = ['', 'frame in A', 'frame in B', ''].map((text) => span(text, 'dim'));
  const cells = differences.map((difference) => [
    span(KIND_WORDS[difference.kind]),
    span(String(difference.frameA)),
    span(String(difference.frameB)),
    span(detailOf(difference)),
  ]);
  return [
    [span('A  ', 'dim'), span(nameA, 'bold')],
    [span('B  ', 'dim'), span(nameB, 'bold')],
    [],
    ...paragraph(
      summary,
      width,
      0,
      ...(differences.length ? [] : ['green' as const]),
      ...(sameAudio ? [] : ['red' as const]),
    ),
    ...(cells.length ? [[], ...table([heading, ...cells], 0, [1, 2])] : []),
    ...(omitted ? [[span(`Add --all for ${count(omitted, 'more difference')}.`, 'dim')]] : []),
  ];
}

function detailOf(difference: Difference): string {
  if (difference.kind === 'header') {
    const { field, a, b } = difference;
    const shown = (value: number | null): string =>
      value === null ? 'absent' : field.includes('crc') ? `0x${hex(value, 4)}` : String(value);
    return `${count(difference.count, 'frame')}, ${field} ${shown(a)} in A and ${shown(b)} in B`;
  }
  const blocks = count(difference.count, 'block');
  if (difference.kind !== 'changed') return blocks;
  return `${blocks}, first at bit ${difference.bit}${difference.field ? ` (${difference.field})` : ''}`;
}
