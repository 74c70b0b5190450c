import { expect, test } from 'vitest';
import { check } from '../../src/index.js';
import { chunked, fixture, framesOf, join } from '../support/streams.js';

const MP3 = fixture('other.mp3');
const TITLE = `\x02${"StreamTitle='A - B';".padEnd(32, '\0')}`;

test.each([256, 1024, 4096])('an MP3 rip from mid-frame with ICY blocks every %i bytes is named', async (interval) => {
  const parts = [...chunked(MP3.subarray(333), [interval])];
  await expect(check(join(parts.flatMap((part, at) => [part, at ? '\0' : TITLE])))).rejects.toThrow('This is MP3');
});

test('one ADTS frame does not make MP3 into AAC, but a stream after it does', async () => {
  const frames = framesOf('lc-mono.aac');
  await expect(check(join(MP3, frames[5], MP3))).rejects.toThrow('This is MP3');
  expect((await check(join(MP3, MP3, frames))).frameCount).toBe(frames.length);
});
