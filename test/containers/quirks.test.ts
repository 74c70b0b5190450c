import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check, parseConfig, repair } from '../../src/index.js';
import { blocksOf } from '../support/carving.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { flv } from '../support/flv.js';
import { codesOf, findingIn, itemsOf } from '../support/items.js';
import { element, matroska } from '../support/matroska.js';
import { saved } from '../support/mp4-peers.js';
import { bytesOf, fixture, fixturePath, flipped, framesOf, join, monoMilliseconds, noise } from '../support/streams.js';
import { transport } from '../support/transport.js';

const UNITS = blocksOf('lc-mono.aac');
const CLUSTER = bytesOf('1f43b675');
const placesOf = (bytes, mark) => [...bytes.keys()].filter((at) => bytes.indexOf(mark, at) === at);

describe('Matroska', () => {
  function byFfmpeg() {
    const path = `${saved('')}.mka`;
    const options = ['-c', 'copy', '-cluster_time_limit', '500', '-metadata', 'artist=Somebody'];
    execFileSync('ffmpeg', ['-v', 'error', '-i', fixturePath('lc-mono.m4a'), ...options, path]);
    return readFileSync(path);
  }

  test("FFmpeg's CRC-32 elements hold, and a flipped bit that breaks no rule names its cluster", async (context) => {
    needsFfmpeg(context);
    const file = byFfmpeg();
    const frame = (await itemsOf(file))[30];
    expect((await check(file)).containerCrc).toEqual({ ok: expect.any(Number), mismatch: 0 });
    // This is the lowest bit of global_gain.
    const damaged = flipped(file, 8 * frame.offset + 14);
    const report = await check(damaged);
    expect([codesOf(report), report.containerCrc.mismatch]).toEqual([['cluster-crc-mismatch'], 1]);
    expect(report.findings[0].locations[0].offset).toBe(file.lastIndexOf(CLUSTER, frame.offset));
    expect((await repair(damaged)).summary.warnings.join()).toContain('may be altered');
    expect(codesOf(await check(flipped(file, 8 * file.indexOf('Somebody') + 7)), 'warning')).toEqual([
      'table-crc-mismatch',
    ]);
  });

  test('Tracks behind megabytes of other data are found by the SeekHead', async () => {
    const file = matroska(UNITS, { isLive: true });
    const [info, tracks, clusters] = ['1549a966', '1654ae6b', '1f43b675'].map((id) => file.indexOf(bytesOf(id)));
    const before = join(file.subarray(info, tracks), element('ec', Buffer.alloc(1_500_000)), file.subarray(clusters));
    const seekHead = (position) =>
      element(
        '114d9b74',
        element(
          '4dbb',
          element('53ab', bytesOf('1654ae6b')),
          element('53ac', bytesOf(position.toString(16).padStart(8, '0'))),
        ),
      );
    const moved = join(
      file.subarray(0, info),
      seekHead(seekHead(0).length + before.length),
      before,
      file.subarray(tracks, clusters),
    );
    expect(await check(moved)).toMatchObject({ verdict: 'intact', frameCount: UNITS.length });
  });

  test('a cluster of another recording is junk, and one with a damaged timestamp is kept', async () => {
    const file = matroska(UNITS);
    const other = matroska(UNITS.toReversed(), { millisecondsOf: (at) => 900_000 + monoMilliseconds(at) });
    const [own, far] = [placesOf(file, CLUSTER), placesOf(other, CLUSTER)];
    const strayed = await check(join(file.subarray(0, own[2]), other.subarray(far[1], far[2]), file.subarray(own[2])));
    expect([codesOf(strayed), strayed.frameCount, strayed.missing]).toEqual([['junk'], UNITS.length, undefined]);
    expect((await check(flipped(file, 8 * (own[2] + 12)))).frameCount).toBe(UNITS.length);
  });

  test('a cut file whose clock starts late lacks what its length says', async () => {
    const late = matroska(UNITS, { millisecondsOf: (at) => (at < UNITS.length ? 600_000 : 0) + monoMilliseconds(at) });
    expect((await check(late)).verdict).toBe('intact');
    expect((await check(late.subarray(0, placesOf(late, CLUSTER)[3]))).missing.frames).toBeCloseTo(
      UNITS.length - 36,
      -0.5,
    );
  });

  test('an attached M4A file does not take its place', async () => {
    const file = matroska(UNITS.slice(0, 30), { isLive: true });
    const at = file.indexOf(CLUSTER);
    const report = await check(
      join(file.subarray(0, at), element('1941a469', fixture('lc-mono.m4a')), file.subarray(at)),
    );
    expect(report).toMatchObject({ format: 'matroska', frameCount: 30, verdict: 'intact' });
  });
});

describe('FLV', () => {
  test.each([
    ['no size after the last tag', flv(UNITS).subarray(0, -4), []],
    ['sizes that are too large', flv(UNITS, { previousTagSize: (size) => size + 4 }), ['wrong-tag-size']],
    ['zeros for sizes', flv(UNITS, { previousTagSize: () => 0 }), ['wrong-tag-size']],
    ['a header that denies the audio', flipped(flv(UNITS), 37), ['container-quirk']],
  ])('with %s is whole', async (_, file, warnings) => {
    const report = await check(file);
    expect([report.verdict, report.frameCount, codesOf(report, 'warning')]).toEqual(['intact', UNITS.length, warnings]);
  });

  test('two stretches that have changed places cost only the frames at their edges', async () => {
    const file = flv(UNITS);
    const part = (from, to) => file.subarray(from, to);
    const report = await check(
      join(part(0, 4000), part(12_000, 14_000), part(6000, 12_000), part(4000, 6000), part(14_000)),
    );
    expect(report.missing.frames + report.frameCount).toBe(UNITS.length);
    expect(findingIn(report, 'timestamp-gap').locations[0].detail).toContain('out of order');
  });
});

describe('MPEG-TS', () => {
  const [first, second] = [framesOf('lc-mono.aac').slice(0, 30), framesOf('lc-mono.aac').slice(30)].map((part) =>
    join(part),
  );
  const other = { bytes: fixture('lc-stereo.aac').subarray(0, 6000) };

  test.each([
    ['its program is replaced', [[{ bytes: first }], [{ bytes: second }]], { program: 7, firstPid: 0x200 }, 0],
    [
      'all PIDs move',
      [
        [other, { bytes: first }],
        [other, { bytes: second }],
      ],
      { firstPid: 0x200 },
      1,
    ],
    [
      'all PIDs move up by one',
      [
        [other, { bytes: first }],
        [other, { bytes: second }],
      ],
      { firstPid: 0x101 },
      1,
    ],
  ])('a track is followed where %s', async (_, [before, after], options, track) => {
    const report = await check(join(transport(before), transport(after, options)), { track });
    expect([report.frameCount, report.segmentCount]).toEqual([UNITS.length, 1]);
  });

  test('a capture that starts inside a PES packet keeps its whole frames, and one that ends inside lacks audio', async () => {
    const packets = transport([{ bytes: first }], { pesBytes: 4000 });
    expect(await check(join(packets.toSpliced(2, 1)))).toMatchObject({ verdict: 'intact', frameCount: 29 });
    const whole = framesOf(first).slice(0, 10);
    const promised = join(transport([{ bytes: join(whole) }], { pesBytes: 9000 }));
    promised.writeUInt16BE(9000, promised.indexOf(bytesOf('000001c0')) + 4);
    expect(await check(promised)).toMatchObject({ frameCount: 10, missing: { lowerBound: true } });
  });
});

test('several blocks in a sample are split, without loss', async () => {
  const pairs = UNITS.flatMap((unit, at) => (at % 2 ? [] : join(unit, UNITS[at + 1])));
  const file = flv(pairs, { millisecondsOf: (at) => monoMilliseconds(2 * at) });
  expect(codesOf(await check(file))).toEqual(['merged-frames']);
  expect(fixture('lc-mono.aac').equals((await repair(file)).bytes)).toBe(true);
});

test("an audiobook's config is read, and its flag is named", async () => {
  expect(parseConfig(bytesOf('138a'))).toMatchObject({ sampleRate: 22050, fields: { dependsOnCoreCoder: 1 } });
  expect(findingIn(await check(flv(UNITS, { config: bytesOf('138a') })), 'wrong-config').message).toContain(
    'dependsOnCoreCoder',
  );
});

test('a bare StreamMuxConfig is no config of CELP', () => {
  expect(parseConfig(bytesOf('400023203fc0'))).toMatchObject({ codec: 'AAC LC', sampleRate: 48000, channels: 2 });
});

test.each([
  ['zeros', Buffer.alloc(5000), 'are all zeros'],
  [
    'NUT',
    join(
      'nut/multimedia container\0',
      UNITS.flatMap((unit, at) => [noise(5, at), unit]),
    ),
    'AAC in a NUT file',
  ],
])('%s is named for what it is', async (_, file, words) => {
  await expect(check(file)).rejects.toThrow(words);
});
