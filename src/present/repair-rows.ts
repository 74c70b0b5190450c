// These rows tell a person what a repair did.

import type { ActionName } from '../framings/mending.js';
import type { Action, RepairSummary } from '../rewrite/summary.js';
import { count, list } from '../text/words.js';
import { findingTitle, locationRows } from './report-rows.js';
import { paragraph, type Row, type Span, span, type TextStyle, table } from './rows.js';

const DEFAULT_LIST_LIMIT = 3;

const SUPER_FRAME_CODES = ['uncorrectable', 'corrected-errors'];

const ACTION_WORDS: Readonly<Record<ActionName, string>> = {
  removed: 'removed in',
  dropped: 'dropped',
  concealed: 'put silence in place of',
  kept: 'kept what holds of',
  corrected: 'corrected',
  'bit-corrected': 'flipped a bit back in',
  'header-mended': 'mended the header of',
  'config-added': 'wrote what a decoder needs to start into',
  split: 'split',
  unwrapped: 'unwrapped',
  'crc-rewritten': 'wrote the right CRC in',
  'crc-stripped': 'stripped the CRC of',
};

const STATUS_STYLES: Readonly<Record<string, TextStyle>> = {
  intact: 'green',
  repaired: 'green',
  partial: 'yellow',
  damaged: 'red',
  refused: 'red',
  unreadable: 'red',
};

/** The JSON's `sound` could be taken for audio, so text has another word for it. */
export function statusWord(status: string): string {
  return status === 'sound' ? 'intact' : status;
}

export function statusSpan(status: string): Span {
  const style = STATUS_STYLES[status];
  return style ? span(status, 'bold', style) : span(status, 'dim');
}

export function totalWords({ bytesCut, framesDropped, framesCorrected, secondsLost }: RepairSummary): string {
  const lost = `${secondsLost.toFixed(secondsLost ? 3 : 0)} s lost`;
  return `${count(bytesCut, 'byte')} cut, ${count(framesDropped, 'frame')} dropped, ${framesCorrected} corrected, ${lost}`;
}

export function summaryRows(summary: RepairSummary, width: number, all: boolean): Row[] {
  const { input, output, status, actions, textForm, remaining = [] } = summary;
  const place = output === null ? 'none: this was a dry run' : output === '-' ? 'standard output' : output;
  const noChanges = textForm ? 'none to those bytes' : 'none';
  const facts = [
    ['Output', place],
    ...(textForm ? [['Text', `read as ${textForm}, and turned into bytes`]] : []),
    ['Changes', actions.length ? totalWords(summary) : noChanges],
    ...(summary.leftOut ? [['Left out', `${list(summary.leftOut, 'and')}: the output is a plain stream`]] : []),
  ];
  return [
    [
      span(input, 'bold'),
      span(': '),
      statusSpan(statusWord(status)),
      span(status === 'partial' ? ' (damage remains)' : ''),
    ],
    ...table(
      facts.map(([name = '', words = '']) => [span(name, 'dim'), span(words)]),
      2,
    ),
    ...(actions.some(({ code }) => code === 'junk' || code === 'lost-packets')
      ? paragraph(
          'Frames that were lost whole, or overwritten by junk, leave no trace and are not counted.',
          width,
          2,
          'dim',
        )
      : []),
    ...actions.flatMap((action) => actionRows(action, all)),
    ...(remaining.length ? [[], [span('Still in the output:', 'bold')]] : []),
    ...remaining.flatMap((finding) => [
      findingTitle(finding),
      ...paragraph(finding.message, width, 2),
      ...locationRows(finding.locations.slice(0, DEFAULT_LIST_LIMIT)),
    ]),
  ];
}

function actionRows({ code, action, count: amount, locations }: Action, all: boolean): Row[] {
  const frameUnit = SUPER_FRAME_CODES.includes(code) ? 'super frame' : 'frame';
  const unit = action === 'removed' ? 'place' : frameUnit;
  const places = all ? locations : locations.slice(0, DEFAULT_LIST_LIMIT);
  return [
    [],
    [span(code, 'bold'), span(`: ${ACTION_WORDS[action]} ${count(amount, unit)}`)],
    ...locationRows(places),
    ...(amount > places.length ? [[span(`    and ${amount - places.length} more`, 'dim')]] : []),
  ];
}
