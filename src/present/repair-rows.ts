// These rows tell a person what a repair did.

import { NOT_CHECKED } from '../diagnose/loss-words.js';
import type { MissingAudio } from '../diagnose/report.js';
import type { ActionName } from '../framings/mending.js';
import { isFillable } from '../playout/conceal/concealer.js';
import { M4A } from '../read/formats.js';
import type { Action, RepairSummary, StandInCounts } from '../rewrite/summary.js';
import { isAboutLack } from '../rewrite/writers/lacks.js';
import { count, list } from '../text/words.js';
import { repairLossWords } from './repair-loss.js';
import { ALREADY_DONE, adviceRows, findingTitle, locationRows, statusSpan } from './report-rows.js';
import { paragraph, type Row, span, table } from './rows.js';

const DEFAULT_LIST_LIMIT = 3;

export const NEEDS_FORCE = 'the output exists, so a real run needs --force';

const SUPER_FRAME_CODES = ['uncorrectable', 'corrected-errors'];
/** These faults lie in a container's index or boxes, and not in a frame. */
const INDEX_CODES = ['wrong-offsets', 'damaged-box', 'joined-files'];

const ACTION_WORDS: Readonly<Record<ActionName, string>> = {
  removed: 'removed in',
  dropped: 'dropped',
  concealed: 'concealed',
  estimated: 'put an estimate, which may differ from the true audio, in place of',
  kept: 'kept what holds of',
  corrected: 'corrected',
  'bit-corrected': 'flipped a bit back in',
  'header-mended': 'mended the header of',
  'config-added': 'wrote what a decoder needs to start into',
  split: 'split',
  carved: 'found the frames by reading the data of',
  unwrapped: 'unwrapped',
  'crc-rewritten': 'wrote the right CRC in',
  'crc-stripped': 'stripped the CRC of',
};

/** The JSON's `sound` could be taken for audio, so text has other words for it. */
export function repairStatus({ status, secondsLost, uncountedLoss, framesUnchecked }: RepairSummary): string {
  if (status !== 'sound') return status;
  if (secondsLost || uncountedLoss) return 'incomplete';
  return framesUnchecked ? NOT_CHECKED : 'intact';
}

/** Returns the words that follow the status. */
export function outcomeWords(summary: RepairSummary): string {
  if (repairStatus(summary) === NOT_CHECKED)
    return `, since the audio of ${count(summary.framesUnchecked ?? 0, 'frame')} is not read`;
  return `${summary.status === 'partial' ? ' (damage remains)' : ''}, with ${repairLossWords(summary)}`;
}

export function totalWords({
  bytesCut,
  framesDropped,
  framesCorrected,
  framesConcealed,
  framesEstimated,
}: RepairSummary): string {
  const estimated = framesEstimated ? ` (${framesEstimated} by an estimate)` : '';
  const concealed = framesConcealed ? `, ${framesConcealed} concealed${estimated}` : '';
  return `${count(bytesCut, 'byte')} cut, ${count(framesDropped, 'frame')} dropped, ${framesCorrected} corrected${concealed}`;
}

function missingWords(
  { frames, estimated, locations }: MissingAudio,
  { framesConcealed, framesUnchecked }: RepairSummary,
): string {
  // No stand-in can be made for audio that is not read.
  const hint =
    framesConcealed === 0 && !framesUnchecked && locations.some(isFillable) ? '; --conceal keeps the timing' : '';
  return `${estimated ? 'about ' : ''}${count(frames, 'frame')} that the input lacks${hint}`;
}

function outputWords({ output, alreadyDone, needsForce }: RepairSummary): string {
  if (output !== null && alreadyDone) return `${output} (${ALREADY_DONE}, so nothing was written)`;
  if (output !== null) return output === '-' ? 'standard output' : output;
  if (alreadyDone) return `none: this was a dry run, and the repair is ${ALREADY_DONE}`;
  return `none: this was a dry run${needsForce ? `; ${NEEDS_FORCE}` : ''}`;
}

/** Returns each fact about the changes as its name and its words. */
export function repairFacts(summary: RepairSummary): string[][] {
  const { actions, textForm } = summary;
  const noChanges = summary.format ? 'none to the audio' : textForm ? 'none to those bytes' : 'none';
  return [
    ...(textForm ? [['Text', `read as ${textForm}, and turned into bytes`]] : []),
    ['Changes', actions.length ? totalWords(summary) : noChanges],
    ...(summary.missing ? [['Missing', missingWords(summary.missing, summary)]] : []),
    ...(summary.leftOut ? [['Left out', leftOutWords(summary.leftOut, summary.format)]] : []),
  ];
}

export function summaryRows(summary: RepairSummary, width: number, all: boolean): Row[] {
  const { input, actions, remaining = [], warnings = [] } = summary;
  const facts = [['Output', outputWords(summary)], ...repairFacts(summary)];
  return [
    [span(input, 'bold'), span(': '), statusSpan(repairStatus(summary), warnings), span(outcomeWords(summary))],
    ...table(
      facts.map(([name = '', words = '']) => [span(name, 'dim'), span(words)]),
      2,
    ),
    ...warnings.flatMap((warning) => [
      [],
      [span(isAboutLack(warning) ? '! Not all was kept' : '! Players may fail on the output', 'bold', 'yellow')],
      ...adviceRows(warning, width),
    ]),
    ...(summary.sampleRateGuess ? [[], [span('! Listen to the output', 'bold', 'yellow')]] : []),
    ...(summary.sampleRateGuess ? paragraph(summary.sampleRateGuess, width, 2) : []),
    ...actions.flatMap((action) => actionRows(action, all)),
    ...(remaining.length ? [[], [span('Still in the output:', 'bold')]] : []),
    ...remaining.flatMap((finding) => [
      findingTitle(finding),
      ...paragraph(finding.message, width, 2),
      ...locationRows(finding.locations.slice(0, DEFAULT_LIST_LIMIT)),
    ]),
  ];
}

function leftOutWords(parts: readonly string[], format: RepairSummary['format']): string {
  return `${list(parts, 'and')}${format === M4A.id ? '' : ': the output is a plain stream'}`;
}

function standInWords({ repeat, silence }: StandInCounts): string {
  const kinds = [
    ...(repeat ? [`a fading repeat in place of ${count(repeat, 'frame')}`] : []),
    ...(silence ? [`silence in place of ${count(silence, 'frame')}`] : []),
  ];
  return `put ${list(kinds, 'and')}`;
}

function actionRows({ code, action, count: amount, standIns, locations }: Action, all: boolean): Row[] {
  // A place without bytes is a hole, which may stand for any number of frames.
  const isHole = action === 'concealed' && locations[0]?.length === 0;
  const frameUnit = isHole ? 'hole' : SUPER_FRAME_CODES.includes(code) ? 'super frame' : 'frame';
  const unit = action === 'removed' || INDEX_CODES.includes(code) ? 'place' : frameUnit;
  const extent = action === 'carved' ? 'the file' : count(amount, unit);
  const places = all ? locations : locations.slice(0, DEFAULT_LIST_LIMIT);
  return [
    [],
    [span(code, 'bold'), span(`: ${standIns ? standInWords(standIns) : `${ACTION_WORDS[action]} ${extent}`}`)],
    ...locationRows(places),
    ...(amount > places.length ? [[span(`    and ${amount - places.length} more`, 'dim')]] : []),
  ];
}
