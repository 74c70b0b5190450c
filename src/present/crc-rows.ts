// These rows present the result of `crc` to a person: the conclusion first, then the evidence.

import { explanationWords, stopWords } from '../diagnose/crc/cause-words.js';
import type { Cause, Mismatch } from '../diagnose/crc/causes.js';
import type { CrcReport } from '../diagnose/crc/crc-report.js';
import type { Explanation } from '../diagnose/crc/explanation.js';
import type { WorkedCheck, WorkedFrame, WorkedRegion } from '../diagnose/crc/worked-frame.js';
import type { Report } from '../diagnose/report.js';
import type { Frame, Region } from '../items/item.js';
import { CRC_KINDS } from '../read/crc-kinds.js';
import { percent } from '../text/numbers.js';
import { count } from '../text/words.js';
import { orderingRows } from './ordering-rows.js';
import { recipeRows } from './recipe-rows.js';
import { adviceRows, crcWords, locationRows } from './report-rows.js';
import { paragraph, type Row, span, table } from './rows.js';

const DEFAULT_LIST_LIMIT = 10;

/** `file` is the input as a command would name it. */
export function crcRows(result: CrcReport, report: Report, file: string, width: number, all: boolean): Row[] {
  const { crc, causes, mismatches, mismatchCount } = result;
  if (mismatchCount === 0) {
    const other = report.findings.some(({ code, severity }) => severity === 'error' && code !== 'sbr-crc-mismatch')
      ? adviceRows(`The stream has other damage: aacscope check ${file}`, width)
      : [];
    return [...matchingRows(result, width), ...sbrRows(report, width), ...other];
  }
  const left = causes.reduce(
    (rest, { cause, frameCount }) => rest - (cause === 'recipe' ? frameCount : 0),
    mismatchCount,
  );
  const shown = all ? mismatches : mismatches.slice(0, DEFAULT_LIST_LIMIT);
  return [
    ...causes.flatMap(({ message }) => paragraph(message, width, 0, 'bold')),
    ...sbrRows(report, width),
    ...causes.flatMap((cause) => (cause.cause === 'recipe' ? recipeRows(cause, left, width) : [])),
    [],
    [span('  CRC  ', 'dim'), span(crcWords(crc))],
    [],
    ...mismatchRows(shown),
    ...(mismatchCount > shown.length
      ? [[span(`  and ${mismatchCount - shown.length} more (--all lists them)`, 'dim')]]
      : []),
    ...causes.flatMap((cause) => evidenceRows(cause, width)),
    [],
    ...adviceRows(`Work one frame through: aacscope crc ${file} --frame ${mismatches[0]?.frame}`, width),
  ];
}

function matchingRows({ crc, sbrCrc }: CrcReport, width: number): Row[] {
  if (crc.ok === 0 && sbrCrc.ok + sbrCrc.mismatch > 0) return paragraph('The frames have no CRCs of their own.', width);
  if (crc.ok === 0) return paragraph('This stream has no CRCs, so there is nothing to verify.', width, 0, 'bold');
  const frames = crc.ok > 1 ? `all ${crc.ok} frames` : 'the one frame';
  const rest = crc.absent ? ` that carry one; ${count(crc.absent, 'frame has', 'frames have')} none` : '';
  const limit = `It covers ${percent(crc.coveredShare)} of the bits, so a match does not prove the audio intact.`;
  return [
    ...paragraph(`The CRC matches in ${frames}${rest}.`, width, 0, 'bold', 'green'),
    ...(crc.coveredShare < 1 ? paragraph(limit, width) : []),
  ];
}

function sbrRows({ sbrCrc: { ok, mismatch }, findings }: Report, width: number): Row[] {
  if (mismatch === 0)
    return ok ? paragraph(`The SBR CRC matches in all ${count(ok, 'payload')}.`, width, 0, 'bold', 'green') : [];
  const places = findings.find(({ code }) => code === 'sbr-crc-mismatch')?.locations.slice(0, DEFAULT_LIST_LIMIT) ?? [];
  const words = `The SBR CRC does not match in ${mismatch} of ${count(ok + mismatch, 'payload')}. Outside ELD, the core audio is not affected.`;
  return [...paragraph(words, width, 0, 'bold'), ...locationRows(places, 2)];
}

function mismatchRows(mismatches: readonly Mismatch[]): Row[] {
  const cells = mismatches.map((mismatch) => {
    const { frame, offset, stored, computed, cause } = mismatch;
    return [String(frame), String(offset), stored ?? '-', computed ?? 'unknown', cause, mismatchDetail(mismatch)].map(
      (text) => span(text),
    );
  });
  return table(
    [['frame', 'offset', 'stored', 'computed', 'cause'].map((name) => span(name, 'dim')), ...cells],
    2,
    [0, 1],
  );
}

function mismatchDetail({ cause, bit, byteOffset, field, ordering, stopBit }: Mismatch): string {
  if (bit !== undefined) return `bit ${bit}, byte ${byteOffset}, ${field}`;
  if (stopBit !== undefined) return `decoding stops at bit ${stopBit}`;
  const isGuess = ordering && cause === 'unexplained';
  return isGuess ? `a guess from one frame: ${ordering}` : '';
}

function evidenceRows(cause: Cause, width: number): Row[] {
  if (cause.cause === 'bit-error') {
    return [
      [],
      ...paragraph(
        'Each bit is the only one whose flip makes its frame decode and match: very likely, not certain. Decoding may stop at a later bit, which is the one that dump gives.',
        width,
        2,
      ),
    ];
  }
  if (cause.cause !== 'unexplained') return [];
  if (cause.likely) return [[], ...paragraph('Until more frames agree, the CRC counts as unexplained.', width, 2)];
  const unsearched = cause.tried.includes('one flipped bit')
    ? []
    : paragraph('No flipped bit was sought, since too few frames verify.', width, 2);
  return [[], [span('  Tried:')], ...cause.tried.flatMap((words) => paragraph(words, width, 4)), ...unsearched];
}

/** Returns the step-by-step calculation of one frame's CRCs. `reason` says why a CRC fails. */
export function workedRows(
  { frame, offset, length, status, checks }: WorkedFrame,
  reason: string,
  width: number,
): Row[] {
  const verdicts = {
    ok: 'the CRC matches',
    mismatch: 'the CRC does not match',
    unverifiable: 'the CRC cannot be verified',
    absent: 'it has no CRC of its own',
    unchecked: 'the CRC was not checked',
  };
  return [
    [
      span(`Frame ${frame}`, 'bold'),
      span(`, ${count(length, 'byte')} at offset ${offset}: `),
      span(`${verdicts[status]}.`, 'bold'),
    ],
    ...(checks.some(({ scope, ordering }) => scope === 'sbr' && !ordering)
      ? [[span('Its SBR CRC does not match.', 'bold')]]
      : []),
    ...(reason ? paragraph(reason, width) : []),
    ...checks.flatMap((check) => checkRows(check, width)),
  ];
}

function storedWords(
  { region, bits: fed }: NonNullable<WorkedCheck['storedAfter']>,
  regions: readonly Region[],
): string {
  const { name, bits, padding } = regions[region] as Region;
  return fed === bits + padding
    ? `The register equals the stored value after the region "${name}", so the muxer seems to stop there.`
    : `The register equals the stored value after ${count(fed, 'bit')} of the region "${name}". The muxer may stop there, though in one frame that can be chance.`;
}

/** Returns a heading, and a row for each region. */
export function regionTable(regions: readonly WorkedRegion[]): Row[] {
  const steps = regions.map(({ name, bit, bits, padding, register }) =>
    [name, bit, bits, padding, register].map((cell) => span(String(cell))),
  );
  return table(
    [['region', 'start bit', 'bits', 'zeros', 'register'].map((name) => span(name, 'dim')), ...steps],
    2,
    [1, 2, 3],
  );
}

function checkRows({ scope, stored, computed, regions, orderings, storedAfter }: WorkedCheck, width: number): Row[] {
  const [heading = [], ...rows] = regionTable(regions);
  const result =
    computed === null
      ? [[span(`  Stored ${stored}. Decoding stopped early, so these regions may be wrong.`)]]
      : [
          [span(`  Stored ${stored}, computed ${computed}${orderings.length ? ':' : '.'}`, 'bold')],
          ...(orderings.length
            ? orderingRows(Number.parseInt(computed, 16), Number.parseInt(stored, 16), width - 2)
            : []
          ).map((row) => [span('  '), ...row]),
        ];
  return [
    [],
    [span(`The ${scope === 'sbr' ? 'SBR' : scope} CRC`, 'bold'), span(`: ${CRC_KINDS[scope].words}`)],
    heading,
    ...rows.flatMap((row, at) => [
      row,
      ...paragraph(regions[at]?.hex.replace(/..(?!$)/g, '$& ') ?? '', width, 4, 'cyan'),
    ]),
    [],
    ...(storedAfter ? [...paragraph(storedWords(storedAfter, regions), width, 2, 'yellow'), []] : []),
    ...result,
  ];
}

/** Says why a frame's CRC fails, or returns an empty string if it does not. */
export function failureWords({ frame, explanation }: { frame: Frame; explanation?: Explanation | undefined }): string {
  const fault = frame.problems.find(({ code }) => code === 'damaged-frame');
  return [explanation && explanationWords(explanation), fault && stopWords(fault, explanation)]
    .filter(Boolean)
    .join(' ');
}
