import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { itemsOf } from '../support/items.js';
import { chunked, fixture, fixturePath, framesOf, join, noise, titleTag } from '../support/streams.js';

const MONO_BLOCKS = framesOf('lc-mono.aac').map((frame) => frame.subarray(7));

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

  test('from a pipe', async () => {
    expect((await run(['check', '-', '--json'], { input: M4A })).json()).toMatchObject({
      format: 'mp4',
      frameCount: 66,
      bytes: M4A.length,
    });
  });

  test('a cut file gives the frames that it has, as ADTS', async () => {
    const cwd = folderWith({ 'cut.mp4': FRAGMENTED.subarray(0, -1000) });
    expect((await run(['repair', 'cut.mp4', '--json'], { cwd })).json()).toMatchObject({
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
    const { findings } = await check(join(M4A.toString('latin1').replace('moov', 'free')));
    expect(findings[0].code).toBe('no-index');
  });

  test('counts and sizes that claim gigabytes are not believed', async () => {
    const huge = Buffer.from(M4A);
    huge.writeUInt32BE(0xffffffff, huge.indexOf('stsz') + 12);
    expect(await check(huge)).toMatchObject({ frameCount: 66, findings: [{ code: 'no-index' }] });
  });

  test.for([
    ['alac', 'm4a', 'ALAC'],
    ['ac3', 'mp4', 'AC-3'],
    ['ac3', 'ts', 'AC-3'],
    ['mp2', 'ts', 'MP2'],
  ])('%s in %s is refused by name', async ([codec, extension, name], context) => {
    needsFfmpeg(context);
    const cwd = folderWith();
    encode(cwd, '-i', fixturePath('lc-stereo.aac'), '-c:a', codec, `a.${extension}`);
    expect(await run(['check', `a.${extension}`], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(name),
    });
  });

  test.for([['a.mp4'], ['a.mov'], ['a.ts'], ['-movflags', 'frag_keyframe+delay_moov', '-g', '5', 'a.mp4']])(
    'beside video, each track has the frames that ffprobe counts: %s',
    async (output, context) => {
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
      const reports = await Promise.all(
        ['0', '1'].map(async (track) => (await run(['check', name, '--track', track, '--json'], { cwd })).json()),
      );
      expect(reports.map(({ frameCount, status }) => [frameCount, status])).toEqual(
        streams.map((stream) => [Number(stream.nb_read_packets), 'ok']),
      );
    },
  );
});
