import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from '../../src/diff/align.js';
import { diff } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { PLAIN, SAFE } from '../support/faults.js';
import { fixture, fixturePath, flipped, join, withBits, withoutCrc } from '../support/streams.js';

test('a changed frame, a drop and another start are told apart', async () => {
  // The header and its CRC take 72 bits. The first element has an id of 3 bits, and then its tag.
  const b = SAFE.with(41, flipped(SAFE[41], 76)).toSpliced(90, 3).slice(5);
  const result = await diff(join(SAFE), join(b));
  expect(result.counts).toEqual({ same: SAFE.length - 9, changed: 1, onlyA: 8, onlyB: 0 });
  expect(result.differences).toEqual([
    { kind: 'only-a', frameA: 0, frameB: 0, count: 5 },
    { kind: 'changed', frameA: 41, frameB: 36, count: 1, bit: 76, field: 'element_instance_tag' },
    { kind: 'only-a', frameA: 90, frameB: 85, count: 3 },
  ]);
});

test.each(['lc-mono.m4a', 'lc-mono.m2ts', 'lc-mono-fragmented.mp4'])(
  "FFmpeg's remux %s has the same audio",
  async (name) => {
    expect(await diff(fixture('lc-mono.aac'), fixture(name))).toMatchObject({ sameAudio: true, differences: [] });
  },
);

test.each(['blocks3.aac', 'pce-crc.aac', 'hev2-crc.aac'])('%s keeps its audio in LOAS', async (name) => {
  const loas = (await run(['convert', fixturePath(name), '--to', 'loas', '-o', '-'])).bytes;
  expect(await diff(fixture(name), loas)).toMatchObject({ sameAudio: true, differences: [] });
});

test('a header field is listed once for a run, without the length and CRC that follow from it', async () => {
  const result = await diff(join(SAFE), join(SAFE.map((frame, at) => (at < 10 ? frame : withoutCrc(frame)))));
  expect(result.sameAudio).toBe(true);
  expect(result.differences).toEqual([
    { kind: 'header', frameA: 10, frameB: 10, count: SAFE.length - 10, field: 'protection_absent', a: 0, b: 1 },
  ]);
});

test('a CRC that alone differs is listed', async () => {
  const { differences } = await diff(join(SAFE), join(SAFE.with(3, withBits(SAFE[3], 56, 16, 0))));
  expect(differences).toMatchObject([{ field: 'crc_check', frameA: 3, count: 1, a: SAFE[3].readUInt16BE(7), b: 0 }]);
});

function aligned(a, b) {
  const steps = align(Float64Array.from(a), Float64Array.from(b));
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

const matched = (a, b) => aligned(a, b).reduce((sum, { count }) => sum + count, 0);

test.each([1, 7, 132])('changes and drops in a loop of %i blocks cost only themselves', (period) => {
  const a = Array.from({ length: 3000 }, (_, at) => at % period);
  const b = a.with(200, -1).with(2500, -2).toSpliced(1800, 3).toSpliced(900, 100);
  expect(matched(a, b)).toBe(b.length - 2);
});

test('matches are equal blocks in order, and hold every unique block that was kept', () => {
  const edits = fc.array(fc.constantFrom('keep', 'keep', 'drop', 'add', 'silence'), { maxLength: 200 });
  fc.assert(
    fc.property(edits, (steps) => {
      const a = steps.flatMap((step, at) => (step === 'add' ? [] : step === 'silence' ? -1 : at));
      const b = steps.flatMap((step, at) => (step === 'drop' ? [] : step === 'silence' ? -1 : at));
      const matches = aligned(a, b);
      const common = matches.flatMap((match) => a.slice(match.a, match.a + match.count));
      expect(matches.flatMap((match) => b.slice(match.b, match.b + match.count))).toEqual(common);
      expect(common.filter((hash) => hash >= 0)).toEqual(a.filter((hash) => steps[hash] === 'keep'));
      for (const [at, match] of matches.slice(1).entries())
        expect(Math.min(match.a - matches[at].a, match.b - matches[at].b)).toBeGreaterThanOrEqual(matches[at].count);
    }),
  );
});

test('the command says it in one sentence, reads a pipe, and names an input that fails', async () => {
  const cwd = folderWith({ 'a.aac': join(PLAIN), 'empty.aac': '' });
  const dropped = await run(['diff', 'a.aac', '-'], { cwd, input: join(PLAIN.toSpliced(9, 2)) });
  expect(dropped.status).toBe(1);
  expect(dropped.stdout).toContain(`${PLAIN.length - 2} blocks are the same and 2 are only in A.`);
  expect((await run(['diff', 'a.aac', 'a.aac'], { cwd })).status).toBe(0);
  expect(await run(['diff', 'a.aac', 'empty.aac'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('empty.aac'),
  });
});
