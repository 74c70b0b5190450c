import { createWriteStream, readFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { check, convert, diff, explainCrc, readFrames, repair } from '../../src/index.js';
import { blocksOf, unfinishedMp4 } from '../support/carving.js';
import { folderWith, run } from '../support/command.js';
import { fixture, fixturePath, flipped, framesOf, join } from '../support/streams.js';

const FRAMES = framesOf('lc-stereo.aac');
const STREAM = join(Array(8).fill(FRAMES).flat());
const DEMO = fixture('demo.aac');

const JOBS = {
  check: (options) => check(STREAM, options),
  'check of an MP4 file': (options) => check(new Blob([fixture('lc-mono.m4a')]), options),
  carving: (options) => check(unfinishedMp4(blocksOf('lc-stereo.aac')), options),
  explainCrc: (options) => explainCrc(DEMO, options),
  repair: (options) => repair(DEMO, options),
  estimates: (options) =>
    repair(join(FRAMES.with(9, flipped(FRAMES[9], 90))), { concealWith: 'estimate', to: 'm4a', ...options }),
  convert: (options) => convert(STREAM, { to: 'm4a', ...options }),
  diff: (options) => diff(STREAM, join(FRAMES), options),
  async readFrames(options) {
    for await (const _ of readFrames(STREAM, options));
  },
};

/** Makes each look at the clock take 5 ms, so that short work counts as long on any machine. */
function slowClock() {
  let now = Date.now();
  vi.spyOn(Date, 'now').mockImplementation(() => {
    now += 5;
    return now;
  });
}

afterEach(() => vi.restoreAllMocks());

test.each(Object.entries(JOBS))('%s tells of its progress, which rises to 1', async (_, job) => {
  slowClock();
  const fractions = [];
  await job({ onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.some((fraction) => fraction > 0 && fraction < 1)).toBe(true);
  expect(fractions.indexOf(1)).toBe(fractions.length - 1);
});

test.each(Object.entries(JOBS))('%s lets a timer run, which can cancel it', async (_, job) => {
  slowClock();
  const [controller, reason] = [new AbortController(), new Error('enough')];
  setTimeout(() => controller.abort(reason));
  await expect(job({ signal: controller.signal })).rejects.toBe(reason);
});

test('a signal ends the wait for a stream that has stalled, and cancels the stream', async () => {
  const cancel = vi.fn();
  const stalled = new ReadableStream({ start: (controller) => controller.enqueue(DEMO), cancel });
  await expect(check(stalled, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(cancel).toHaveBeenCalledOnce();
});

test('a repair writes what the command does, to a web stream or a Node stream', async () => {
  const expected = (await run(['repair', fixturePath('demo.aac'), '-o', '-'])).bytes;
  const { readable, writable } = new TransformStream();
  const [{ status }, received] = await Promise.all([
    repair(DEMO, { output: writable }),
    new Response(readable).arrayBuffer(),
  ]);
  expect([status, Buffer.from(received)]).toEqual(['repaired', expected]);
  const path = joinPath(folderWith(), 'out.aac');
  await repair(DEMO, { output: createWriteStream(path) });
  expect(readFileSync(path)).toEqual(expected);
});

test('a refused repair writes nothing, and aborts its stream', async () => {
  const sink = { write: vi.fn(), close: vi.fn(), abort: vi.fn() };
  const { status } = await repair(fixture('lc-mono.m4a'), { only: 'head', output: new WritableStream(sink) });
  expect([status, sink.write.mock.calls, sink.close.mock.calls]).toEqual(['refused', [], []]);
  await vi.waitFor(() => expect(sink.abort).toHaveBeenCalledWith(expect.objectContaining({ code: 'usage' })));
});

test('a stream that cannot be written is an error with its cause', async () => {
  const output = createWriteStream(joinPath(folderWith(), 'absent/out.aac'));
  await expect(repair(DEMO, { output })).rejects.toMatchObject({ code: 'unwritable', cause: { code: 'ENOENT' } });
});

test('convert cuts out frames, and writes the M4A file that the command does', async () => {
  const { bytes, summary } = await convert(STREAM, { frames: { from: 3, to: 5 } });
  expect([join([bytes]), summary.frameCount]).toEqual([join(FRAMES.slice(3, 6)), 3]);
  const path = joinPath(folderWith(), 'out.m4a');
  await convert(join(FRAMES), { to: 'm4a', output: createWriteStream(path) });
  expect(readFileSync(path)).toEqual(
    (await run(['convert', fixturePath('lc-stereo.aac'), '--to', 'm4a', '-o', '-'])).bytes,
  );
});
