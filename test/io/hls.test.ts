import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openHls } from '../../src/io/segments/hls/presentation.js';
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
  '#EXT-X-DEFINE:NAME="a",VALUE=',
  '#ext-x-start:',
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
  '"{$a}{$a}",',
];
const anyLine = fc.tuple(fc.constantFrom(...TAGS), fc.constantFrom(...VALUES)).map((parts) => parts.join(''));

test('any playlist gives sane claims or a named error, and changes no built-in object', async () => {
  const property = fc.asyncProperty(fc.array(anyLine, { maxLength: 12 }), async (lines) => {
    try {
      const manifest = { text: ['#EXTM3U', ...lines].join('\n'), location: 'list.m3u8' };
      const { uri, list } = openHls(manifest, undefined);
      for (const { seconds, range } of uri === undefined ? list(manifest).segments : []) {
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

async function listed(text, location = 'list.m3u8') {
  const manifest = { text, location };
  return openHls(manifest, undefined).list(manifest);
}

test('what a playlist states is handed on as it stands', async () => {
  const text = `#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="English",CHANNELS="6/-",SAMPLE-RATE=48000,URI="en.m3u8",
#EXT-X-STREAM-INF:BANDWIDTH=800000,CODECS="avc1.64001f, mp4a.40.5",AUDIO="a"
video.m3u8`;
  expect(openHls({ text, location: 'master.m3u8' }, undefined)).toMatchObject({
    uri: 'en.m3u8',
    description: { statements: { codecStrings: ['mp4a.40.5'], bandwidth: 800_000, channels: 6, sampleRate: 48_000 } },
  });
  expect(await listed('#EXT-X-TARGETDURATION:4\n#EXTINF:700.5,\na\n#EXTINF:0,\nb')).toMatchObject({
    statements: { targetDuration: 4 },
    segments: [{ stated: { seconds: 700.5, source: 'EXTINF' } }, { stated: undefined }],
  });
});

test.each([
  ['a comma that ends a list', mediaList('#EXT-X-START:TIME-OFFSET=0,', '#EXT-X-MAP:URI="init",', 'a', 'b')],
  ['a key that is none, with a broken IV', mediaList('#EXT-X-KEY:METHOD=NONE,IV=1', 'a', 'b')],
  ['a rendition of an unknown type', mediaList('#EXT-X-MEDIA:TYPE=HAPTICS,GROUP-ID="h",NAME="h"', 'a', 'b')],
  ['a tag that starts like a known one', mediaList('a', '#EXT-X-DISCONTINUITY-LIKE', '#EXT-X-PART:what', 'b')],
  ['lower case', mediaList('a', 'b').toLowerCase()],
  ['bare carriage returns', mediaList('a', 'b').replaceAll('\n', '\r')],
  ['a million blank lines', mediaList('a', `#${'\n'.repeat(1e6)}`, 'b')],
])('a playlist is read in spite of %s', async (_, text) => {
  const segments = ['a', 'b'].map((uri) => ({ uri, isDiscontinuous: false }));
  expect(await listed(text)).toMatchObject({ segments, hasEnded: true });
});

test('a variable is put in wherever it stands, and variables that swell are refused', async () => {
  const defines = ['#EXT-X-DEFINE:NAME="v",VALUE="$&"', '#EXT-X-DEFINE:QUERYPARAM="t"'];
  const { segments } = await listed(mediaList(...defines, '{$v}/{$v}?{$t}'), new URL('http://127.0.0.1/?t=100%25'));
  expect(segments[0].uri).toBe('$&/$&?100%');
  const swelling = Array.from(
    { length: 12 },
    (_, at) => `#EXT-X-DEFINE:NAME="${at + 1}",VALUE="${`{$${at}}`.repeat(10)}"`,
  );
  await expect(listed(mediaList(...swelling, 'a'))).rejects.toMatchObject({ code: 'limit' });
});
