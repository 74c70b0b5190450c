import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BitWriter } from '../../src/bits/bit-writer.js';
import { check, repair } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { codesOf, itemsOf } from '../support/items.js';
import { bytesOf, chunked, fixture, fixturePath, framesOf, join, noise, titleTag } from '../support/streams.js';

const MONO_BLOCKS = framesOf('lc-mono.aac').map((frame) => frame.subarray(7));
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
    ['ER AAC ELD', '31:5 7:6 3:4 2:4 1:1 0:3 0:1 0:4 0:2', 480],
    ['ER AAC LD', '23:5 3:4 2:4 0:1 0:1 1:1 0:3 0:1 0:2', 512],
    ['USAC (xHE-AAC)', '31:5 10:6 3:4 2:4 3:5 1:3', 1024],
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

describe('ADIF and raw blocks', () => {
  const HEADER = bytesOf('41 44 49 46 10 1F 40 00 0A 08 00 00 00 00');

  test('a header may come twice, and a tag last', async () => {
    const report = await check(join(HEADER, SILENCE, HEADER, SILENCE, 'TAG'.padEnd(128, '\0')));
    expect(report).toMatchObject({
      format: 'adif',
      status: 'ok',
      frameCount: 2,
      segments: [{ sampleRate: 44100, channels: 1 }],
    });
  });

  test('a cut file loses its last block', async () => {
    const cut = fixture('lc.adif').subarray(0, -30);
    expect(codesOf(await check(cut))).toEqual(['truncated-frame']);
    expect(await check((await repair(cut)).bytes)).toMatchObject({ format: 'adif', findings: [], frameCount: 45 });
  });

  test('raw blocks are recognised, and read once their rate is given', async () => {
    await expect(check(join(MONO_BLOCKS))).rejects.toThrow(/22050.*--from raw --sample-rate/);
    expect(await check(join(MONO_BLOCKS), { from: 'raw', sampleRate: 22050 })).toMatchObject({
      format: 'raw',
      findings: [],
      frameCount: 66,
    });
  });
});

describe('MP4', () => {
  const M4A = fixture('lc-mono.m4a');
  const FRAGMENTED = fixture('lc-mono-fragmented.mp4');
  const encode = (cwd, ...args) => execFileSync('ffmpeg', ['-v', 'error', ...args], { cwd });

  test.each([[M4A], [FRAGMENTED]])('the units are those that FFmpeg put in, at their offsets', async (bytes) => {
    const frames = await itemsOf(chunked(bytes, [3, 5000]));
    expect(frames.map(({ offset, length }) => bytes.subarray(offset, offset + length))).toEqual(MONO_BLOCKS);
    expect(await check(bytes, { name: 'phone.aac' })).toMatchObject({
      segments: [{ channels: 1 }],
      findings: [{ code: 'wrong-extension' }],
    });
  });

  test.each([[M4A], [FRAGMENTED]])('an ID3 tag in front is junk, and costs no frame', async (file) => {
    const bytes = join(titleTag('Voice memo'), file);
    const [tag, ...frames] = await itemsOf(chunked(bytes, [3]));
    expect(tag).toMatchObject({ code: 'leading-junk', length: bytes.length - file.length });
    expect(frames.map(({ offset, length }) => bytes.subarray(offset, offset + length))).toEqual(MONO_BLOCKS);
    expect(fixture('lc-mono.aac').equals((await repair(bytes)).bytes)).toBe(true);
  });

  test('from a pipe', () => {
    expect(run(['check', '-', '--json'], { input: M4A }).json()).toMatchObject({
      format: 'mp4',
      frameCount: 66,
      bytes: M4A.length,
    });
  });

  test('a cut file gives the frames that it has, as ADTS', async () => {
    const cwd = folderWith({ 'cut.mp4': FRAGMENTED.subarray(0, -1000) });
    expect(run(['repair', 'cut.mp4', '--json'], { cwd }).json()).toMatchObject({
      status: 'repaired',
      output: 'aac_repair/cut.aac',
    });
    const output = readFileSync(`${cwd}/aac_repair/cut.aac`);
    expect(framesOf(output).length).toBeGreaterThan(60);
    expect(output).toEqual(fixture('lc-mono.aac').subarray(0, output.length));
  });

  test('junk between fragments is reported, and costs no frame', async () => {
    const at = FRAGMENTED.lastIndexOf('moof') - 4;
    expect(await check(join(FRAGMENTED.subarray(0, at), noise(50), FRAGMENTED.subarray(at)))).toMatchObject({
      frameCount: 66,
      findings: [{ code: 'junk' }],
    });
  });

  test('a file without its index says so', async () => {
    await expect(check(join(M4A.toString('latin1').replace('moov', 'free')))).rejects.toThrow('no index');
  });

  test('counts and sizes that claim gigabytes are refused', async () => {
    const huge = Buffer.from(M4A);
    huge.writeUInt32BE(0xffffffff, huge.indexOf('stsz') + 12);
    await expect(check(huge)).rejects.toThrow('stsz');
  });

  test.for([
    ['alac', 'm4a', 'ALAC'],
    ['ac3', 'mp4', 'AC-3'],
    ['ac3', 'ts', 'AC-3'],
    ['mp2', 'ts', 'MP2'],
  ])('%s in %s is refused by name', ([codec, extension, name], context) => {
    needsFfmpeg(context);
    const cwd = folderWith();
    encode(cwd, '-i', fixturePath('lc-stereo.aac'), '-c:a', codec, `a.${extension}`);
    expect(run(['check', `a.${extension}`], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(name),
    });
  });

  test.for([['a.mp4'], ['a.mov'], ['a.ts'], ['-movflags', 'frag_keyframe+empty_moov', '-g', '5', 'a.mp4']])(
    'beside video, each track has the frames that ffprobe counts: %s',
    (output, context) => {
      needsFfmpeg(context);
      const [cwd, name] = [folderWith(), output.at(-1)];
      const inputs = [
        '-f',
        'lavfi',
        '-i',
        'testsrc=d=1',
        '-i',
        fixturePath('lc-stereo.aac'),
        '-i',
        fixturePath('lc-mono.aac'),
      ];
      encode(
        cwd,
        ...inputs,
        '-map',
        '0',
        '-map',
        '1',
        '-map',
        '2',
        '-c:v',
        'mpeg4',
        '-c:a',
        'copy',
        ...(name === 'a.ts' ? [] : ['-bsf:a', 'aac_adtstoasc']),
        ...output,
      );
      const { streams } = JSON.parse(
        execFileSync(
          'ffprobe',
          ['-v', 'error', '-count_packets', '-select_streams', 'a', '-show_streams', '-of', 'json', name],
          { cwd },
        ),
      );
      const reports = ['0', '1'].map((track) => run(['check', name, '--track', track, '--json'], { cwd }).json());
      expect(reports.map(({ frameCount, status }) => [frameCount, status])).toEqual(
        streams.map((stream) => [Number(stream.nb_read_packets), 'ok']),
      );
    },
  );
});
