import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../src/index.js';
import { folderWith, run } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { campaign } from '../support/seed.js';
import { fixture, join } from '../support/streams.js';
import {
  chunk,
  ffmpegChannels,
  floatWav,
  formatChunk,
  interleaved,
  little,
  riff,
  signalToNoise,
  sine,
} from '../support/wav.js';

/** Samples of 8 bits, which every format holds exactly. */
const TONES = [sine(5001, 0.01), sine(5001, 0.023)].map((tone) => tone.map((value) => Math.round(128 * value) / 128));
const WAV = floatWav(TONES);
const [FORMAT, DATA] = [formatChunk({ channels: 2 }), interleaved(TONES)];
const EXPECTED = Buffer.from((await encode(TONES, { sampleRate: 48000 })).bytes);

const piped = (input, ...args) => run(['encode', '-', '-o', '-', ...args], { input });

test.for(['u8', 's16le', 's24le', 's32le', 'f32le', 'f64le', 's16le -rf64 always'])(
  "FFmpeg's WAV of %s through a pipe gives the same stream",
  async (format, context) => {
    needsFfmpeg(context);
    const wav = execFileSync('ffmpeg', `-v error -i - -c:a pcm_${format} -f wav -`.split(' '), { input: WAV });
    expect(await piped(wav)).toMatchObject({ status: 0, stderr: '', bytes: EXPECTED });
  },
);

const ds64 = chunk('ds64', join(little(0, 8), little(DATA.length, 8), little(5001, 8), little(0, 4)));
test.for(
  Object.entries({
    'odd chunks around the samples': riff(
      chunk('bext', Buffer.alloc(603)),
      FORMAT,
      chunk('data', DATA),
      chunk('LIST', Buffer.alloc(99)),
    ),
    'an ID3 tag at its end': join(WAV, 'TAGA title', Buffer.alloc(118)),
    'a size of 0': riff(FORMAT, chunk('data', DATA, 0)),
    'a size of -1': riff(FORMAT, chunk('data', DATA, -1)),
    "SoX's size for a pipe": riff(FORMAT, chunk('data', DATA, 0x7ffff000)),
    'the sizes of RF64': join(
      'RF64',
      little(-1, 4),
      'WAVE',
      ds64,
      FORMAT,
      chunk('data', DATA, -1),
      chunk('id3 ', Buffer.alloc(64, 1)),
    ),
  }),
)('a WAV file with %s is read', async ([, wav]) => {
  expect(await piped(wav)).toMatchObject({ status: 0, stderr: '', bytes: EXPECTED });
});

test('a file with more or fewer samples than it states is encoded as far as both go, with a warning', async () => {
  const half = Buffer.from(
    (
      await encode(
        TONES.map((tone) => tone.subarray(0, 2400)),
        { sampleRate: 48000 },
      )
    ).bytes,
  );
  const cut = await piped(WAV.subarray(0, 44 + 2400 * 8 + 3));
  expect(cut).toMatchObject({
    status: 0,
    bytes: half,
    stderr: expect.stringContaining('cut: it has 0:00.050 of the 0:00.104'),
  });
  const longer = await piped(riff(FORMAT, chunk('data', DATA, 2400 * 8)));
  expect(longer).toMatchObject({
    status: 0,
    bytes: half,
    stderr: expect.stringContaining('goes on after the 0:00.050'),
  });
});

test('samples beyond the stated size are not taken for a chunk because they spell a name', async () => {
  const wav = riff(formatChunk({ tag: 1, bytes: 1 }), chunk('data', Buffer.alloc(9600, 'stuvwxyz'), 4800));
  expect((await piped(wav)).stderr).toContain('goes on after the 0:00.100');
});

test(
  'a damaged header gives a stream or a sentence',
  async () => {
    const wav = floatWav([sine(300, 0.01), sine(300, 0.02)], { mask: 3 });
    const edits = fc.array(fc.tuple(fc.nat(67), fc.nat(255)), { maxLength: 3 });
    const property = fc.asyncProperty(edits, fc.nat(wav.length), async (changes, cut) => {
      const damaged = changes.reduce((bytes, [at, value]) => bytes.with(at, value), wav).subarray(0, wav.length - cut);
      const { status, stderr } = await piped(damaged);
      expect([0, 2]).toContain(status);
      expect(stderr).not.toContain('Internal');
    });
    await fc.assert(property, { numRuns: campaign(40, 2000) });
  },
  campaign(30_000, 300_000),
);

test.for([
  ['2.1', 0xb, 'front-left front-right LFE'],
  ['quad', 0x33, 'front-left front-right back-left back-right'],
  ['quad(side)', 0x603, 'front-left front-right side-left side-right'],
  ['5.1(side)', 0x60f, 'front-left front-right front-center LFE back-left back-right'],
  ['7.0', 0x637, 'front-left front-right front-center back-left back-right side-left side-right'],
  [
    '7.1(wide)',
    0xff,
    'front-left front-right front-center LFE back-left back-right front-inner-left front-inner-right',
  ],
])('the channel mask of %s places each channel', async ([, mask, names]) => {
  const speakers = names.split(' ');
  const tones = speakers.map((_, at) => sine(6000, (at + 2) / 2200));
  const blocks = [];
  for await (const block of decode((await piped(floatWav(tones, { mask }))).bytes)) blocks.push(block);
  expect(blocks[0].speakers).toEqual(speakers);
  for (const [at, tone] of tones.entries())
    expect(signalToNoise(tone, blocks.flatMap(({ channels }) => [...channels[at]]).slice(1024))).toBeGreaterThan(20);
});

test.for([1, 1024, 5001])('an M4A of %i samples decodes to as many, in time with the input', async (length) => {
  const tone = sine(length + 9, 0.01).subarray(9);
  const cwd = folderWith({ 'in.wav': floatWav([tone], { rate: 22050 }) });
  const summary = (await run(['encode', 'in.wav', '-o', 'out.m4a', '--json'], { cwd })).json();
  expect(summary).toMatchObject({
    format: 'm4a',
    sampleCount: length,
    primingSamples: 1024,
    paddingSamples: -length & 1023,
  });
  const { bytes } = await run(['decode', 'out.m4a', '-o', '-', '--sample-format', 'f32'], { cwd });
  const samples = new Float32Array(new Uint8Array(bytes.subarray(bytes.indexOf('data') + 8)).buffer);
  expect(samples.length).toBe(length);
  expect(signalToNoise(tone, samples)).toBeGreaterThan(3);
});

test('the channels signal beeps each speaker in turn', async (context) => {
  needsFfmpeg(context);
  const path = joinPath(folderWith(), 'out.m4a');
  await run([
    'encode',
    '--signal',
    'channels',
    '--channels',
    '5.1',
    '--duration',
    '1.2',
    '--sample-rate',
    '24k',
    '-o',
    path,
  ]);
  const turnsOf = (samples) =>
    [0, 1, 2, 3, 4, 5].filter((turn) => samples.subarray(4800 * turn, 4800 * (turn + 1)).some((value) => value > 0.1));
  expect(ffmpegChannels(path, 6).channels.map(turnsOf)).toEqual([[0], [1], [2], [3], [4], [5]]);
});

test.for(['tone', 'sweep', 'noise', 'clicks', 'silence'])(
  'the signal %s comes at the bit rate that is asked',
  async (signal) => {
    const { bytes } = await run([
      'encode',
      '--signal',
      signal,
      '--duration',
      '1',
      '--bitrate',
      '96k',
      '--crc',
      'add',
      '-o',
      '-',
    ]);
    // There are 48 frames of 256 bytes, and the reservoir may end up empty.
    expect(bytes.length).toBeGreaterThanOrEqual(48 * 256);
    expect(bytes.length).toBeLessThanOrEqual(47 * 256 + 2 * 768);
    const { crc, levels } = (await run(['check', '-', '--json', '--levels'], { input: bytes })).json();
    expect(crc.ok).toBe(48);
    expect((levels.truePeak ?? -99) > -20).toBe(signal !== 'silence');
  },
);

const FILES = {
  'in.wav': WAV,
  'odd rate.wav': floatWav(TONES, { rate: 192000 }),
  'many.wav': floatWav(new Array(10).fill(TONES[0])),
  'high.wav': floatWav(new Array(4).fill(TONES[0]), { mask: 0x5003 }),
  'law.wav': riff(formatChunk({ tag: 7, bytes: 1 }), chunk('data', DATA)),
  'none.wav': WAV.subarray(0, 44),
  'in.aac': fixture('lc-stereo.aac'),
};

test.for([
  [['odd rate.wav'], "nearest is 96000 Hz. Convert it first: ffmpeg -i 'odd rate.wav' -ar 96000 converted.wav"],
  [['many.wav'], 'not 10. Convert it first: ffmpeg -i many.wav -ac 8'],
  [['high.wav'], 'top-front-left and top-front-right. Convert it first'],
  [['law.wav'], 'holds G.711, not PCM. Convert it first: ffmpeg -i law.wav -c:a pcm_s24le'],
  [['in.aac'], 'not a WAV file. Convert it first'],
  [['none.wav'], 'no samples'],
  [['in.wav', '--sample-rate', '44.1k', '--channels', 'mono'], 'ffmpeg -i in.wav -ar 44100 -ac 1 converted.wav'],
  [['in.wav', '--bitrate', '8k'], 'the least is 14625'],
  [['in.wav', '--bitrate', '600k'], 'the most is 575250'],
  [['in.wav', '--bitrate', 'high'], 'such as 128k'],
  [['in.wav', '--bitrate', '96k', '--quality', '3'], 'not both'],
  [['in.wav', '--quality', '6'], 'from 1 to 5'],
  [['in.wav', '--blocks', '5'], '1 to 4 blocks'],
  [['in.wav', '--blocks', '2', '--to', 'loas'], 'Only ADTS'],
  [['in.wav', '--crc', 'add', '--to', 'm4a'], 'Only ADTS'],
  [['in.wav', '--signal', 'tone'], 'either'],
  [[], 'either'],
  [['--signal', 'tone', '--sample-rate', '45000'], 'The nearest is 44100 Hz.\n'],
  [['--signal', 'tone', '--channels', '9'], '1 to 8 channels'],
])('encode %j says what would work, and writes nothing', async ([args, message]) => {
  const cwd = folderWith(FILES);
  const result = await run(['encode', ...args, '-o', 'out.aac'], { cwd });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(FILES).sort());
});
