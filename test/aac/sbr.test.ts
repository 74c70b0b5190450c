import { expect, test } from 'vitest';
import { sbrBands } from '../../src/aac/sbr/frequency-bands.js';
import { leavesOf } from '../../src/bits/field-tree.js';
import { check, repair } from '../../src/index.js';
import { syntaxOf } from '../../src/read/syntax.js';
import { codesOf, itemsOf } from '../support/items.js';
import { fixture, flipped, framesOf, join, withoutCrc } from '../support/streams.js';

const PS = framesOf('sbr-crc-ps.aac');

test.each([
  'he-crc.aac',
  'he-mono-crc.aac',
  'hev2-crc.aac',
  'sbr-crc.aac',
  'sbr-crc-ps.aac',
  'he-32k-mono-24.dabp',
  'hev2-48k-stereo-32.dabp',
])('every SBR payload of %s walks to its exact end', async (name) => {
  const frames = (await itemsOf(fixture(name))).filter(({ kind }) => kind === 'frame');
  const payloads = frames.flatMap(({ blocks }) => blocks[0].sbr ?? []);
  expect(payloads).toHaveLength(frames.length);
  expect(payloads.filter(({ header, fault }) => !header || fault)).toEqual([]);
});

test('the bands of a header', () => {
  const fields = { startFreq: 10, stopFreq: 9, xoverBand: 0, freqScale: 2, alterScale: 1, noiseBands: 2 };
  expect(sbrBands(fields, 48000)).toMatchObject({ highBands: 12, lowBands: 6, noiseBands: 3, kx: 18 });
  expect(sbrBands({ ...fields, freqScale: 0 }, 48000)?.highBands).toBe(14);
  expect(sbrBands({ ...fields, stopFreq: 0, startFreq: 15 }, 48000)).toBeUndefined();
});

test('a stream that starts between headers is one sound segment', async () => {
  expect(await check(join(PS.slice(3)))).toMatchObject({
    findings: [],
    sbrCrc: { ok: PS.length - 3, mismatch: 0 },
    segments: [{ codec: 'HE-AAC v2', coreSampleRate: 24000, coreChannels: 1, sbrCrossover: 6750 }],
  });
});

test('a flipped SBR bit fails its CRC, and the frame stays in', async () => {
  const damaged = join(PS.with(10, flipped(PS[10], 1252)));
  const report = await check(damaged);
  expect([codesOf(report), report.sbrCrc.mismatch, report.segmentCount]).toEqual([['sbr-crc-mismatch'], 1, 1]);
  expect(await repair(damaged)).toMatchObject({ bytes: new Uint8Array(damaged), summary: { status: 'partial' } });
});

test('SBR data that does not parse is a warning', async () => {
  const frames = framesOf('he-crc.aac').map(withoutCrc);
  const report = await check(
    join(frames.with(20, Buffer.from(frames[20]).fill(0xff, frames[20].length - 9, frames[20].length - 2))),
  );
  expect([report.status, ...codesOf(report, 'warning')]).toEqual(['ok', 'damaged-sbr']);
});

test("dynamic range data and the encoder's version are shown", async () => {
  const fields = leavesOf(syntaxOf((await itemsOf(fixture('surround-metadata-crc.aac')))[10]));
  expect(fields.find(({ name }) => name === 'prog_ref_level').meaning).toBe('-23 dBFS');
  expect((await check(fixture('lc-mono.aac'))).encoder).toBe('Lavc59.37.100');
});
