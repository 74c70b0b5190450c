import { SOUND_CODES } from '../../items/finding-code.js';
import { AacscopeError } from '../../text/error.js';
import { nearest } from '../../text/nearest.js';
import { parseTime } from '../../text/ranges.js';
import { list } from '../../text/words.js';
import { comparison, groupError, parseNumber, type Relation, type Scale } from './comparison.js';
import { parseTest, type Test } from './grammar.js';
import { type ReportKey, reportKeyNamed, SEGMENTS, valuesAt } from './report-keys.js';

// A report's condition is in the language of a frame's, with the report's keys for its fields.

export interface ReportCondition {
  holdsFor: Test<object>;
  /** The condition names a key of a segment. */
  asksSegment: boolean;
  /** The condition names a level, or a finding that only decoded audio shows. */
  asksSound: boolean;
  /** Says what the report has under each key that the condition names, as in "channels is 2". */
  foundIn(report: object): string;
}

const LEVELS = 'levels';
const KEYS_IN_SECONDS = /(duration|seconds|time|timestamp)$/i;

/** A message lists this many of a key's values. */
const MAX_SHOWN_VALUES = 12;

export function parseReportCondition(text: string): ReportCondition {
  const named = new Map<string, ReportKey>();
  let asksSound = false;
  const holdsFor = parseTest<object>(text, {
    example: 'sampleRate = 48000',
    fieldNamed(name) {
      const key = reportKeyNamed(name);
      named.set(name, key);
      return (relation) => {
        const test = testOf(name, key, relation);
        asksSound ||= isAboutSound(key, relation);
        return test;
      };
    },
  });
  return {
    holdsFor,
    asksSegment: [...named.values()].some(({ path }) => path[0] === SEGMENTS),
    asksSound,
    foundIn: (report) =>
      list(
        [...named].map(([name, { path }]) => `${name} ${valueWords(valuesAt(report, path), path)}`),
        'and',
      ),
  };
}

function testOf(name: string, key: ReportKey, relation: Relation | undefined): Test<object> {
  const scale = scaleOf(key);
  if (relation) refuseSenseless(name, key, relation);
  const { holdsFor } = comparison(relation, scale);
  const meets = (value: unknown): boolean => holdsFor({ value: isPlain(value) ? value : true });
  // One entry of a list is enough to find something there. A limit or an exclusion would be no rule unless it bound all.
  const seeksOne = !relation || ['=', '==', '~'].includes(relation.operator);
  return (report) => {
    const values = valuesAt(report, key.path);
    return values !== undefined && (seeksOne ? values.some(meets) : values.every(meets));
  };
}

function isAboutSound(key: ReportKey, relation: Relation | undefined): boolean {
  if (key.path[0] === LEVELS) return true;
  return relation !== undefined && key.path.join('.') === 'findings.code' && namesOneOf(SOUND_CODES, key, relation);
}

/** Says whether the typed value stands for one of the words, whatever the condition then asks of it. */
function namesOneOf(words: readonly string[], key: ReportKey, { operator, typed }: Relation): boolean {
  const { holdsFor } = comparison({ operator: operator === '~' ? '~' : '=', typed }, scaleOf(key));
  return words.some((value) => holdsFor({ value }));
}

/** Text is never taken for a number here, since the config 1190 is not 119056E500. */
function scaleOf({ path }: ReportKey): Scale {
  const isTime = KEYS_IN_SECONDS.test(path.join('.'));
  return {
    parseTyped: (text) => parseNumber(text) ?? (isTime ? parseTime(text) : parseThousands(text)),
    parseOwn: () => Number.NaN,
  };
}

function parseThousands(text: string): number | undefined {
  const thousands = text.endsWith('k') ? parseNumber(text.slice(0, -1)) : undefined;
  return thousands === undefined ? undefined : Math.round(1000 * thousands);
}

/** A slip in a value must not go unseen, since `not findings = wrong-clam` would pass every file. */
function refuseSenseless(name: string, key: ReportKey, relation: Relation): void {
  const { firstMember, isNumber, words } = key;
  const { typed } = relation;
  // Only xHE-AAC states a `loudness`, so whoever types that word most likely means the measured one.
  if (firstMember) throw groupError(name, name === 'loudness' ? 'integratedLoudness' : `${name}.${firstMember}`);
  if (isNumber && scaleOf(key).parseTyped(typed.toLowerCase()) === undefined)
    throw new AacscopeError('usage', `${name} is a number, and "${typed}" is none.`);
  if (!words || namesOneOf(words, key, relation)) return;
  const guess = nearest(typed, words);
  throw new AacscopeError('usage', `${name} is never "${typed}".${guess ? ` Did you mean ${guess}?` : ''}`);
}

function isPlain(value: unknown): value is string | number | boolean {
  return typeof value !== 'object';
}

function valueWords(values: readonly unknown[] | undefined, [group]: readonly string[]): string {
  if (!values) return group === LEVELS ? 'is absent, as in silence or too short a sound' : 'is absent';
  if (values.length === 0) return 'is empty';
  if (!values.every(isPlain)) return 'is there';
  const distinct = [...new Set(values)];
  const shown = [...distinct.slice(0, MAX_SHOWN_VALUES), ...(distinct.length > MAX_SHOWN_VALUES ? ['...'] : [])];
  return distinct.length === 1 ? `is ${shown[0]}` : `has (${shown.join(', ')})`;
}
