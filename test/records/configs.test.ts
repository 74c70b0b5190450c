import { expect, test } from 'vitest';
import { addAdtsHeader, buildConfig, parseConfig, removeAdtsHeader } from '../../src/index.js';
import { run } from '../support/command.js';
import { bytesOf, framesOf } from '../support/streams.js';

const V2 = {
  codec: 'HE-AAC v2',
  sampleRate: 44100,
  channels: 2,
  coreSampleRate: 22050,
  coreChannels: 1,
  codecString: 'mp4a.40.29',
};

test.each([
  [
    '12 10',
    { codec: 'AAC LC', sampleRate: 44100, channels: 2, codecString: 'mp4a.40.2', adtsHeader: 'FFF1508000FFFC' },
  ],
  ['EB 8A 08 00', V2],
  ['13 88 56 E5 A5 48 80', V2],
  ['12 10 56 E5 00', { codec: 'AAC LC', fields: { sbrPresentFlag: 0 } }],
  ['2B 11 8A 00', { codec: 'HE-AAC', sampleRate: 48000, samplesPerBlock: 960, adtsHeader: null }],
  ['17 80 18 1C 90', { sampleRate: 12345, channels: 2, adtsHeader: null }],
  ['F8 E6 40 00', { codec: 'ER AAC ELD', sampleRate: 48000, codecString: 'mp4a.40.39' }],
  [
    '11 80 04 C8 05 00 01 08 80 00',
    { channels: 6, layout: 'front-center, front-left, front-right, back-left, back-right, LFE' },
  ],
  ['FF F1 50 80 2E 7F FC', { source: 'adts-header', audioSpecificConfig: '1210', fields: { frameLength: 371 } }],
  ['00 00 29 00 00 00 00 00 00 00 00 00 12 10', { audioSpecificConfig: '1210' }],
  ['FF 00 02 00 44 AC 00 00 80 3E 00 00 01 00 10 00 02 00 12 10', { audioSpecificConfig: '1210' }],
  [
    '10 16 02 00 44 AC 00 00 80 3E 00 00 01 00 10 00 0E 00 00 00 29 00 00 00 00 00 00 00 00 00 12 10',
    { audioSpecificConfig: '1210' },
  ],
])('%s', (hex, expected) => {
  expect(parseConfig(bytesOf(hex))).toMatchObject(expected);
});

test.each(['12', '0000', '1690', 'FFF150'])('%s is refused with its place', (hex) => {
  expect(() => parseConfig(bytesOf(hex))).toThrow(/at bit \d+/);
});

test('configs are built', () => {
  expect(Buffer.from(buildConfig({ sampleRate: 44100, channels: 2 }))).toEqual(bytesOf('12 10'));
  expect(Buffer.from(buildConfig({ profile: 'hev2', sampleRate: 22050, channels: 2 }))).toEqual(bytesOf('EB 8A 08 00'));
});

test("a packet's header comes off, and goes on as FFmpeg wrote it", () => {
  const frame = framesOf('lc-mono.aac')[5];
  expect(Buffer.from(addAdtsHeader(removeAdtsHeader(frame), bytesOf('13 88')))).toEqual(frame);
});

test('the command takes base64, and builds from options', async () => {
  expect((await run(['config', 'EhA='])).lines()[0]).toBe('AAC LC · 44100 Hz · stereo');
  const built = (
    await run(['config', '--profile', 'LC', '--sample-rate', '44.1k', '--channels', '2', '--length', '364', '--json'])
  ).json();
  expect(built).toMatchObject({ audioSpecificConfig: '1210', adtsHeader: 'FFF150802E7FFC' });
});
