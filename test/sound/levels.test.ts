import { describe, expect, test } from 'vitest';
import { check, encode } from '../../src/index.js';
import { Meter } from '../../src/sound/levels/meter.js';
import { run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { encoded } from '../support/samples.js';
import { schemaErrors } from '../support/schema.js';
import { fixture } from '../support/streams.js';

const STEREO = ['front-left', 'front-right'];
const FIVE_ONE = [...STEREO, 'front-center', 'LFE', 'back-left', 'back-right'];

/** Measures stretches of a tone. Each has its seconds, and a level in dBFS for all channels or for each. */
function measured(
  stretches,
  { speakers = STEREO, sampleRate = 48000, hertz = 1000, phase = 0, shape = (value) => value } = {},
) {
  const faults = [];
  const meter = new Meter((fault) => faults.push(fault));
  const [format, length] = [{ speakers, sampleRate }, sampleRate / 50];
  let time = 0;
  for (const [seconds, ...levels] of stretches) {
    const channels = speakers.map((_, at) => {
      const amplitude = 10 ** ((levels[at] ?? levels[0]) / 20);
      return Float64Array.from(
        { length },
        (_, n) => 32768 * shape(amplitude * Math.sin((2 * Math.PI * hertz * n) / sampleRate + phase), at),
      );
    });
    for (let block = 0; block < Math.round(50 * seconds); block++, time += 0.02)
      meter.add({ format, channels, from: 0, to: length, time, item: { index: block } });
  }
  const levels = meter.finish();
  return {
    ...levels,
    faults: faults.map(({ code, place, detail }) => `${code} at ${place.time.toFixed(1)}: ${detail}`),
  };
}

describe('the test signals of EBU Tech 3341 and 3342', () => {
  test.each([44100, 48000, 96000])('a tone at -23 dBFS reads -23 LUFS at %i Hz', (sampleRate) => {
    const levels = measured([[4, -23]], { sampleRate });
    expect(levels).toMatchObject({ integratedLoudness: expect.closeTo(-23, 1), loudnessRange: 0, faults: [] });
    expect(levels.channels).toEqual(STEREO.map((speaker) => ({ speaker, peak: expect.closeTo(-23, 1) })));
  });

  test('the gates leave out what is quiet', () => {
    const { integratedLoudness } = measured([
      [4, -72],
      [10, -36],
      [60, -23],
      [10, -36],
      [4, -72],
    ]);
    expect(integratedLoudness).toBeCloseTo(-23, 1);
  });

  test('the surround channels count more, and the LFE not at all', () => {
    const { integratedLoudness } = measured([[2, -28, -28, -24, -6, -30, -30]], { speakers: FIVE_ONE });
    expect(integratedLoudness).toBeCloseTo(-23, 1);
  });

  test('two tones that lie 10 dB apart have a range of 10 LU', () => {
    expect(
      measured([
        [20, -20],
        [20, -30],
      ]).loudnessRange,
    ).toBeCloseTo(10, 0);
  });

  test('the true peak finds crests that lie 3 dB above the samples', () => {
    const { truePeak, channels } = measured([[1, -6]], { hertz: 12000, phase: Math.PI / 4 });
    expect(channels[0].peak).toBeCloseTo(-9.01, 1);
    expect(truePeak).toBeGreaterThan(-6.4);
    expect(truePeak).toBeLessThan(-5.8);
  });
});

const clip = (value) => Math.max(-1, Math.min(value, 1));

test.each([
  [
    'a pause',
    [
      [1, -20],
      [4.8, -70],
      [1, -20],
    ],
    {},
    [],
  ],
  [
    'dead air',
    [
      [1, -20],
      [7, -70],
      [1, -20],
    ],
    {},
    ['silence at 1.0: for 7.0 s'],
  ],
  ['a short stream without sound', [[0.3, -Infinity]], {}, ['silence at 0.0: throughout']],
  ['a tone just under full scale', [[2, -0.2]], {}, []],
  [
    'an overdriven channel',
    [
      [2, -9],
      [3, -9, 6],
      [2, -9],
    ],
    { shape: clip },
    ['clipping at 2.0: for 3.0 s, in front-right'],
  ],
  ['a source far to one side', [[1, -10, -50]], {}, []],
  ['a dead side', [[1, -70, -10]], {}, ['dead-channel at 0.0: front-left is 60 dB below front-right']],
  [
    'an inverted side',
    [[1, -10]],
    { shape: (value, at) => (at ? -value : value) },
    ['antiphase at 0.0: their correlation is -1.00'],
  ],
])('%s', (_, stretches, options, faults) => {
  expect(measured(stretches, { sampleRate: 16000, ...options }).faults).toEqual(faults);
});

test('silence has no loudness and no peaks', () => {
  const levels = measured([[1, -Infinity]], { speakers: ['front-center'] });
  expect(levels).toMatchObject({
    integratedLoudness: null,
    loudnessRange: null,
    truePeak: null,
    channels: [{ peak: null }],
  });
});

test("a report has levels only on request, with the stream's own reference level", async () => {
  const stream = fixture('surround-metadata-crc.aac');
  const report = await check(stream, { levels: true });
  expect(report.levels).toMatchObject({ referenceLevel: -23, channels: FIVE_ONE.map((speaker) => ({ speaker })) });
  expect(schemaErrors('report', report)).toBeNull();
  expect(await check(stream)).not.toHaveProperty('levels');
});

test('an expectation about the sound measures it, and no other does', async () => {
  const { bytes } = await encode([new Float32Array(8000)], { sampleRate: 8000 });
  const judged = async (input, condition) => {
    const { levels, expectations } = await check(input, { expectations: [condition] });
    return { isMeasured: levels !== undefined, holds: expectations[0].holds };
  };
  const music = fixture('surround-metadata-crc.aac');
  expect(await judged(music, 'integratedLoudness < -14 and truePeak < -1')).toEqual({ isMeasured: true, holds: true });
  expect(await judged(bytes, 'findings != silence')).toEqual({ isMeasured: true, holds: false });
  expect(await judged(bytes, 'channels = 1 and findings != junk')).toEqual({ isMeasured: false, holds: true });
  await expect(judged(music, 'loudness < -14')).rejects.toThrow('such as integratedLoudness');
});

test('--follow tells of dead air as it begins, and the report of its whole length', async (context) => {
  needsFfmpeg(context);
  const input = encoded('0.3*sin(2*PI*440*t)*not(between(t,1,9))', 10, 8000);
  const { status, lines } = await run(['check', '-', '--levels', '--follow', '--json'], { input });
  const [, event, report] = lines().map((line) => JSON.parse(line));
  expect(status).toBe(0);
  expect(event).toMatchObject({ code: 'silence', time: expect.closeTo(1.2, 0), detail: 'for 5 s so far' });
  expect(report.findings).toMatchObject([
    { code: 'silence', locations: [{ detail: expect.stringMatching(/^for 7\.\d s$/) }] },
  ]);
});
