import { describe, expect, test } from 'vitest';
import { check, repair } from '../../src/index.js';
import { codesOf } from '../support/items.js';
import { bytesOf, fixture, framesOf, join } from '../support/streams.js';

const MONO_BLOCKS = framesOf('lc-mono.aac').map((frame) => frame.subarray(7));
const SILENCE = bytesOf('00 C8 00 07');

describe('ADIF and raw blocks', () => {
  const HEADER = bytesOf('41 44 49 46 10 1F 40 00 0A 08 00 00 00 00');

  test('a header may come twice, and a tag last', async () => {
    const report = await check(join(HEADER, SILENCE, HEADER, SILENCE, 'TAG'.padEnd(128, '\0')));
    expect(report).toMatchObject({
      format: 'adif',
      status: 'ok',
      frameCount: 2,
      segments: [{ sampleRate: 44100, channels: 1 }],
    });
  });

  test('a cut file loses its last block', async () => {
    const cut = fixture('lc.adif').subarray(0, -30);
    expect(codesOf(await check(cut))).toEqual(['truncated-frame']);
    expect(await check((await repair(cut)).bytes)).toMatchObject({
      format: 'adif',
      findings: [{ code: 'needs-conversion' }],
      frameCount: 45,
    });
  });

  test('raw blocks are recognised, and read once their rate is given', async () => {
    await expect(check(join(MONO_BLOCKS))).rejects.toThrow(/22050.*--from raw --sample-rate/);
    expect(await check(join(MONO_BLOCKS), { from: 'raw', sampleRate: 22050 })).toMatchObject({
      format: 'raw',
      findings: [{ code: 'needs-conversion' }],
      frameCount: 66,
    });
  });
});
