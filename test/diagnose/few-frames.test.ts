import { expect, test } from 'vitest';
import { explainFrame, explainSource } from '../../src/diagnose/crc/crc-report.js';
import { sourceOf } from '../../src/items/source.js';
import { Task } from '../../src/read/task.js';
import { frameRecord } from '../../src/records/frame-record.js';
import { CMS, coveredBits, rewritten, rightCrc, slowCrc, stored } from '../support/crc.js';
import { flipped, framesOf, join, withBits } from '../support/streams.js';

const explain = (frames) => explainSource(sourceOf(join(frames)), new Task(), {});
const explanationOf = async (frames, index) =>
  (await explainFrame(sourceOf(join(frames)), new Task(), index)).explanation;
const INTACT = rewritten(rightCrc);
const WHOLE = rewritten((frame) => slowCrc(CMS, coveredBits(frame, 'header+payload')));
const UNALIGNED = framesOf('pce-unaligned-crc.aac');

test.each([1, 5])('%i copies of one frame lead with the likely cause, and stay unexplained', async (copies) => {
  const frames = Array(copies).fill(WHOLE[5]);
  const { result, report } = await explain(frames);
  const likely = { coverage: 'header+payload', odds: { framesNeeded: 2 } };
  expect(result.causes).toMatchObject([{ cause: 'unexplained', likely }]);
  expect(result.causes[0].message).toMatch(/^Probably CRC-16\/CMS over header and payload; 2 more frames/);
  expect(report.findings[0].message).toContain('Probably CRC-16/CMS');
  expect(await explanationOf(frames, 0)).toMatchObject({ cause: 'unexplained', likely });
});

test('the frames that were asked for settle it', async () => {
  expect((await explain(WHOLE.slice(5, 8))).result.causes).toMatchObject([{ cause: 'model', guess: false }]);
});

test('a guess does not vouch for a fresh CRC', async () => {
  const frames = rewritten((frame) => stored(rightCrc(frame), 'swapped')).slice(5, 6);
  expect(await explanationOf(frames, 0)).toMatchObject({ cause: 'ordering', vouched: false });
});

test('arbitrary CRC values are seldom called probable, and never certain', async () => {
  const causes = [];
  for (let at = 1; at <= 60; at++) {
    causes.push(...(await explain([withBits(INTACT[5], 56, 16, (at * 40503) & 0xffff)])).result.causes);
  }
  expect(causes.filter(({ guess }) => guess === false)).toEqual([]);
  expect(causes.filter(({ message }) => message.startsWith('Probably')).length).toBeLessThan(3);
});

test.each([
  [31, 4],
  [9, 1],
  [1, 1],
])("a CRC without the PCE's alignment bits is named in %i frames", async (length, frameCount) => {
  const frames = UNALIGNED.slice(0, length);
  expect((await explain(frames)).result.causes).toMatchObject([
    { cause: 'model', coverage: 'standard-unaligned-pce', guess: false, frameCount },
  ]);
  expect(await explanationOf(frames, 0)).toMatchObject({ vouched: true });
});

test('a flipped bit is located in a frame with that fault', async () => {
  const frames = UNALIGNED.with(10, flipped(UNALIGNED[10], 60));
  expect(await explanationOf(frames, 10)).toMatchObject({ cause: 'bit-error', bit: 60 });
});

test('the flip and the place where parsing stops are told apart', async () => {
  const frames = INTACT.with(5, flipped(INTACT[5], 84));
  const { result, report } = await explain(frames);
  const [problem] = frameRecord((await explainFrame(sourceOf(join(frames)), new Task(), 5)).frame).problems;
  expect(problem.bitRole).toBe('parse-stop');
  expect(result.mismatches).toMatchObject([{ bit: 84, stopBit: problem.bit }]);
  expect(report.findings[0].locations[0].detail).toMatch(`decoding stops at bit ${problem.bit}`);
});
