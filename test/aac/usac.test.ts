import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nodesNamed } from '../../src/bits/field-tree.js';
import { AacscopeError, check, parseConfig, repair } from '../../src/index.js';
import { syntaxOf } from '../../src/read/syntax.js';
import { run } from '../support/command.js';
import { flv } from '../support/flv.js';
import { itemsOf } from '../support/items.js';
import { schemaErrors } from '../support/schema.js';
import { join } from '../support/streams.js';
import {
  CPE,
  loudnessExtension,
  PRE_ROLL,
  packed,
  SBR,
  SCE,
  STEREO_FROM_MONO,
  USAC_UNITS,
  usac,
  usacLoas,
} from '../support/usac.js';

const LOUDNESS = { program: -16, range: 7, samplePeak: -1, truePeak: -0.5 };
const LOAS = usacLoas(STEREO_FROM_MONO, USAC_UNITS);
const M4A = Buffer.from((await repair(LOAS, { to: 'm4a' })).bytes);
const configOf = (fields) => parseConfig(packed(usac(fields)));

describe('UsacConfig', () => {
  test.each([
    ['no SBR', `4:5 1:3 2:5 0:4 ${CPE}`, [44100, 2, 44100, 2, 1024]],
    ['768 samples', `17:5 0:3 1:5 0:4 ${SCE}`, [40000, 1, 40000, 1, 768]],
    ['SBR at 8:3', `4:5 2:3 1:5 0:4 ${SCE} ${SBR}`, [44100, 1, 16538, 1, 768]],
    ['SBR at 2:1', `3:5 3:3 2:5 0:4 ${CPE} ${SBR} 0:2`, [48000, 2, 24000, 2, 1024]],
    ['SBR at 4:1', `31:5 50000:24 4:3 1:5 0:4 ${SCE} ${SBR}`, [50000, 1, 12500, 1, 1024]],
    ['a residual', `3:5 3:3 2:5 0:4 ${CPE} ${SBR} 3:2 2:3 0:10 7:5 1:1`, [48000, 2, 24000, 2, 1024]],
    ['5.1', `3:5 1:3 6:5 3:4 ${SCE} ${CPE} ${CPE} 2:2`, [48000, 6, 48000, 6, 1024]],
    ['two mono channels', `3:5 1:3 8:5 1:4 ${SCE} ${SCE}`, [48000, 2, 48000, 2, 1024]],
    ['DRC', `3:5 1:3 1:5 1:4 3:2 4:4 2:4 1:1 9:8 0:1 0:16 ${SCE}`, [48000, 1, 48000, 1, 1024]],
  ])(
    'with %s is read to its end',
    (_, fields, [sampleRate, channels, coreSampleRate, coreChannels, samplesPerBlock]) => {
      expect(configOf(`${fields} 1:1 0:2 7:4 2:4 513:16`)).toMatchObject({
        sampleRate,
        channels,
        coreSampleRate,
        coreChannels,
        samplesPerBlock,
        codecString: 'mp4a.40.42',
        fields: { streamIdentifier: 513 },
      });
    },
  );

  test('may list its speakers', () => {
    expect(configOf(`3:5 1:3 0:5 3:5 0:5 1:5 3:5 1:4 ${CPE} 2:2 0:1`).layout).toBe('front-left, front-right, LFE');
  });

  const info = (ids, level) => `${ids} 0:1 0:1 2:4 7:4 5:5 0:6 2:4 ${level}:8 2:4 3:2`;
  test.each([
    [
      'past that of the album and of a DRC set',
      `1:6 2:6 ${info('0:13', 1)} ${info('1:6 0:7', 2)} ${info('0:13', 135)} 0:1`,
      { anchor: -24 },
    ],
    ['from the extension', `0:12 1:1 1:4 4:4 69:8 0:6 1:6 ${info('0:19', 135)} 0:4`, { anchor: -24 }],
    ['as absent where it is cut', '0:6 5:6 0:13 1:1 672:12', undefined],
  ])('gives the loudness %s', (_, set, loudness) => {
    expect(configOf(`3:5 1:3 1:5 0:4 ${SCE} 1:1 0:2 ${loudnessExtension(set)}`).loudness).toEqual(loudness);
  });

  test.each([
    [`13:5 1:3 1:5 0:4 ${SCE} 0:1`, 'stands for no rate'],
    [`3:5 5:3 1:5 0:4 ${SCE} 0:1`, 'coreSbrFrameLengthIndex'],
    [`3:5 1:3 1:5 0:4 ${PRE_ROLL} 0:1`, 'no audio element'],
    ['3:5 1:3 1:5 15:4 255:8 65535:16', 'numElements'],
    ['3:5 1:3 2:5', 'ends before'],
  ])('%s is refused', (fields, cause) => {
    expect(() => configOf(fields)).toThrow(cause);
  });

  test('of any bits is described or refused', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 80, size: 'max' }), (bytes) => {
        try {
          return parseConfig(join(packed(usac('3:5')), bytes)).channels > 0;
        } catch (error) {
          return error instanceof AacscopeError;
        }
      }),
      { numRuns: 1000 },
    );
  });

  test('is put in words by the config command', async () => {
    const { stdout } = await run(['config', packed(STEREO_FROM_MONO).toString('hex')]);
    expect(stdout).toContain('USAC (xHE-AAC) · 48000 Hz · stereo · core 24000 Hz mono');
    expect(stdout).toContain('-16 LKFS · range 7 LU · sample peak -1 dBFS · true peak -0.5 dBTP');
  });
});

describe.each([
  ['LOAS', LOAS],
  ['MP4', M4A],
  ['FLV', flv(USAC_UNITS, { config: packed(STEREO_FROM_MONO), millisecondsOf: (at) => Math.round((at * 2048) / 48) })],
])('in %s', (_, input) => {
  test('the report has the true audio, and the frames at which it can start', async () => {
    const report = await check(input);
    expect(report).toMatchObject({
      status: 'ok',
      duration: expect.closeTo((20 * 2048) / 48000, 5),
      segments: [
        { sampleRate: 48000, channels: 2, coreSampleRate: 24000, coreChannels: 1, loudness: LOUDNESS, walked: false },
      ],
      randomAccess: { independentFrames: 4, preRollFrames: 2 },
      findings: [{ code: 'not-walked' }],
    });
    expect(schemaErrors('report', report)).toBeNull();
  });

  test('dump gives the type of each frame', async () => {
    const dump = (await run(['dump', '-'], { input })).json();
    const starts = { 0: 'immediate-playout', 5: 'independent' };
    expect(dump.frames.map(({ frameType }) => frameType)).toEqual(
      USAC_UNITS.map((_, at) => starts[at % 10] ?? 'dependent'),
    );
    expect(schemaErrors('dump', dump)).toBeNull();
    const args = ['dump', '-', '--format', 'csv', '--where', 'frameType ~ playout', '--fields', 'index,auLen'];
    expect((await run(args, { input })).lines()).toEqual(['index,auLen', '0,50', '10,350']);
  });

  test('the tree opens the config in a pre-roll', async () => {
    const [preRoll] = nodesNamed(syntaxOf((await itemsOf(input))[10]), 'AudioPreRoll');
    expect(nodesNamed([preRoll], 'streamIdentifier')).toMatchObject([{ value: 513 }]);
  });
});

test('an M4A file lists the frames with a pre-roll as its sync samples', () => {
  expect(M4A.includes(join('stss', packed('0:32 2:32 1:32 11:32')))).toBe(true);
});

test('a pre-roll that overruns its frame does not count', async () => {
  const cut = usacLoas(STEREO_FROM_MONO, USAC_UNITS.with(10, USAC_UNITS[10].subarray(0, 99)));
  expect((await check(cut)).randomAccess).toEqual({ independentFrames: 4, preRollFrames: 1 });
});

test('a repair of LOAS leaves the whole frames as they are', async () => {
  expect(LOAS.equals((await repair(join('junk', LOAS))).bytes)).toBe(true);
});
