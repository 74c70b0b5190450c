import { expect, test } from 'vitest';
import { run, start } from '../support/command.js';
import { fixture, fixturePath, framesOf, join } from '../support/streams.js';

const STEREO = fixturePath('lc-stereo-crc.aac');
const dump = (...args) => run(['dump', STEREO, ...args]);

test('a frame as JSON, with the report', async () => {
  const { frames, report } = (await dump('--frames', '5')).json();
  expect(frames).toEqual([
    {
      index: 5,
      offset: 1805,
      length: 305,
      time: 0.1161,
      header: {
        syncword: 4095,
        id: 0,
        layer: 0,
        protectionAbsent: 0,
        profile: 1,
        samplingFrequencyIndex: 4,
        privateBit: 0,
        channelConfiguration: 2,
        originalCopy: 0,
        home: 0,
        copyrightIdentificationBit: 0,
        copyrightIdentificationStart: 0,
        frameLength: 305,
        bufferFullness: 102,
        numberOfRawDataBlocksInFrame: 0,
      },
      decoded: {
        mpegVersion: 'MPEG-4',
        profile: 'AAC LC (Low Complexity)',
        sampleRate: '44100 Hz',
        channels: '2 channels: front-left, front-right',
      },
      elements: ['CPE', 'END'],
      crc: { status: 'ok', checks: [{ scope: 'frame', stored: 'AA65', computed: 'AA65', ordering: 'normal' }] },
      problems: [],
    },
  ]);
  expect(report.frameCount).toBe(132);
});

test('--time, --fields and CSV', async () => {
  const lengths = framesOf('lc-stereo-crc.aac').map(({ length }) => length);
  const { stdout } = await dump('--time', '1-1.03', '--format', 'CSV', '--fields', 'index,frame_length');
  expect(stdout).toBe(`index,header.frameLength\n43,${lengths[43]}\n44,${lengths[44]}\n`);
});

test('--hex gives the bytes back', async () => {
  const lines = (await dump('--format', 'ndjson', '--fields', 'hex')).lines();
  expect(lines.map((line) => JSON.parse(line).hex).join('')).toBe(
    fixture('lc-stereo-crc.aac').toString('hex').toUpperCase(),
  );
});

test('--problems lists the frames that were damaged, and exits 0', async () => {
  const result = await run(['dump', fixturePath('demo.aac'), '--problems']);
  expect(result.json().frames.map(({ index }) => index)).toEqual([5, 9, 15, 19, 25, 31, 35, 40, 46, 52]);
  expect(result.status).toBe(0);
});

test('--headers-only gives the same headers, unchecked', async () => {
  const expected = (await dump())
    .json()
    .frames.map((frame) => ({ ...frame, elements: null, crc: { status: 'unchecked', checks: [] } }));
  expect((await dump('--headers-only')).json().frames).toEqual(expected);
});

test('--syntax as text', async () => {
  expect((await dump('--frames', '5', '--syntax', '--format', 'text')).stdout).toMatch(
    /30 \+13 +frame_length = 305 \(305 bytes\)/,
  );
});

test("aacrepair's keys, with the right profile name", async () => {
  const records = (await dump('--format', 'aacrepair')).lines().map((line) => JSON.parse(line));
  expect(records[5]).toMatchObject({
    PROFILE_INT: 1,
    PROFILE_STR: 'AAC LC (Low Complexity)',
    CRC_16: 'AA65',
    FRAME_LENGTH_INT: 305,
  });
  expect(records.findIndex((record) => record.IS_LAST_FRAME_BOOL)).toBe(131);
});

test('a closed pipe ends quietly', async () => {
  const { child, done } = start(['dump', '-']);
  child.stdout.once('data', () => child.stdout.destroy());
  child.stdin.end(join(Array(100).fill(fixture('lc-stereo-crc.aac'))));
  expect(await done).toMatchObject({ status: 0, stderr: '' });
});
