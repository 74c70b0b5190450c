import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AacscopeError } from '../../src/index.js';
import { itemsOf, outline } from '../support/items.js';
import { chunked, fixture, framesOf, id3v2, join, noise, titleTag, withLength } from '../support/streams.js';

const FRAMES = framesOf('lc-stereo.aac').slice(0, 30);
const kinds = (items) => items.map((item) => item.code ?? item.kind).filter((kind, at, all) => kind !== all[at - 1]);
const frameBytes = (items) => join(items.filter(({ kind }) => kind === 'frame').map(({ bytes }) => bytes));

/** Frames, pieces of frames, tags and noise in any order. */
const patchwork = fc
  .array(
    fc.oneof(
      fc.nat(25).map((at) => join(FRAMES.slice(at, at + 4))),
      fc.tuple(fc.nat(29), fc.nat(200), fc.nat(300)).map(([at, from, to]) => FRAMES[at].subarray(from, to)),
      fc.uint8Array({ maxLength: 300 }),
      fc.constant(titleTag('Title')),
    ),
    { maxLength: 12 },
  )
  .map((parts) => join(FRAMES.slice(0, 2), parts));

test('any chunking gives the same items', async () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 900 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(patchwork, sizes, async (bytes, steps) => {
      expect(outline(await itemsOf(chunked(bytes, steps)))).toEqual(outline(await itemsOf(bytes)));
    }),
  );
});

test('the items cover every byte once', async () => {
  await fc.assert(
    fc.asyncProperty(patchwork, async (bytes) => {
      const items = await itemsOf(bytes);
      const ends = items.map(({ offset, length }) => offset + length);
      expect([...items.map(({ offset }) => offset), bytes.length]).toEqual([0, ...ends]);
    }),
  );
});

test('any bytes end in items or in a refusal', async () => {
  const byte = fc.oneof(fc.constantFrom(0xff, 0xf1, 0xf0, 0), fc.nat(255));
  await fc.assert(
    fc.asyncProperty(fc.array(byte, { maxLength: 2000, size: 'max' }), async (bytes) => {
      const result = await itemsOf(Uint8Array.from(bytes)).catch((error) => error);
      expect(Array.isArray(result) || result instanceof AacscopeError).toBe(true);
    }),
  );
});

test('a start in mid-frame and a cut last frame cost no whole frame', async () => {
  const items = await itemsOf(join(FRAMES).subarray(40, -40));
  expect(kinds(items)).toEqual(['leading-junk', 'frame', 'truncated-frame']);
  expect(frameBytes(items)).toEqual(join(FRAMES.slice(1, -1)));
});

test('a lone frame is kept, alone or between junk', async () => {
  expect(kinds(await itemsOf(FRAMES[3]))).toEqual(['frame']);
  expect(frameBytes(await itemsOf(join(noise(500), FRAMES[3], noise(500, 2))))).toEqual(FRAMES[3]);
});

test('a lookalike whose length lands on a real header is no frame', async () => {
  const lookalike = withLength(join(FRAMES[0].subarray(0, 7), noise(60)));
  expect(frameBytes(await itemsOf(join(noise(9), lookalike, FRAMES.slice(0, 3))))).toEqual(join(FRAMES.slice(0, 3)));
});

test('tags are skipped by their size, even with frames in their cover art', async () => {
  const cover = id3v2({ APIC: join('\0image/png\0\x03\0', FRAMES.slice(0, 5)) });
  const id3v1 = join('TAG', 'Old title'.padEnd(125, '\0'));
  const items = await itemsOf(join(cover, FRAMES[0], titleTag('Süß'), FRAMES[1], id3v1));
  expect(kinds(items)).toEqual(['id3v2', 'frame', 'id3v2', 'frame', 'id3v1']);
  expect([items[2].fields.title, items[4].fields.title]).toEqual(['Süß', 'Old title']);
});

test('an APE tag is read with or without its header', async () => {
  const item = join('\x02\0\0\0\0\0\0\0Title\0Hi');
  const edge = (flags) =>
    join('APETAGEX\xd0\x07\0\0', Buffer.of(item.length + 32, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, flags), Buffer.alloc(8));
  for (const tag of [join(edge(0xa0), item, edge(0x80)), join(item, edge(0))]) {
    expect((await itemsOf(join(FRAMES, tag))).at(-1)).toMatchObject({
      code: 'ape',
      length: tag.length,
      fields: { title: 'Hi' },
    });
  }
});

test.each([
  ['MP3', fixture('other.mp3')],
  ['HTML', join('\n<!DOCTYPE html><title>404</title>')],
  ['playlist', join('[playlist]\nFile1=http://example.org/live')],
  ['HLS', join('#EXTM3U\n#EXT-X-VERSION:3')],
  ['FLAC', join('fLaC', noise(999))],
  ['WAV', join('RIFF1234WAVE', noise(999))],
  ['empty', join()],
  ['No whole AAC frame', noise(200_000)],
])('what is no AAC is named: %s', async (name, bytes) => {
  await expect(itemsOf(bytes)).rejects.toThrow(name);
});
