import { MAX_PLAYLIST_BYTES, tooLarge } from '../../input/playlist-text.js';
import type { Location, ManifestText } from '../listing.js';

// This file reads the lines of an HLS playlist as leniently as players do, and puts in the values of its variables.

export type Attributes = ReadonlyMap<string, string>;

/** A line is a tag, which has a name, or else a URI. */
export interface HlsLine {
  /** This is in capitals, and without the # in front. */
  name: string | undefined;
  value: string;
  attributes: Attributes;
}

export type Variables = ReadonlyMap<string, string>;

const TAG = /^#(EXT[\w-]+)[ \t]*(?::(.*))?$/is;
const NO_ATTRIBUTES: Attributes = new Map();

/** `lent` holds the variables of the master playlist that led to this one. */
export function linesOf(
  { text, location }: ManifestText,
  lent?: Variables,
): { lines: HlsLine[]; variables: Variables } {
  const variables = new Map<string, string>();
  let size = text.length;
  const filledIn = (written: string): string =>
    written.replace(/\{\$([\w-]+)\}/g, (reference, name: string) => {
      const value = variables.get(name) ?? reference;
      // Variables that are made of each other can grow without bounds.
      size += value.length;
      if (size > 2 * MAX_PLAYLIST_BYTES) throw tooLarge(MAX_PLAYLIST_BYTES);
      return value;
    });
  const lines: HlsLine[] = [];
  for (const [written] of text.matchAll(/\S[^\r\n]*/g)) {
    const [, tag, value = ''] = TAG.exec(written) ?? [];
    const name = tag?.toUpperCase();
    if (name) {
      const attributes = attributesOf(value, filledIn);
      if (name === 'EXT-X-DEFINE') define(variables, attributes, location, lent);
      lines.push({ name, value: value.trim(), attributes });
    } else if (!written.startsWith('#'))
      lines.push({ name, value: filledIn(written.trim()), attributes: NO_ATTRIBUTES });
  }
  return { lines, variables };
}

/** What is no pair of a name and a value is passed over. */
function attributesOf(list: string, filledIn: (written: string) => string): Attributes {
  if (!list.includes('=')) return NO_ATTRIBUTES;
  const pairs = [...list.matchAll(/(?:^|,)\s*([\w-]+)\s*=\s*(?:"([^"]*)"|([^,]*))/g)];
  return new Map(
    pairs.map(([, name = '', quoted, bare = '']) => [
      name.toUpperCase(),
      filledIn(quoted ?? bare.trim().replace(/^'|'$|"/g, '')),
    ]),
  );
}

function define(variables: Map<string, string>, attributes: Attributes, location: Location, lent?: Variables): void {
  const [name, imported, parameter] = ['NAME', 'IMPORT', 'QUERYPARAM'].map((key) => attributes.get(key));
  const set = (key: string, value: string | null | undefined): void => {
    if (typeof value === 'string' && !variables.has(key)) variables.set(key, value);
  };
  if (name) set(name, attributes.get('VALUE'));
  else if (imported) set(imported, lent?.get(imported));
  else if (parameter && location instanceof URL) set(parameter, location.searchParams.get(parameter));
}

export function isMaster(lines: readonly HlsLine[]): boolean {
  return lines.some(({ name }) => name === 'EXT-X-STREAM-INF');
}

/** Returns all that a playlist names, whether it is read or not: segments, keys and other playlists. */
export function urisIn(lines: readonly HlsLine[]): string[] {
  return lines.flatMap(({ name, value, attributes }) => (name ? (attributes.get('URI') ?? []) : value));
}
