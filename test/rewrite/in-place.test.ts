import fc from 'fast-check';
import { expect, test } from 'vitest';
import { silentBlockOfSize } from '../../src/aac/silence.js';
import { addAdtsHeader, buildConfig, check, repair } from '../../src/index.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { findingIn } from '../support/items.js';
import { decoded, packetsOf, recording } from '../support/mp4-peers.js';
import { fixture, join } from '../support/streams.js';

const mend = (bytes) => repair(bytes, { keepContainer: true });
const FAST_START = ['-movflags', '+faststart'];

function overwritten(bytes, samples) {
  const copy = Buffer.from(bytes);
  for (const { offset, length } of samples) copy.fill(0xff, offset, offset + length);
  return copy;
}

/** A tagger grows the file before the audio, and leaves the offsets as they were. */
function withPadding(bytes) {
  const at = bytes.indexOf('mdat') - 4;
  return join(bytes.subarray(0, at), '\0\0\0\x40free', Buffer.alloc(56), bytes.subarray(at));
}

/** Returns the position of each entry in the chunk offsets of the video, and of the audio. */
function offsetEntries(bytes) {
  const video = bytes.indexOf('stco');
  return [video, bytes.indexOf('stco', video + 4)].map((at) =>
    Array.from({ length: bytes.readUInt32BE(at + 8) }, (_, entry) => at + 12 + 4 * entry),
  );
}

function moved(bytes, entries) {
  const copy = Buffer.from(bytes);
  for (const at of entries) copy.writeUInt32BE(copy.readUInt32BE(at) + 64, at);
  return copy;
}

test.for([
  [1, ['SCE 0'], 4],
  [2, ['CPE 0'], 6],
  [6, ['SCE 0', 'CPE 0', 'CPE 1', 'LFE 0'], 19],
])('a silent block of %i channels has any size from the smallest up', async ([channels, names, smallest], context) => {
  const elements = names.map((words) => ({ name: words.slice(0, 3), tag: Number(words[4]) }));
  expect(silentBlockOfSize(elements, smallest - 1)).toBeUndefined();
  const sizes = Array.from({ length: 600 }, (_, more) => smallest + more);
  const blocks = sizes.map((size) => silentBlockOfSize(elements, size));
  expect(blocks.map(({ length }) => length)).toEqual(sizes);
  const stream = join(blocks.map((block) => addAdtsHeader(block, buildConfig({ sampleRate: 48000, channels }))));
  expect(await check(stream)).toMatchObject({ frameCount: sizes.length, findings: [] });
  needsFfmpeg(context);
  const { samples, messages } = decode(stream);
  expect([messages, samples.equals(Buffer.alloc(sizes.length * 1024 * channels * 2))]).toEqual(['', true]);
});

test.for([[[]], [['-movflags', 'frag_keyframe+empty_moov']]])(
  'bad samples are replaced, and no other byte changes (%j)',
  async ([options], context) => {
    needsFfmpeg(context);
    const whole = recording(...options);
    const bad = packetsOf(whole).filter((_, index) => [0, 30, 31, 60].includes(index));
    const damaged = overwritten(whole, bad);
    expect(findingIn(await check(damaged, { name: 'a.mp4' }), 'damaged-frame').advice).toContain(
      'aacscope repair a.mp4 --keep-container',
    );
    const { bytes, summary } = await mend(damaged);
    expect(summary).toMatchObject({ status: 'repaired', framesConcealed: 4 });
    expect(summary.secondsLost).toBeCloseTo((4 * 1024) / 44100, 5);
    expect(overwritten(bytes, bad).equals(damaged)).toBe(true);
    expect(decoded(bytes)).toMatchObject({ length: decoded(whole).length, messages: '' });
  },
);

test('shifted offsets are put right, in just the tracks that have them', async (context) => {
  needsFfmpeg(context);
  const stale = withPadding(recording(...FAST_START));
  const [video, audio] = offsetEntries(stale);
  const right = moved(stale, [...video, ...audio]);
  for (const input of [stale, moved(stale, video)]) {
    const { bytes, summary } = await mend(input);
    expect(summary).toMatchObject({ status: 'repaired', secondsLost: 0 });
    expect(right.equals(bytes)).toBe(true);
  }
});

test('a sample that points into the video is not overwritten', async (context) => {
  needsFfmpeg(context);
  const bytes = recording(...FAST_START);
  const [video, audio] = offsetEntries(bytes);
  bytes.writeUInt32BE(bytes.readUInt32BE(video[0]), audio[20]);
  const { bytes: output, summary } = await mend(bytes);
  expect([output, summary.error.message]).toEqual([
    undefined,
    expect.stringContaining('cannot be mended where it lies'),
  ]);
});

test('what needs bytes to move is refused with the alternative, and check does not advise it', async (context) => {
  const { summary } = await mend(
    join(fixture('lc-mono.m2ts').subarray(0, 40 * 192), fixture('lc-mono.m2ts').subarray(42 * 192)),
  );
  expect(summary.error.message).toMatch(/only for MP4.*Without --keep-container/);
  needsFfmpeg(context);
  const whole = recording(...FAST_START);
  const cut = overwritten(whole, [packetsOf(whole)[9]]).subarray(0, -5000);
  expect((await mend(cut)).summary.error.message).toMatch(/truncated-frame.*Without --keep-container/);
  expect(JSON.stringify(await check(cut))).not.toContain('--keep-container');
});

test('whatever byte of the index is wrong, the video stays or the repair is refused', async (context) => {
  needsFfmpeg(context);
  const whole = recording(...FAST_START, '-metadata', 'title=A');
  const damaged = overwritten(whole, [packetsOf(whole)[9]]);
  const pictures = packetsOf(whole, 'v');
  const picturesIn = (bytes) => join(pictures.map(({ offset, length }) => bytes.subarray(offset, offset + length)));
  const change = fc.tuple(fc.nat(whole.indexOf('mdat')), fc.nat(255));
  const property = fc.asyncProperty(change, async ([at, value]) => {
    const input = Buffer.from(damaged).fill(value, at, at + 1);
    const { bytes } = await mend(input).catch((error) => {
      expect(error.name).toBe('AacscopeError');
      return {};
    });
    if (bytes) expect([bytes.length, picturesIn(bytes).equals(picturesIn(whole))]).toEqual([whole.length, true]);
  });
  await fc.assert(property, { numRuns: 100 });
}, 60_000);
