import { expect, test } from 'vitest';
import { check, convert, diff, repair } from '../../src/index.js';
import { PLAIN } from '../support/faults.js';
import { codesOf } from '../support/items.js';
import { matroska } from '../support/matroska.js';
import { MONO_UNITS } from '../support/single-faults.js';
import { fixture, flipped, framesOf, join, titleTag, withBits, withoutCrc } from '../support/streams.js';

const WHOLE = join(PLAIN);

test('a download that was resumed too early loses nothing, and convert says what it left out', async () => {
  const resumed = join(PLAIN.slice(0, 60), PLAIN[60].subarray(0, 100), PLAIN.slice(50));
  const report = await check(resumed);
  expect([codesOf(report), report.missing, report.unusable]).toEqual([['repeated-audio'], undefined, undefined]);
  const { bytes, summary } = await convert(resumed);
  expect(WHOLE.equals(bytes)).toBe(true);
  expect(summary).toMatchObject({ framesLeftOut: 0, warnings: [expect.stringContaining('twice')] });
});

test('a range that lies in a repeat is said to', async () => {
  const resumed = join(PLAIN.slice(0, 60), PLAIN[60].subarray(0, 100), PLAIN.slice(50));
  const { summary } = await convert(resumed, { frames: { from: 65, to: 80 } });
  expect(summary.warnings).toEqual([expect.stringContaining('twice')]);
  await expect(convert(resumed, { frames: { from: 62, to: 65 } })).rejects.toThrow('came before');
});

test('a second wrong rate is never guessed unsaid, and a right one is left alone', async () => {
  const declaring = (frames, index) => frames.map((frame) => withBits(frame, 18, 4, index));
  const mono = framesOf('lc-mono.aac');
  const twice = await repair(join(declaring(mono, 11), declaring(PLAIN, 2)), { sampleRate: 22050 });
  expect(twice.summary.sampleRateGuess).toContain('is a guess');
  const once = await repair(join(declaring(PLAIN, 7), mono), { sampleRate: 48000 });
  expect(once.summary).toMatchObject({ status: 'repaired', framesDropped: 0 });
});

test('a flipped bit in the first config of LOAS costs nothing', async () => {
  const loas = fixture('lc.loas');
  const { bytes, summary } = await repair(flipped(loas, 45));
  expect(summary).toMatchObject({ status: 'repaired', secondsLost: 0 });
  expect([(await diff(bytes, loas)).sameAudio, (await check(bytes)).segmentCount]).toEqual([true, 1]);
});

test('a layout that the header names wrongly reaches LOAS as the elements have it', async () => {
  const wrong = join(framesOf('surround-metadata-crc.aac').map((frame) => withBits(withoutCrc(frame), 23, 3, 2)));
  expect(await check((await convert(wrong, { to: 'loas' })).bytes)).toMatchObject({ segments: [{ channels: 6 }] });
});

test('a length that only a header claims is counted, and not filled', async () => {
  const long = matroska(Array(40).fill(MONO_UNITS).flat(), {
    millisecondsOf: (frame) => Math.round((frame * 1024) / 22.05),
  });
  const { summary } = await repair(long.subarray(0, 30_000), { conceal: true });
  expect(summary.missing.locations).toMatchObject([{ basis: 'header', estimated: true }]);
  expect(summary.secondsLost).toBeGreaterThan(100);
  expect(summary.framesConcealed).toBe(0);
});

test('a long hole that bytes vouch for is filled', async () => {
  const frames = framesOf('lc-mono.aac');
  const zeros = Buffer.alloc(25 * join(frames).length);
  const { summary } = await repair(join(frames, zeros, frames), { concealWith: 'silence', allowLoss: true });
  expect(summary.missing.locations).toMatchObject([{ basis: 'bytes' }]);
  expect(summary.secondsLost).toBeGreaterThan(60);
  expect(summary.framesConcealed).toBe(summary.framesMissing);
});

test('tags that the format has no place for are named', async () => {
  const titled = join(titleTag('A title'), WHOLE);
  expect((await repair(titled, { to: 'loas' })).summary.warnings).toEqual(['Tags were left out.']);
  expect((await repair(titled, { to: 'm4a' })).summary.leftOut).toBeUndefined();
});

test('LOAS with a wrong rate fares as ADTS does', async () => {
  const units = (await convert(WHOLE, { to: 'loas' })).bytes;
  const frames = [];
  for (let at = 0; at < units.length; at += frames.at(-1).length)
    frames.push(units.subarray(at, at + 3 + (((units[at + 1] & 0x1f) << 8) | units[at + 2])));
  // The rate follows the three bytes of header, 16 bits of the multiplex and the object type.
  const wrong = join(frames.map((frame) => withBits(frame, 45, 4, 11)));
  const report = await check(wrong);
  expect(report.findings).toMatchObject([{ code: 'wrong-sample-rate', sampleRates: expect.arrayContaining([48000]) }]);
  expect(report.unusable).toBeUndefined();
  expect((await repair(wrong)).summary.error.message).toContain('--sample-rate');
  expect((await repair(wrong, { sampleRate: 48000 })).bytes).toEqual(units);
  expect(WHOLE.equals((await repair(wrong, { sampleRate: 48000, to: 'adts' })).bytes)).toBe(true);
});

test('a rate that the payload allows too is written into LOAS when it is asked for', async () => {
  const { bytes } = await repair((await convert(WHOLE, { to: 'loas' })).bytes, { sampleRate: 44100 });
  expect(await check(bytes)).toMatchObject({ verdict: 'intact', segments: [{ sampleRate: 44100 }] });
});

test('only the part that declares a wrong rate gets the given one', async () => {
  const wrong = PLAIN.map((frame) => withBits(frame, 18, 4, 11));
  const mono = fixture('lc-mono.aac');
  const { bytes } = await repair(join(mono, wrong, mono), { sampleRate: 48000 });
  expect(join(mono, WHOLE, mono).equals(bytes)).toBe(true);
});
