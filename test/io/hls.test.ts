import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LiveWindow } from '../../src/io/segments/live.js';
import { mediaPlaylistOf, parseManifest } from '../../src/io/segments/manifest.js';
import { chooseRendition } from '../../src/io/segments/renditions.js';
import { runJob } from '../../src/jobs/jobs.js';
import { Task } from '../../src/read/task.js';
import { AacscopeError } from '../../src/text/error.js';
import { folderWith } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { framesIn, mediaList, packed, packedFiles, SEGMENT_FRAMES, segmentedByFfmpeg } from '../support/hls.js';

const TAGS = [
  '#EXTINF:',
  '#EXT-X-BYTERANGE:',
  '#EXT-X-MAP:URI=',
  '#EXT-X-MAP:URI="a",BYTERANGE=',
  '#EXT-X-KEY',
  '#EXT-X-MEDIA-SEQUENCE:',
  '#EXT-X-TARGETDURATION:',
  '#EXT-X-STREAM-INF',
  '#EXT-X-STREAM-INF:CODECS=',
  '#EXT-X-STREAM-INF:AUDIO=',
  '#EXT-X-MEDIA:NAME="keys",TYPE=AUDIO,GROUP-ID=',
  '#EXT-X-MEDIA:NAME="a",GROUP-ID="b",TYPE=',
  '#EXT-X-DEFINE:',
  '#EXT-X-GAP',
  '',
];
const VALUES = [
  '',
  '-1',
  '1e999',
  '99999999999999999999@5',
  '7@3',
  'a.ts',
  '"__proto__"',
  '"constructor"',
  'mp4a.40.2',
];
const anyLine = fc.tuple(fc.constantFrom(...TAGS), fc.constantFrom(...VALUES)).map((parts) => parts.join(''));

test('any playlist gives sane claims or a named error, and changes no built-in object', async () => {
  const property = fc.asyncProperty(fc.array(anyLine, { maxLength: 12 }), async (lines) => {
    try {
      const manifest = await parseManifest(['#EXTM3U', ...lines].join('\n'), 'list.m3u8');
      if (manifest.playlists) expect(chooseRendition(manifest, undefined).uri).toBeTypeOf('string');
      for (const { seconds, range } of mediaPlaylistOf(manifest, 'list.m3u8').segments) {
        expect(seconds > 0 && seconds <= 600).toBe(true);
        expect(Number.isSafeInteger((range?.offset ?? 0) + (range?.length ?? 0))).toBe(true);
      }
    } catch (error) {
      if (!(error instanceof AacscopeError)) throw error;
    }
    expect([typeof Object.keys, {}.keys]).toEqual(['function', undefined]);
  });
  await fc.assert(property, { numRuns: 500 });
});

test('whichever segments are gone, the frames read and missing add up', async () => {
  const files = Object.entries(packedFiles(6));
  const property = fc.asyncProperty(fc.subarray(files, { minLength: 1 }), async (kept) => {
    const folder = folderWith({ ...Object.fromEntries(kept), 'list.m3u8': mediaList(...files.map(([name]) => name)) });
    const report = await runJob(
      { kind: 'check', input: `${folder}/list.m3u8`, isListed: false, options: {} },
      new Task(),
    );
    expect(report.frameCount).toBe(kept.length * SEGMENT_FRAMES);
    expect(report.missing?.frames ?? 0).toBe((files.length - kept.length) * SEGMENT_FRAMES);
  });
  await fc.assert(property, { numRuns: 30 });
});

test('a last segment that is cut between frames is counted against its EXTINF', async () => {
  const files = { ...packedFiles(2), '2.aac': packed(2, framesIn(2).slice(0, 2)) };
  const folder = folderWith({ ...files, 'list.m3u8': mediaList(...Object.keys(files)) });
  const report = await runJob(
    { kind: 'check', input: `${folder}/list.m3u8`, isListed: false, options: {} },
    new Task(),
  );
  expect(report.missing).toMatchObject({ frames: SEGMENT_FRAMES - 2, locations: [{ mediaSegment: { uri: '2.aac' } }] });
});

test.for([
  ['list1.ts', []],
  ['list1.m4s', ['-hls_segment_type', 'fmp4']],
])('wherever %s is cut, the frames read and missing add up', async ([name, options], context) => {
  needsFfmpeg(context);
  const files = segmentedByFfmpeg('lc-mono.m4a', ...options);
  const property = fc.asyncProperty(fc.integer({ min: 0, max: files[name].length - 1 }), async (length) => {
    const folder = folderWith({ ...files, [name]: files[name].subarray(0, length) });
    const report = await runJob(
      { kind: 'check', input: `${folder}/list.m3u8`, isListed: false, options: {} },
      new Task(),
    );
    expect(report.frameCount + report.missing.frames).toBe(66);
  });
  await fc.assert(property, { numRuns: 150 });
});

test('a live window starts near the end, passes over a stale copy, and sees a restart', () => {
  const window = new LiveWindow();
  const advance = (sequence, length) => {
    const segments = Array.from({ length }, (_, at) => ({ uri: sequence + at, seconds: 10, isDiscontinuous: false }));
    return window.advance({ sequence, segments, targetSeconds: 10 });
  };
  expect(advance(100, 50).map(({ uri }) => uri)).toEqual([144, 145, 146, 147, 148, 149]);
  expect(advance(99, 50)).toEqual([]);
  expect(advance(101, 50)).toMatchObject([{ uri: 150 }]);
  expect(advance(0, 1)).toMatchObject([{ uri: 0, isDiscontinuous: true }]);
});
