// This file sets up m3u8-parser, which throws on a few tags that lack their attributes.

import { type Manifest, Parser } from 'm3u8-parser';

const GROUP_TYPES = ['AUDIO', 'VIDEO', 'SUBTITLES', 'CLOSED-CAPTIONS'];

export function parse(text: string, uri: string, mainDefinitions: Record<string, string>): Manifest {
  const parser = new Parser({ uri, mainDefinitions });
  // The parser takes a group's name for a key, so a name such as "constructor" must find nothing inherited.
  const groups = Object.fromEntries(GROUP_TYPES.map((type) => [type, Object.create(null)]));
  parser.manifest.mediaGroups = Object.assign(Object.create(null), groups);
  parser.addParser({ expression: /^#EXT-X-GAP\b/, customType: 'gap', segment: true });
  parser.push(text.replace(/\r\n?/g, '\n'));
  parser.end();
  return parser.manifest;
}
