// This file sets up m3u8-parser. It throws on tags that it knows and finds amiss, so it is shown only what is used here.

import { type Manifest, Parser } from 'm3u8-parser';
import { AacscopeError } from '../../../text/error.js';
import type { HlsLine } from './lines.js';

const PLAIN_TAGS = [
  'EXTINF',
  'EXT-X-BYTERANGE',
  'EXT-X-DISCONTINUITY',
  'EXT-X-ENDLIST',
  'EXT-X-GAP',
  'EXT-X-MEDIA-SEQUENCE',
  'EXT-X-PLAYLIST-TYPE',
  'EXT-X-TARGETDURATION',
];

const USED_ATTRIBUTES: Readonly<Record<string, readonly string[]>> = {
  'EXT-X-KEY': ['METHOD', 'URI', 'KEYFORMAT', 'KEYID'],
  'EXT-X-MAP': ['URI', 'BYTERANGE'],
};

export function parse(lines: readonly HlsLine[]): Manifest {
  const parser = new Parser();

  parser.addParser({ expression: /^#EXT-X-GAP\b/, customType: 'gap', segment: true });
  try {
    for (const line of lines) parser.push(`${shownOf(line)}\n`);
    parser.end();
  } catch {
    throw new AacscopeError('unreadable', 'A tag of this HLS playlist breaks the rules. Get the playlist again.');
  }
  return parser.manifest;
}

function shownOf({ name, value, attributes }: HlsLine): string {
  if (!name) return value;
  if (PLAIN_TAGS.includes(name)) return `#${name}:${value.toUpperCase()}`;
  const used = USED_ATTRIBUTES[name];
  if (!used) return '';
  const pairs = [...attributes].filter(([key]) => used.includes(key));
  return `#${name}:${pairs.map(([key, text]) => `${key}="${key === 'METHOD' ? text.toUpperCase() : text}"`).join()}`;
}
