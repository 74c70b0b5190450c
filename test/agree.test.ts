// No right answer is known here. The product is held against itself, wherever the manual promises one answer.
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { AacscopeError, check, convert, diff, repair } from '../src/index.js';
import { OpenStream } from '../src/inspector/model/open-stream.js';
import { ScratchFile } from '../src/io/files/scratch-file.js';
import { keepInput } from '../src/io/input/kept-input.js';
import { folderWith, run } from './support/command.js';
import { matroska } from './support/matroska.js';
import { campaign } from './support/seed.js';
import { MONO_UNITS } from './support/single-faults.js';
import { chunked, fixture, flipped, join, noise } from './support/streams.js';

const NAMES = ['lc-stereo-crc.aac', 'hev2.loas', 'lc-mono.m2ts', 'lc-mono.m4a', 'he-32k-mono-24.dabp', 'tour.aac'];
const INPUTS = [...NAMES.map((name) => [name, fixture(name)]), ['Matroska', matroska(MONO_UNITS)]];

const FAULTS = {
  flip: (bytes, at) => flipped(bytes, 8 * at),
  zeros: (bytes, at, length) => Buffer.from(bytes).fill(0, at, Math.min(bytes.length, at + length)),
  dropout: (bytes, at, length) => join(bytes.subarray(0, at), bytes.subarray(at + length)),
  junk: (bytes, at, length) => join(bytes.subarray(0, at), noise(length), bytes.subarray(at)),
  resume: (bytes, at, length) => join(bytes.subarray(0, at), bytes.subarray(Math.max(0, at - 2 * length))),
  cut: (bytes, at) => bytes.subarray(0, at),
};

const gist = ({ verdict, headline, frameCount, missing, unusable, findings }) => ({
  verdict,
  headline,
  frameCount,
  missing,
  unusable,
  findings: findings.map(({ code, count }) => `${count} ${code}`),
});

async function expectOneReport(bytes, report) {
  const path = `${folderWith({ input: bytes })}/input`;
  const stream = await OpenStream.open('-', keepInput(path), new ScratchFile());
  onTestFinished(() => stream.close());
  await stream.indexRest();
  const dump = (await run(['dump', '-', '--fields', 'index'], { input: bytes })).json();
  const doors = [dump.report, stream.report, await check(new Blob([bytes])), await check(chunked(bytes, [997]))];
  expect(doors.map(gist)).toEqual(doors.map(() => gist(report)));
  expect(dump.frames).toHaveLength(report.frameCount);
}

async function expectOneLoss(bytes, { format, missing, unusable }) {
  const own = await repair(bytes, { allowLoss: true });
  if (!own.bytes) return;
  expect(own.summary.secondsLost).toBeCloseTo((missing?.seconds ?? 0) + (unusable?.seconds ?? 0), 4);
  const other = await repair(bytes, { allowLoss: true, to: 'm4a' });
  expect(other.summary.secondsLost).toBe(own.summary.secondsLost);
  // A DAB+ super frame keeps its bad units, which no other format carries.
  if (format !== 'dabplus') expect((await diff(own.bytes, other.bytes)).sameAudio).toBe(true);
  expect((await check(other.bytes)).status).toBe(other.status === 'partial' ? 'damaged' : 'ok');

  const converted = await convert(bytes, { to: 'm4a' });
  const { warnings, framesLeftOut } = converted.summary;
  const isSaid = warnings.length > 0 || framesLeftOut > 0 || own.summary.actions.length === 0;
  expect(isSaid || (await diff(converted.bytes, other.bytes)).counts.onlyB === 0).toBe(true);
}

test.each(INPUTS)('every door gives one answer about a damaged copy of %s', async (_, whole) => {
  const fault = fc.tuple(
    fc.constantFrom(...Object.keys(FAULTS)),
    fc.nat(whole.length - 1),
    fc.integer({ min: 1, max: 900 }),
  );
  const property = fc.asyncProperty(fc.noBias(fault), async ([kind, at, length]) => {
    const bytes = FAULTS[kind](whole, at, length);
    const report = await check(bytes).catch((error) =>
      error instanceof AacscopeError ? undefined : Promise.reject(error),
    );
    fc.pre(report !== undefined);
    await expectOneReport(bytes, report);
    await expectOneLoss(bytes, report);
  });
  await fc.assert(property, { numRuns: campaign(3, 40), endOnFailure: true });
});
