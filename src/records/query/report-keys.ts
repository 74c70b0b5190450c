// A key is a place in the report that an expectation can ask about. They come from the schema, so a new one needs no code.

import schema from '../../../schema/report.schema.json' with { type: 'json' };
import { AacscopeError } from '../../text/error.js';
import { nearest } from '../../text/nearest.js';
import { simplified } from './fields.js';

/** This is as much of JSON Schema as it takes to list the keys. */
interface Shape {
  $ref?: string;
  type?: string | string[];
  properties?: Record<string, Shape>;
  items?: Shape;
  const?: unknown;
  enum?: unknown[];
  examples?: unknown[];
}

export interface ReportKey {
  /** These names lead from the report to the value, through objects and lists alike. */
  path: readonly string[];
  isNumber: boolean;
  /** The value is one of these words. The list is undefined if it may be any. */
  words: readonly string[] | undefined;
  /** A group has no value but keys of its own, and this is the first. */
  firstMember: string | undefined;
}

export const SEGMENTS = 'segments';

/** A name may leave out its groups. The report's own keys win a tie, and then those of a segment. */
export function reportKeyNamed(typed: string): ReportKey {
  const rank = ({ path }: ReportKey): number => 2 * path.length + (path[0] === SEGMENTS ? 0 : 1);
  const keys = keysIn(schema, [])
    .filter(({ path }) => path[0] !== 'expectations')
    .sort((one, other) => rank(one) - rank(other));
  const named = (name: string): ReportKey | undefined =>
    keys.find(({ path }) => simplified(`.${path.join('.')}`).endsWith(`.${simplified(name)}`));
  const key = named(typed);
  // A finding goes by its code.
  if (key) return named([...key.path, 'code'].join('.')) ?? key;
  const guess = nearest(
    typed,
    keys.flatMap(({ path }) => [path.at(-1) ?? '', path.join('.')]),
  );
  const hint = guess ? `Did you mean ${guess}?` : '"aacscope check --json" shows the keys.';
  throw new AacscopeError('usage', `The report has no key "${typed}". ${hint}`);
}

function keysIn({ properties = {} }: Shape, above: readonly string[]): ReportKey[] {
  return Object.entries(properties).flatMap(([name, given]) => {
    const shape = entryShape(given);
    const path = [...above, name];
    // Other examples are only some of the values, but those of a code are all.
    const words = shape.enum ?? (name === 'code' ? shape.examples : undefined);
    const isNumber = [shape.type].flat().some((type) => type === 'number' || type === 'integer');
    const [firstMember] = Object.keys(shape.properties ?? {});
    return [{ path, isNumber, words: words?.map(String), firstMember }, ...keysIn(shape, path)];
  });
}

/** Looks through references and lists, to the shape of one value. */
function entryShape(shape: Shape): Shape {
  const definitions: Record<string, Shape> = schema.$defs;
  const inner = shape.$ref ? definitions[shape.$ref.replace('#/$defs/', '')] : shape.items;
  return inner ? entryShape(inner) : shape;
}

/** Returns every value that the key has in a report, or undefined if it is absent. An empty list is not absent. */
export function valuesAt(holder: unknown, path: readonly string[]): unknown[] | undefined {
  if (holder === undefined || holder === null) return undefined;
  if (Array.isArray(holder)) {
    const values = holder.flatMap((entry) => valuesAt(entry, path) ?? []);
    return values.length > 0 || holder.length === 0 ? values : undefined;
  }
  const [name, ...rest] = path;
  return name === undefined ? [holder] : valuesAt(Reflect.get(Object(holder), name), rest);
}
