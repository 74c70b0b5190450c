// node test/bench/conceal.js [file...]: prints the table of concealment in docs/repair.md. Needs FFmpeg.
// It damages one place in every 12 frames, conceals each way, and holds FFmpeg's decode against that of the clean stream.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { check, readFrames, repair } from '../../dist/index.js';
import { COMMAND, fixture } from './measure.js';

const SPACING = 12;
const HEADER_BYTES = 7;
const WINDOW = 512;
const BAND_EDGES = [1, 2, 4, 6, 9, 13, 19, 27, 38, 54, 76, 107, 150, 190];
const FLOOR_POWER = 1e-8;
/** No END element fits in such bytes. */
const NO_END = 0x55;
const WAYS = ['silence', 'repeat', 'estimate'];

/** A melody with overtones that steps four times a second, over a bass and a hi-hat. */
function music(bitrate) {
  const pitch = '220*pow(2,mod(floor(4*t)*7,12)/12)';
  const melody = [1, 2, 3, 5, 8].map((n) => `sin(2*PI*${n}*${pitch}*t)/${n}`).join('+');
  const mix = (pan) =>
    `${pan}*exp(-6*mod(t,0.25))*(${melody})+0.2*sin(2*PI*55*t)+(0.004+0.1*exp(-40*mod(t,0.5)))*(2*random(0)-1)`;
  const source = `aevalsrc='${mix(0.2)}|${mix(0.12)}':s=44100:d=15`;
  return execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', source, '-b:a', bitrate, '-f', 'adts', '-']);
}

const looped = (name) => Buffer.concat(Array(8).fill(fixture(name)));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const decibels = (power) => 10 * Math.log10(power);

function decode(input) {
  const args = ['-v', 'error', '-f', 'aac', '-i', '-', '-ac', '1', '-f', 'f32le', '-'];
  const { stdout, stderr } = spawnSync('ffmpeg', args, { input, maxBuffer: 1 << 28 });
  return { samples: new Float32Array(Uint8Array.from(stdout).buffer), messages: stderr.toString() };
}

const [COSINES, SINES] = [Math.cos, Math.sin].map((wave) =>
  Float64Array.from({ length: WINDOW }, (_, at) => wave((2 * Math.PI * at) / WINDOW)),
);

function bandLevels(samples, start) {
  const windowed = COSINES.map((cosine, at) => ((samples[start + at] ?? 0) * (1 - cosine)) / WINDOW);
  return BAND_EDGES.slice(1).map((end, band) => {
    let power = FLOOR_POWER;
    for (let line = BAND_EDGES[band]; line < end; line++) {
      let [real, imaginary] = [0, 0];
      for (let at = 0; at < WINDOW; at++) {
        real += windowed[at] * COSINES[(at * line) % WINDOW];
        imaginary += windowed[at] * SINES[(at * line) % WINDOW];
      }
      power += real ** 2 + imaginary ** 2;
    }
    return decibels(power);
  });
}

/** The rms difference of the band levels in dB, added up over all frames and divided by the number of faults. */
function levelError(samples, cleanLevels, frameCount, faults) {
  const errors = cleanLevels.map((clean, at) => {
    const levels = bandLevels(samples, at * WINDOW);
    return Math.sqrt(sum(levels.map((level, band) => (level - clean[band]) ** 2)) / levels.length);
  });
  return ((sum(errors) / errors.length) * frameCount) / faults;
}

const zeroed = (frames, places, count) =>
  frames.map((frame, at) =>
    places.some((place) => at >= place && at < place + count) ? Buffer.from(frame).fill(0, HEADER_BYTES) : frame,
  );

/** No flip mends this, and the walk breaks late, so it costs an estimate its whole budget. */
const withNoisyEnd = (frame) =>
  Buffer.concat([frame.subarray(0, -16), createHash('md5').update(frame).digest().fill(NO_END, 14)]);

/** Flips one bit in each place. Most flips break no rule and so are never concealed, and those are drawn again. */
async function withFlips(frames, places) {
  const damaged = [...frames];
  for (let open = places, round = 1; open.length > 0 && round < 100; round++) {
    for (const at of open) {
      const payloadBits = 8 * (frames[at].length - HEADER_BYTES);
      const bit = 8 * HEADER_BYTES + (((at + round) * 7919 * round) % payloadBits);
      damaged[at] = Buffer.from(frames[at]);
      damaged[at][bit >> 3] ^= 0x80 >> (bit & 7);
    }
    const { findings } = await check(Buffer.concat(damaged), { all: true });
    const broken = findings.find(({ code }) => code === 'damaged-frame')?.locations ?? [];
    open = open.filter((at) => !broken.some(({ frame }) => frame === at));
    for (const at of open) damaged[at] = frames[at];
  }
  return damaged;
}

async function timed(input, concealWith) {
  const start = process.cpuUsage();
  const result = await repair(input, { concealWith });
  return { ...result, milliseconds: process.cpuUsage(start).user / 1000 };
}

async function score(name, given) {
  const toAdts = ['convert', '-', '--to', 'adts', '--crc', 'strip', '--frames', '0-649', '-o', '-'];
  const frames = [];
  for await (const { bytes } of readFrames(
    execFileSync(process.execPath, [COMMAND, ...toAdts], { input: given, stdio: 'pipe' }),
  ))
    frames.push(Buffer.from(bytes));
  const places = [...frames.keys()].filter((at) => at % SPACING === 0).slice(2, -1);
  const clean = decode(Buffer.concat(frames)).samples;
  const cleanLevels = Array.from({ length: clean.length / WINDOW }, (_, at) => bandLevels(clean, at * WINDOW));
  const faults = {
    '1 frame lost': zeroed(frames, places, 1),
    '3 frames lost': zeroed(frames, places, 3),
    'its end overwritten': frames.map((frame, at) => (places.includes(at) ? withNoisyEnd(frame) : frame)),
    'a flipped bit': await withFlips(frames, places),
  };
  for (const [fault, damaged] of Object.entries(faults)) {
    const results = [];
    for (const way of WAYS) results.push(await timed(Buffer.concat(damaged), way));
    const errors = results.map(({ bytes }, at) => {
      const { samples, messages } = decode(bytes);
      if (messages && WAYS[at] !== 'silence') throw new Error(`FFmpeg objects to ${name}, ${WAYS[at]}: ${messages}`);
      return levelError(samples, cleanLevels, frames.length, places.length).toFixed(1);
    });
    const [, repeat, { summary, milliseconds }] = results;
    const cost = `${Math.max(0, (milliseconds - repeat.milliseconds) / summary.framesDropped).toFixed(0)} ms`;
    const estimated = `${summary.framesEstimated} of ${summary.framesDropped}`;
    console.log(`| ${[name, fault, ...errors, estimated, cost].join(' | ')} |`);
  }
}

const files = process.argv.slice(2).map((path) => [basename(path), readFileSync(path)]);
const streams = files.length
  ? files
  : [
      ['LC, 128 kb/s', music('128k')],
      ['LC, 320 kb/s', music('320k')],
      ['HE-AAC', looped('he-crc.aac')],
      ['HE-AAC v2', looped('hev2-crc.aac')],
    ];
console.log(`| Stream | Fault | ${WAYS.map((way) => `\`${way}\``).join(' | ')} | Estimated | Time a frame |`);
console.log('|---|---|---|---|---|---|---|');
for (const [name, bytes] of streams) await score(name, bytes);
