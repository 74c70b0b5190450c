import { openAsBlob, truncateSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { check, readFrames, repair } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { fixture } from '../support/streams.js';

const STREAM = fixture('lc-stereo.aac');

test('an abort closes a Node stream that is idle', async () => {
  const input = new PassThrough();
  input.write(STREAM);
  await expect(check(input, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(input.destroyed).toBe(true);
});

test.each([undefined, new Error('Gone')])('an output that is destroyed during a write rejects: %s', async (error) => {
  const output = new PassThrough({ highWaterMark: 16 }).once('readable', () => output.destroy(error));
  await expect(repair(STREAM, { output })).rejects.toMatchObject({ code: 'unwritable' });
});

test('the start of a file of over 4 GiB does not pass for all of it', async (context) => {
  const path = `${folderWith({ 'big.aac': STREAM })}/big.aac`;
  truncateSync(path, 2 ** 32 + STREAM.length);
  const blob = await openAsBlob(path);
  if (blob.size > 2 ** 32) context.skip();
  await expect(check(blob)).rejects.toMatchObject({ code: 'limit', message: /createReadStream/ });
});

test('a station gives its first frames, and a check of a duration, without the first MiB', async () => {
  async function* station() {
    for (let at = 0; at < STREAM.length; at += 2000) yield sleep(100, STREAM.subarray(at, at + 2000));
    throw new Error('The reading waited for more than it needed.');
  }
  const frames = readFrames(station());
  const [report, { value }] = await Promise.all([check(station(), { duration: 0.2 }), frames.next()]);
  await frames.return();
  expect([report.status, value.index]).toEqual(['ok', 0]);
});
