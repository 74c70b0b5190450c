import { describe, expect, test } from 'vitest';
import { BitWriter } from '../../src/bits/bit-writer.js';
import { check, repair } from '../../src/index.js';
import { codesOf } from '../support/items.js';
import { bytesOf, chunked, fixture, join, noise } from '../support/streams.js';

const SILENCE = bytesOf('00 C8 00 07');
const loasFrames = (bytes) => {
  const frames = [];
  for (let at = 0; at < bytes.length; at += frames.at(-1).length)
    frames.push(bytes.subarray(at, at + 3 + (bytes.readUInt16BE(at + 1) & 0x1fff)));
  return frames;
};

/** A LOAS frame from fields written as value:bits, and these units. */
function loas(fields, units) {
  const writer = new BitWriter();
  for (const field of fields.split(' ')) writer.write(...field.split(':').map(Number));
  for (const unit of units) writer.write(unit.length, 8).copy(unit);
  const element = writer.finish();
  return join(Buffer.of(0x56, 0xe0, element.length), element);
}

describe('LOAS', () => {
  const FRAMES = loasFrames(fixture('lc.loas'));

  test.each([
    ['lc.loas', 'AAC LC', 48000],
    ['hev2.loas', 'HE-AAC v2', 44100],
  ])('%s is read', async (name, codec, sampleRate) => {
    const frameCount = loasFrames(fixture(name)).length;
    expect(await check(chunked(fixture(name), [100]))).toMatchObject({
      format: 'loas',
      frameCount,
      findings: [],
      segments: [{ codec, sampleRate, channels: 2 }],
    });
  });

  test('version 1, with filler after its config and three units a frame', async () => {
    const first = loas('0:1 1:1 0:1 0:2 255:8 1:1 2:6 0:4 0:3 0:2 21:8 0x1208:16 0:5 0:3 255:8 0:1 0:1', [
      SILENCE,
      SILENCE,
      SILENCE,
    ]);
    expect(await check(join(first, loas('1:1', [SILENCE, SILENCE, SILENCE])))).toMatchObject({
      status: 'ok',
      frameCount: 2,
      blockCount: 6,
      segments: [{ sampleRate: 44100, walked: true }],
    });
  });

  test('a start before the first config is no damage', async () => {
    const report = await check(join(FRAMES.slice(3)));
    expect(report).toMatchObject({
      status: 'ok',
      frameCount: FRAMES.length - 3,
      segmentCount: 1,
      findings: [{ code: 'late-config', count: 7 }],
    });
  });

  test.each([
    ['ER AAC ELD', '31:5 7:6 3:4 2:4 1:1 1:3 0:1 0:4 0:2', 480],
    ['ER AAC LD', '23:5 3:4 2:4 0:1 0:1 1:1 0:3 0:1 1:2', 512],
    ['USAC (xHE-AAC)', '31:5 10:6 3:4 2:4 3:5 1:3 2:5 0:4 1:2 0:2 0:1', 1024],
  ])('%s is counted, and not walked', async (codec, config, samples) => {
    const frames = Array.from({ length: 10 }, (_, seed) =>
      loas(`0:1 0:1 1:1 0:6 0:4 0:3 ${config} 0:3 255:8 0:2`, [noise(90, seed)]),
    );
    expect(await check(join(frames))).toMatchObject({
      status: 'ok',
      blockCount: 10,
      duration: expect.closeTo((10 * samples) / 48000, 5),
      segments: [{ codec, sampleRate: 48000, channels: 2, walked: false }],
      findings: [{ code: 'not-walked' }],
    });
  });

  test('a config is taken from a frame whose payload is damaged', async () => {
    const damaged = FRAMES.slice(10, 20).with(0, Buffer.from(FRAMES[10]).fill(0xff, 30, 90));
    expect(await check((await repair(join(damaged))).bytes)).toMatchObject({ frameCount: 9, findings: [] });
    expect(await check(join(damaged))).toMatchObject({
      frameCount: 10,
      findings: [{ code: 'damaged-frame', count: 1 }],
    });
  });

  test('where only a truncated frame has the config, the first whole one gets it', async () => {
    const [configured, rest] = [
      loas('0:1 0:1 1:1 0:6 0:4 0:3 0x1208:16 0:3 255:8 0:2', [noise(40)]),
      loas('1:1', [SILENCE]),
    ];
    const { bytes } = await repair(join(configured.subarray(0, -rest.length), Array(9).fill(rest)));
    expect(await check(bytes)).toMatchObject({ frameCount: 9, findings: [] });
  });

  test('junk, a dropout and overwritten bytes cost only their frames', async () => {
    const overwritten = join(FRAMES[25].subarray(0, 9), noise(FRAMES[25].length - 9));
    const damaged = join(noise(50), FRAMES.with(5, FRAMES[5].subarray(0, 40)).with(25, overwritten));
    expect(codesOf(await check(damaged))).toEqual(['leading-junk', 'truncated-frame', 'damaged-frame']);
    expect(join(FRAMES.filter((_, at) => at !== 5 && at !== 25)).equals((await repair(damaged)).bytes)).toBe(true);
    expect(await check((await repair(damaged, { conceal: true })).bytes)).toMatchObject({
      findings: [],
      frameCount: FRAMES.length,
    });
  });
});
