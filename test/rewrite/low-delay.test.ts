import { spawnSync } from 'node:child_process';
import { join as joinPath } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { framingOf } from '../../src/read/formats.js';
import { folderWith } from '../support/command.js';
import { convert } from '../support/convert.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { codesOf, findingIn, itemsOf } from '../support/items.js';
import '../support/seed.js';
import { bytesOf, chunked, fixture, flipped, join, withBits, withLength } from '../support/streams.js';

const PLAIN = ['ld-512-mono', 'ld-480-stereo', 'eld-480-mono', 'eld-512-stereo', 'er-lc-stereo'];
const WITH_SBR = ['eld-sbr-512-mono', 'eld-sbr-480-stereo', 'eld-sbr-crc', 'eld-sbr-surround'];
const ALL = [...PLAIN, ...WITH_SBR, 'eld-v2'];
const METHODS = ['repeat', 'silence', 'estimate'];

async function unitsOf(input) {
  const frames = (await itemsOf(input)).filter(({ kind }) => kind === 'frame');
  return frames.flatMap((frame) => framingOf(frame).accessUnits(frame)).map((unit) => Buffer.from(unit));
}

async function stream(name) {
  const loas = fixture(`${name}.loas`);
  const [{ config }] = await itemsOf(loas);
  return { loas, units: await unitsOf(loas), config, asc: Uint8Array.from(config.stored.bytes) };
}

/** Puts headers on the units as writers do, with the object type cut to two bits. */
function underAdts({ units, config }) {
  const fields =
    (((config.objectType - 1) & 3) << 8) | (config.samplingFrequencyIndex << 4) | config.channelConfiguration;
  return units.map((unit) => withLength(join(withBits(bytesOf('FFF1 0000 001F FC'), 16, 10, fields), unit)));
}

/** Overwrites the audio of these frames with ones, which no block can start with. */
async function ruined(input, indexes) {
  const bytes = Buffer.from(input);
  for (const { index, offset, length, kind, units } of await itemsOf(input))
    if (kind === 'frame' && indexes.includes(index))
      bytes.fill(0xff, offset + Math.ceil((units?.[0].bit ?? 0) / 8), offset + length);
  return bytes;
}

function decodeM4a(bytes) {
  const path = joinPath(folderWith({ 'in.m4a': bytes }), 'in.m4a');
  const { stdout, stderr } = spawnSync('ffmpeg', ['-v', 'error', '-i', path, '-f', 's16le', '-'], {
    maxBuffer: 1 << 26,
  });
  return { length: stdout.length, messages: stderr.toString() };
}

describe('under ADTS headers', () => {
  test.each(PLAIN)("%s is named, and repaired to the encoder's config and units", async (name) => {
    const source = await stream(name);
    const adts = join(underAdts(source));
    const report = await check(chunked(adts, [700]));
    expect(report.findings).toMatchObject([{ code: 'wrong-object-type', count: source.units.length }]);
    expect(report.duration).toBe((await check(source.loas)).duration);
    for (const to of [undefined, 'm4a']) {
      const { bytes, summary } = await repair(adts, { to });
      expect(summary).toMatchObject({ status: 'repaired', framesDropped: 0 });
      expect(await unitsOf(bytes)).toEqual(source.units);
      const frame = (await itemsOf(bytes)).find(({ kind }) => kind === 'frame');
      expect(frame.config.stored).toEqual(source.config.stored);
    }
  });

  test('a block length that the walk cannot settle is called a guess', async () => {
    const adts = join(underAdts(await stream('eld-480-mono')));
    const guess = /480 samples is a guess.*--config F8F02000/;
    expect(findingIn(await check(adts), 'wrong-object-type').message).toMatch(guess);
    expect((await repair(adts)).summary.warnings).toEqual([expect.stringMatching(guess)]);
  });

  test.each([...WITH_SBR, 'eld-v2'])('%s is named, and needs its config', async (name) => {
    const source = await stream(name);
    const adts = join(underAdts(source));
    expect(codesOf(await check(adts))).toEqual(['wrong-object-type']);
    expect((await repair(adts, { allowLoss: true })).summary.error.code).toBe('no-config');
    expect(await unitsOf((await repair(adts, { config: source.asc })).bytes)).toEqual(source.units);
  });

  test('damage, junk and a cut among the frames are found as such', async () => {
    const source = await stream('eld-512-stereo');
    const frames = underAdts(source);
    frames[0].fill(0xff, 7, 12);
    frames[30].fill(0xff, 7, 12);
    const adts = join(
      frames.slice(0, 50),
      'some junk',
      frames.slice(50, 60),
      frames[60].subarray(0, 70),
      frames.slice(61),
    );
    expect(codesOf(await check(adts)).sort()).toEqual([
      'damaged-frame',
      'junk',
      'truncated-frame',
      'wrong-object-type',
    ]);
    expect(await unitsOf((await repair(adts)).bytes)).toEqual(
      source.units.filter((_, at) => ![0, 30, 60].includes(at)),
    );
    expect(await unitsOf((await repair(adts, { conceal: true })).bytes)).toHaveLength(source.units.length);
  });

  test('LC before and after is read as LC', async () => {
    const lc = fixture('lc-stereo.aac');
    const { segments, findings } = await check(join(lc, underAdts(await stream('eld-512-stereo')), lc));
    expect(segments.map(({ codec }) => codec)).toEqual(['AAC LC', expect.stringMatching(/ELD/), 'AAC LC']);
    expect(codesOf({ findings })).toEqual(['wrong-object-type']);
  });

  test('after any flips, a repair leaves no error', async () => {
    const adts = join(underAdts(await stream('ld-512-mono')).slice(0, 30));
    const property = fc.asyncProperty(fc.array(fc.nat(8 * adts.length - 1), { maxLength: 6 }), async (bits) => {
      const { bytes, summary } = await repair(flipped(adts, ...bits), { conceal: true });
      expect([summary.status, ...codesOf(await check(bytes))]).toEqual(['repaired']);
    });
    await fc.assert(property, { numRuns: 25 });
  });
});

describe('bare units', () => {
  test.each([...PLAIN, ...WITH_SBR])('those of %s are told apart under its config', async (name) => {
    const { units, asc } = await stream(name);
    expect(await unitsOf(await convert(join(units), { to: 'loas' }, { config: asc }))).toEqual(units);
  });

  test('units with spatial data are read one at a time', async () => {
    const { units, asc: config } = await stream('eld-v2');
    expect(await check(units[20], { config })).toMatchObject({ frameCount: 1, status: 'ok' });
    await expect(check(join(units), { config, from: 'raw' })).rejects.toThrow(/cannot be told apart/);
  });
});

describe.each(METHODS)('concealment by %s', (concealWith) => {
  const LOST = [0, 20, 31, 32];

  test.each(ALL)('keeps the length of %s, in LOAS and in place in MP4', async (name) => {
    const { loas, units } = await stream(name);
    const m4a = await convert(loas, { to: 'm4a' });
    for (const input of [loas, m4a]) {
      const { bytes, summary } = await repair(await ruined(input, LOST), { concealWith, keepContainer: input === m4a });
      expect([summary.status, summary.framesConcealed + (summary.framesEstimated ?? 0)]).toEqual([
        'repaired',
        LOST.length,
      ]);
      expect(await check(bytes)).toMatchObject({ blockCount: units.length, findings: [], sbrCrc: { mismatch: 0 } });
    }
  });

  // FFmpeg has neither low-delay SBR nor ELD at 16 kHz.
  test.for(PLAIN.filter((name) => name !== 'eld-480-mono'))(
    'gives %s that FFmpeg decodes whole',
    async (name, context) => {
      needsFfmpeg(context);
      const m4a = await convert(fixture(`${name}.loas`), { to: 'm4a' });
      const { length } = decodeM4a(m4a);
      expect(length).toBeGreaterThan(0);
      for (const options of [{ keepContainer: true }, { to: 'm4a' }])
        expect(decodeM4a((await repair(await ruined(m4a, LOST), { concealWith, ...options })).bytes)).toEqual({
          length,
          messages: '',
        });
    },
  );
});

test.each(['eld-512-stereo', 'eld-sbr-480-stereo', 'er-lc-stereo'])(
  'an estimate finds the very bit of some flips in %s',
  async (name) => {
    const { loas } = await stream(name);
    const frames = (await itemsOf(loas)).slice(11, 60);
    const flips = frames.map(({ offset, length, index }) =>
      flipped(loas, 8 * (offset + 20 + ((7 * index) % (length - 25))) + 7 - (index % 8)),
    );
    const repairs = await Promise.all(flips.map((bytes) => repair(bytes, { concealWith: 'estimate' })));
    const restored = repairs.filter(({ bytes }) => loas.equals(bytes));
    expect(restored.length).toBeGreaterThan(0);
    for (const { summary } of restored) expect(summary).toMatchObject({ status: 'repaired', framesEstimated: 1 });
  },
);
