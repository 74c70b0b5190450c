import { expect, test } from 'vitest';
import { m4aHead } from '../../src/containers/mp4/write/m4a-head.js';
import { check } from '../../src/index.js';
import { flv } from '../support/flv.js';
import { matroska } from '../support/matroska.js';
import { join, noise } from '../support/streams.js';
import { packed } from '../support/usac.js';

/** This is the start of an ALS config for stereo at 48000 Hz. */
const ALS = join(packed('31:5 4:6 3:4 2:4 0:5'), 'ALS\0', packed('48000:32 0:32 1:16 4:8 4799:16 0:64 0:64'));
const UNITS = Array.from({ length: 30 }, (_, seed) => noise(200, seed));
const TIMING = { config: ALS, millisecondsOf: (at) => 100 * at };

/** Returns an M4A file whose last sample lasts a quarter as long as the others. */
function m4a() {
  const description = { audioSpecificConfig: ALS, sampleRate: 48000, channels: 2, seconds: 0.1 };
  const runs = [29, 1].map((count) => ({ description: 0, count }));
  const file = join(
    m4aHead({ descriptions: [description], runs, sizes: Uint32Array.from(UNITS, ({ length }) => length) }, {}),
    UNITS,
  );
  file.writeUInt32BE(1200, file.indexOf('stts') + 24);
  return file;
}

test.each([
  ['MP4', m4a(), 2.925],
  ['Matroska', matroska(UNITS, TIMING), 3],
  ['laced Matroska', matroska(UNITS, { ...TIMING, lacing: 'xiph' }), 3],
  ['FLV', flv(UNITS, TIMING), 3],
])('ALS in %s lasts as long as the container says', async (_, input, seconds) => {
  expect(await check(input)).toMatchObject({
    duration: expect.closeTo(seconds, 5),
    segments: [{ codec: 'ALS', frameCount: 30 }],
    findings: [{ code: 'not-walked' }],
  });
});

test('the samples that a cut MP4 file lacks are timed like the others', async () => {
  expect((await check(m4a().subarray(0, -2000))).missing).toMatchObject({ frames: 10, seconds: 1 });
});

test('one sample may hold a whole track', async () => {
  const description = { audioSpecificConfig: ALS, sampleRate: 48000, channels: 2, seconds: 15 };
  const track = { descriptions: [description], runs: [{ description: 0, count: 1 }], sizes: Uint32Array.of(1_600_000) };
  expect(await check(join(m4aHead(track, {}), noise(1_600_000)))).toMatchObject({ status: 'ok', duration: 15 });
});
