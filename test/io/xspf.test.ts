import fc from 'fast-check';
import { expect, test } from 'vitest';
import { xspfLocations } from '../../src/io/input/xspf.js';

const listOf = (...locations) =>
  `<playlist><location>own.xspf</location><trackList><!-- <location>old</location> -->${locations
    .map((location) => `<track><location>\n ${location}\n</location></track>`)
    .join('')}</trackList></playlist>`;

test("only the tracks' locations count, with their entities and CDATA undone", () => {
  const list = listOf('a?b&amp;c', '<![CDATA[d?e&amp;f]]>', '&#233;&#xE9;&#99999999;', '');
  expect(xspfLocations(list)).toEqual(['a?b&c', 'd?e&amp;f', 'éé&#99999999;']);
});

test('any address comes back as it was written', () => {
  fc.assert(
    fc.property(fc.array(fc.webUrl({ withQueryParameters: true })), (addresses) => {
      const escaped = addresses.map((address) => address.replaceAll('&', '&amp;').replaceAll("'", '&apos;'));
      expect(xspfLocations(listOf(...escaped))).toEqual(addresses);
    }),
  );
});
