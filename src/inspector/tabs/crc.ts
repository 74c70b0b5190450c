// The CRC tab shows the verdict and its cause, then the evidence that bears most on that cause, and then the rest.
import { ORDERINGS, reorder } from '../../crc/orderings.js';
import { coveredBits } from '../../diagnose/checks/crc-counts.js';
import { explanationWords, stopWords } from '../../diagnose/crc/cause-words.js';
import { type Explanation, stopBitOf } from '../../diagnose/crc/explanation.js';
import { regionsUnder } from '../../diagnose/crc/recipes/hypothesis.js';
import { allChecks, sbrChecks } from '../../framings/sbr-checks.js';
import type { CrcCheck, Frame } from '../../items/item.js';
import { type Row, span } from '../../present/rows.js';
import { CRC_KINDS } from '../../read/crc-kinds.js';
import { percent } from '../../text/numbers.js';
import { sentence } from '../../text/words.js';
import type { LoadedItem } from '../model/item-store.js';
import { type ColouredRange, type Coverage, type Line, type Pane, proseLine, text, textLines } from './pane.js';
import { flipRanges, verdictRow } from './status.js';

export function crcPane(frame: Frame, loaded: LoadedItem): Pane {
  const { explanation } = loaded;
  const checks = allChecks(frame);
  const [flip] = flipRanges(loaded);
  const colouredRanges = [...coverageRanges(checks), ...flipRanges(loaded)];
  const cause = explanation ? causeLines(explanation) : [];
  const map = checks.length
    ? [
        ...textLines('map gap', [[]]),
        { key: 'map', content: coverageOf(frame, colouredRanges) },
        ...recipeLines(frame, explanation),
      ]
    : [];
  // A writer's fault shows in the values. For damage, and for a CRC that matches, what counts is which bits are covered.
  const valuesLead = explanation !== undefined && explanation.cause !== 'recipe' && blamesWriter(explanation);
  const details = checks.flatMap((check, index) => checkLines(check, checkName(checks, index), valuesLead));
  const lines = [
    ...cause.map((line) => ({ ...line, field: flip })),
    ...reasonLines(frame, explanation),
    ...(valuesLead ? [...details, ...map] : [...map.slice(1), ...details]),
  ];
  return { top: [verdictRow(frame), ...sbrVerdictRows(frame)].map(text), lines, colouredRanges };
}

/** Shows what a muxer with other bits in its CRC feeds in, under the standard's map. */
function recipeLines(frame: Frame, explanation: Explanation | undefined): Line[] {
  const { recipe, keys } = explanation && 'writer' in explanation ? explanation.writer : {};
  if (!recipe || keys?.cause !== 'recipe') return [];
  const ranges = regionsUnder(recipe, frame).map((region): ColouredRange => ({ ...region, tone: 'accent' }));
  return [
    ...textLines('recipe title', [[span('This muxer feeds:', 'dim')]]),
    { key: 'recipe map', content: coverageOf(frame, ranges) },
    proseLine('recipe option', `--crc-recipe ${keys.option}`, 'cyan'),
  ];
}

function blamesWriter(explanation: Explanation): boolean {
  return 'writer' in explanation || (explanation.cause === 'unexplained' && explanation.likely !== undefined);
}

/** Sets the cause in bold, and lets the odds of a guess follow on rows of their own. */
function causeLines(explanation: Explanation): Line[] {
  const [cause = '', ...odds] = explanationWords(explanation).split(/(?<=\.) /);
  return [proseLine('cause', cause, 'bold'), ...(odds.length ? [proseLine('odds', odds.join(' '))] : [])];
}

function sbrVerdictRows(frame: Frame): Row[] {
  const checks = sbrChecks(frame);
  if (checks.length === 0) return [];
  return checks.every(({ stored, computed }) => stored === computed)
    ? [[span('✓ The SBR CRC matches.', 'bold', 'green')]]
    : [[span('✗ The SBR CRC does not match.', 'bold', 'red')]];
}

function reasonLines(frame: Frame, explanation: Explanation | undefined): Line[] {
  const { crcStatus, crcChecks, problems, length } = frame;
  const linesOf = (name: string, words: string): Line[] => [proseLine(name, words)];
  if (crcStatus === 'absent') return linesOf('reason', 'Damage shows only where it breaks the syntax.');
  if (crcStatus === 'ok') {
    const share = coveredBits(crcChecks) / (8 * length);
    return linesOf(
      'reason',
      share < 1 ? `It covers ${percent(share)} of the frame, and vouches for no more.` : 'It covers the whole frame.',
    );
  }
  return problems
    .filter(({ code }) => !code.includes('crc'))
    .flatMap((problem) => {
      const words = problem.bitRole === 'parse-stop' ? stopWords(problem, explanation) : sentence(problem.message);
      const field = problem.bit === undefined ? undefined : { bit: problem.bit, bits: 1 };
      return linesOf(problem.code, words).map((line) => ({ ...line, field }));
    });
}

function checkName(checks: readonly CrcCheck[], index: number): string {
  const scope = checks[index]?.scope ?? 'frame';
  const name = scope === 'sbr' ? 'SBR' : sentence(scope.replace('-', ' ')).slice(0, -1);
  const like = (among: readonly CrcCheck[]): number => among.filter((check) => check.scope === scope).length;
  return like(checks) > 1 ? `${name} ${like(checks.slice(0, index))}` : name;
}

function checkLines(check: CrcCheck, name: string, valuesLead: boolean): Line[] {
  const { scope, bit } = check;
  const orderings = scope === 'sbr' ? [] : orderingLines(check, name);
  const regions = check.regions.map(
    (region, index): Line => ({ key: `${name}/region ${index}`, content: { kind: 'region', region }, field: region }),
  );
  return [
    ...textLines(`${name} gap`, [[]]),
    { key: name, content: { kind: 'check', name, check }, field: { bit, bits: CRC_KINDS[scope].bits } },
    ...(valuesLead ? [...orderings, ...regions] : [...regions, ...orderings]),
  ];
}

/** Where the CRC cannot be computed, the stored value is reordered instead, which is as good for comparing by hand. */
function orderingLines({ stored, computed }: CrcCheck, name: string): Line[] {
  const values = ORDERINGS.map((ordering) => {
    const value = reorder(computed ?? stored, ordering);
    return { ordering, value, isStored: computed !== undefined && value === stored };
  });
  // Each row holds an ordering and its inverse.
  const rowCount = values.length / 2;
  const title = `The ${computed === undefined ? 'stored' : 'computed'} value in each bit ordering:`;
  return [
    ...textLines(`${name}/orderings`, [[span(title, 'dim')]]),
    ...Array.from(
      { length: rowCount },
      (_, row): Line => ({
        key: `${name}/ordering ${row}`,
        content: { kind: 'orderings', values: values.filter((_, index) => index % rowCount === row) },
      }),
    ),
  ];
}

function coverageRanges(checks: readonly CrcCheck[]): ColouredRange[] {
  return checks.flatMap(({ scope, regions, bit }): ColouredRange[] => [
    ...regions.map((region): ColouredRange => ({ ...region, tone: 'accent' })),
    { bit, bits: CRC_KINDS[scope].bits, tone: 'third' },
  ]);
}

function coverageOf(frame: Frame, colouredRanges: readonly ColouredRange[]): Coverage {
  const [frameBits, stopBit] = [8 * frame.length, stopBitOf(frame)];
  const stop: ColouredRange[] =
    stopBit === undefined ? [] : [{ bit: Math.min(stopBit, frameBits - 1), bits: 1, tone: 'warning' }];
  return { kind: 'coverage', frameBits, ranges: [...colouredRanges, ...stop] };
}
