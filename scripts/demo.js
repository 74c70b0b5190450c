// Makes fixtures/tour.aac: ten seconds of synthetic music, with a flipped bit, a hole and a tag to find.
// It needs FFmpeg and a build: node scripts/demo.js
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { readFrames } from '../dist/index.js';

const RATE = 44100;
const SECONDS = 10;
const BEAT = 0.5;
/** Each chord lasts four beats, and is given in MIDI notes: A minor, F, C, G and A minor. */
const CHORDS = [
  [57, 60, 64],
  [53, 57, 60],
  [55, 60, 64],
  [55, 59, 62],
  [57, 60, 64],
];
/** The first frames hold the encoder's name and its run-in. */
const SKIPPED_FRAMES = 3;
const [CLICK_FRAME, HOLE_FRAME, TAG_FRAME] = [112, 140, 300];
const HOLE_FRAMES = 6;

const samples = new Float32Array(2 * RATE * SECONDS);
const sine = (hertz, time) => Math.sin(2 * Math.PI * hertz * time);
const hertzOf = (note) => 440 * 2 ** ((note - 69) / 12);

let seed = 1;
function noise() {
  seed = (seed * 16807) % 2147483647;
  return seed / 2 ** 30 - 1;
}

/** Adds a sound that dies away by 60 dB in `length` seconds. `pan` runs from 0 on the left to 1 on the right. */
function play(start, length, gain, pan, wave) {
  const first = Math.round(start * RATE);
  for (let at = 0; at < length * RATE && first + at < RATE * SECONDS; at++) {
    const time = at / RATE;
    const value = gain * Math.min(1, time / 0.002) * 10 ** ((-3 * time) / length) * wave(time);
    samples[2 * (first + at)] += value * Math.sqrt(1 - pan);
    samples[2 * (first + at) + 1] += value * Math.sqrt(pan);
  }
}

/** A string's higher partials are weaker, and die sooner. */
const string = (note, partials) => (time) => {
  let sum = 0;
  for (let partial = 1; partial <= partials; partial++)
    sum += (sine(partial * hertzOf(note), time) * Math.exp(-0.9 * partial * time)) / partial ** 1.4;
  return sum;
};

CHORDS.forEach((chord, bar) => {
  const start = 4 * BEAT * bar;
  const isLast = bar === CHORDS.length - 1;
  play(start, 3, 0.16, 0.5, string(chord[0] - 12, 8));
  for (let step = 0; step < (isLast ? 3 : 8); step++) {
    const note = chord[step % 3] + (step % 6 < 3 ? 12 : 24);
    play(start + (step * BEAT) / 2, 1.1, 0.1, step % 2 ? 0.7 : 0.3, string(note, 12));
  }
  for (let beat = 0; beat < 4 && bar > 0 && !isLast; beat++) {
    const time = start + beat * BEAT;
    if (beat % 2 === 0) play(time, 0.5, 0.6, 0.5, (age) => sine(55, age + 0.05 * (1 - Math.exp(-40 * age))));
    else if (bar > 1) play(time, 0.3, 0.25, 0.45, noise);
  }
});

const encoding = `-v error -f f32le -ar ${RATE} -ac 2 -i - -c:a aac -b:a 80k -cutoff 15000 -f adts -`;
const encoded = execFileSync('ffmpeg', encoding.split(' '), { input: Buffer.from(samples.buffer) });
const protecting = `bin/aacscope.js convert - -o - --to adts --crc add --frames ${SKIPPED_FRAMES}-`;
const stream = execFileSync(process.execPath, protecting.split(' '), { input: encoded });
const frames = [];
for await (const { offset, header } of readFrames(stream))
  frames.push(stream.subarray(offset, offset + header.frameLength));

// This bit of the first global_gain is worth 24 dB, so the frame becomes a click.
const dumping = `bin/aacscope.js dump - --frames ${CLICK_FRAME} --format ndjson --syntax`;
const find = (nodes) => nodes.flatMap((node) => (node.name === 'global_gain' ? [node] : find(node.children ?? [])));
const [gain] = find(JSON.parse(execFileSync(process.execPath, dumping.split(' '), { input: stream })).syntax);
const bit = gain.bit + 3;
frames[CLICK_FRAME][bit >>> 3] ^= 0x80 >>> (bit % 8);

// A recorder that lost its input wrote zeros in the place of these frames.
for (const frame of frames.slice(HOLE_FRAME, HOLE_FRAME + HOLE_FRAMES)) frame.fill(0);

const title = Buffer.from('\0Five chords');
const titleFrame = Buffer.concat([Buffer.from('TIT2'), Buffer.from([0, 0, 0, title.length, 0, 0]), title]);
const tag = Buffer.concat([Buffer.from('ID3'), Buffer.from([4, 0, 0, 0, 0, 0, titleFrame.length]), titleFrame]);
frames.splice(TAG_FRAME, 0, tag);

writeFileSync('fixtures/tour.aac', Buffer.concat(frames));
console.log(`fixtures/tour.aac: bit ${bit} of frame ${CLICK_FRAME} is flipped, in a global_gain of ${gain.value}.`);
