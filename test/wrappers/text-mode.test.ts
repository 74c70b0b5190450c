import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { inChunks, inTextMode, PLAIN, withIcy } from '../support/faults.js';
import { codesOf, findingIn, itemsOf, outline } from '../support/items.js';
import { chunked, fixture, framesOf, id3v2, join, noise, withLength } from '../support/streams.js';

const framesIn = async (input) => (await itemsOf(input)).filter(({ kind }) => kind === 'frame');
const audioOf = (frames) => join(frames.map(({ bytes }) => bytes)).toString('hex');
const lineFeeds = (bytes) => bytes.filter((byte) => byte === 0x0a).length;

/** The frame gets a data stream element in front, which holds these bytes. */
const withData = (frame, data) =>
  withLength(join(frame.subarray(0, 7), Buffer.of(0x81, data.length), data, frame.subarray(7)));

test.each([
  'lc-stereo-crc.aac',
  'lc.loas',
  'lc.adif',
  'he-32k-mono-24.dabp',
  'lc-mono.m2ts',
  'lc-mono.m4a',
  'lc-mono-fragmented.mp4',
])('%s comes back from text mode, with offsets into the input', async (name) => {
  const [original, sent] = [fixture(name), inTextMode(fixture(name))];
  const report = await check(sent, { all: true });
  expect(codesOf(report)).toEqual(['text-mode']);
  expect(findingIn(report, 'text-mode').locations.map(({ offset }) => sent.readUInt16BE(offset))).toEqual(
    Array(lineFeeds(original)).fill(0x0d0a),
  );
  const [before, after] = [await framesIn(original), await framesIn(chunked(sent, [777]))];
  expect(audioOf(after)).toBe(audioOf(before));
  expect(after.map(({ offset }) => offset)).toEqual(
    before.map(({ offset }) => offset + lineFeeds(original.subarray(0, offset + 1))),
  );
  expect((await repair(sent)).summary).toMatchObject({ status: 'repaired', secondsLost: 0 });
});

test.each([false, true])('an original 0D 0A is kept (left alone by the transfer: %s)', async (keepsPairs) => {
  const frames = Array(5)
    .fill(PLAIN)
    .flat()
    .map((frame, at) => (at % 7 === 3 && !frame.includes(0x0a) ? withData(frame, 'a\r\nb') : frame));
  const { bytes } = await repair(inTextMode(join(frames), keepsPairs));
  expect(join(frames).equals(bytes)).toBe(true);
});

test('any chunking gives the same items', async () => {
  const sent = inTextMode(join(PLAIN.slice(0, 30)));
  const whole = outline(await itemsOf(sent));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 900 }), { minLength: 1 }), async (sizes) => {
      expect(outline(await itemsOf(chunked(sent, sizes)))).toEqual(whole);
    }),
    { numRuns: 10 },
  );
});

const COVER = id3v2({ APIC: join('\0image/png\0\x03\0\x89PNG\r\n\x1a\n', noise(3000)) });

test.each([
  ['a tag from before', inTextMode(join(COVER, PLAIN)), join(COVER, PLAIN)],
  ['a tag from afterwards', join(COVER, inTextMode(join(PLAIN))), join(COVER, PLAIN)],
  ['ICY metadata', inTextMode(withIcy(join(PLAIN), 4000, { 1: 'A' })), join(PLAIN)],
  ['chunks from before', inTextMode(inChunks(join(PLAIN), [4000])), join(PLAIN)],
  ['chunks from afterwards', inChunks(inTextMode(join(PLAIN)), [4000]), join(PLAIN)],
  ['a single frame', inTextMode(withData(PLAIN[3], '\n')), withData(PLAIN[3], '\n')],
])('text mode is undone with %s', async (_, sent, original) => {
  expect(original.equals((await repair(sent)).bytes)).toBe(true);
});

const WITHOUT_LINE_FEEDS = framesOf('lc-mono.aac').filter((frame) => !frame.includes(0x0a));

test.each([
  ['one frame', withData(WITHOUT_LINE_FEEDS[0], '\r\n')],
  [
    'every frame',
    join(WITHOUT_LINE_FEEDS.map((frame, at) => withData(frame, join('\0', Buffer.of(32 + at), '\r\n\0')))),
  ],
  ['lyrics', join(id3v2({ USLT: join('\0eng\0', 'la la\r\n'.repeat(9)) }), WITHOUT_LINE_FEEDS)],
])('0D 0A in %s of an intact file is no alarm', async (_, bytes) => {
  expect(await check(bytes)).toMatchObject({ status: 'ok', wrappers: [] });
});
