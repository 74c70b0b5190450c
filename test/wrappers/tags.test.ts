import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { run } from '../support/command.js';
import { codesOf, findingIn, itemsOf } from '../support/items.js';
import { chunked, fixture, framesOf, id3v2, join, noise } from '../support/streams.js';

const AUDIO = fixture('lc-mono.aac');

const digits = (value, width) => String(value).padStart(width, '0');
const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);

const id3v1 = (title = 'Title') => join('TAG', title.padEnd(125, '\0'));
const lyrics1 = (lyrics) => join('LYRICSBEGIN', lyrics, 'LYRICSEND');

function lyrics2(fields) {
  const body = join('LYRICSBEGIN', ...Object.entries(fields).map(([id, text]) => [id, digits(text.length, 5), text]));
  return join(body, digits(body.length, 6), 'LYRICS200');
}

function ape(items, hasHeader = false) {
  const entries = Object.entries(items);
  const body = join(...entries.map(([key, value]) => [u32(value.length, 0), key, '\0', value]));
  const edge = (flags) => join('APETAGEX', u32(2000, body.length + 32, entries.length, flags, 0, 0));
  return hasHeader ? join(edge(0xa0000000), body, edge(0x80000000)) : join(body, edge(0));
}

const LARGE_APE = ape({ 'Cover Art (Front)': noise(1_500_000), Title: 'Hi', Sample: AUDIO });

const TAGS = {
  'Lyrics3 version 1': { lyrics3: lyrics1('MY LYRICS '.repeat(510)), id3v1: id3v1() },
  'Lyrics3 version 2': { lyrics3: lyrics2({ IND: '10', LYR: 'la '.repeat(33_333), ETT: 'Hi' }), id3v1: id3v1() },
  'ID3v1 before APE': { id3v1: id3v1(), ape: ape({ Title: 'Hi' }, true) },
  'ID3v1 before APE without a header': { id3v1: id3v1(), ape: ape({ Title: 'Hi' }) },
  'a large APE tag without a header': { ape: LARGE_APE },
};

const othersOf = (items) => items.flatMap(({ kind, code, length }) => (kind === 'frame' ? [] : [[code, length]]));

describe.each(['lc-mono.aac', 'lc.loas', 'lc.adif', 'he-32k-mono-24.dabp'])('after %s', (name) => {
  test.each(Object.entries(TAGS))('%s is no junk', async (_, tags) => {
    const items = await itemsOf(chunked(join(fixture(name), Object.values(tags)), [5000]));
    const expected = Object.entries(tags).map(([code, tag]) => [code, tag.length]);
    expect(othersOf(items.filter(({ kind }) => kind !== 'group'))).toEqual(expected);
  });
});

test('tags in any order and number are told apart, however they arrive', async () => {
  const size = fc.oneof(fc.nat(40), fc.integer({ min: 16_300, max: 16_400 }));
  const tag = fc.oneof(
    fc.constant(['id3v1', id3v1()]),
    fc.nat(5100).map((length) => ['lyrics3', lyrics1('a'.repeat(length))]),
    size.map((length) => ['lyrics3', lyrics2({ LYR: 'a'.repeat(length), ETT: 'Hi' })]),
    fc
      .tuple(size, fc.boolean())
      .map(([length, hasHeader]) => ['ape', ape({ Art: noise(length), ['k'.repeat(99)]: 'v' }, hasHeader)]),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(tag, { maxLength: 5 }), fc.integer({ min: 50, max: 9000 }), async (tags, chunk) => {
      const items = await itemsOf(
        chunked(
          join(
            AUDIO,
            tags.map(([, bytes]) => bytes),
          ),
          [chunk],
        ),
      );
      expect(othersOf(items)).toEqual(tags.map(([code, bytes]) => [code, bytes.length]));
    }),
  );
});

test('a pipe gives the same tags, and --strip-tags removes them', async () => {
  const input = join(AUDIO, LARGE_APE, lyrics2({ ETT: 'Hi' }), id3v1(), id3v1());
  expect((await run(['check', '--json', '-'], { input })).json()).toMatchObject({
    status: 'ok',
    findings: [{ code: 'id3v1', count: 2 }, { code: 'ape' }, { code: 'lyrics3', locations: [{ title: 'Hi' }] }],
  });
  for (const tagged of [input, join(AUDIO, lyrics1('la'))])
    expect(AUDIO.equals((await repair(tagged, { stripTags: true })).bytes)).toBe(true);
});

test.each([
  ['Lyrics3 version 1', lyrics1('la').subarray(0, -1)],
  ['Lyrics3 version 2', lyrics2({ LYR: 'la' }).subarray(0, -1)],
  ['APE', ape({ Art: Buffer.alloc(50_000, 1) }).subarray(0, -32)],
])('%s without its end is junk, and hides no frame', async (_, cut) => {
  const report = await check(join(AUDIO, cut, AUDIO));
  expect([codesOf(report), report.frameCount]).toEqual([['junk'], 2 * framesOf(AUDIO).length]);
});

describe('a title that is not UTF-8 is Windows-1252', () => {
  const STORED =
    '\x80\x82\x83\x84\x85\x86\x87\x88\x89\x8a\x8b\x8c\x8e\x91\x92\x93\x94\x95\x96\x97\x98\x99\x9a\x9b\x9c\x9e\x9f\xe9';
  // This is what iconv makes of those bytes.
  const TITLE = '€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸé';
  const icyBlock = join('\x03', `StreamTitle='${STORED}';`.padEnd(48, '\0'));

  test.each([
    ['id3v1', join(AUDIO, id3v1(STORED))],
    ['id3v2', join(id3v2({ TIT2: `\0${STORED}` }), AUDIO)],
    ['ape', join(AUDIO, ape({ Title: STORED }))],
    ['lyrics3', join(AUDIO, lyrics2({ ETT: STORED }))],
    ['icy-metadata', join(...[...chunked(AUDIO, [1000])].map((part) => [part, part.length === 1000 ? icyBlock : '']))],
  ])('in %s', async (code, input) => {
    expect(findingIn(await check(input), code).locations[0].title).toBe(TITLE);
  });
});
