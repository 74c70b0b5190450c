// Gathers and compares decoded samples.
import { execFileSync } from 'node:child_process';
import { decode } from '../../src/index.js';

/** The library's samples of a stream of one format, joined for each channel, with the summary. */
export async function samplesOf(input, options = {}) {
  const [blocks, decoding] = [[], decode(input, options)];
  let step = await decoding.next();
  for (; !step.done; step = await decoding.next()) blocks.push(step.value);
  const bytesOf = (at) => Buffer.concat(blocks.map(({ channels }) => Buffer.from(channels[at].buffer)));
  const channels = blocks[0].channels.map((_, at) => floats(bytesOf(at)));
  return { ...blocks[0], channels, blocks, summary: step.value };
}

const floats = (bytes) => new Float32Array(Uint8Array.from(bytes).buffer);

export function planar(values, count) {
  const channel = (_, at) => new Float32Array(values.length / count).map((_, n) => values[n * count + at]);
  return Array.from({ length: count }, channel);
}

export const ffmpeg = (args, input = undefined) =>
  execFileSync('ffmpeg', ['-v', 'error', ...args, '-'], { input, maxBuffer: 1 << 28 });

/** FFmpeg's samples of a file, which must come out in so many channels. */
export const ffmpegSamples = (path, count) => planar(floats(ffmpeg(['-i', path, '-f', 'f32le'])), count);

/** Encodes a signal in FFmpeg's notation, where a bar divides the channels, as ADTS. */
export function encoded(signal, seconds, rate = 16000, options = []) {
  const source = `aevalsrc='${signal}':s=${rate}:d=${seconds}`;
  return ffmpeg(['-f', 'lavfi', '-i', source, '-c:a', 'aac', '-aac_coder', 'fast', ...options, '-f', 'adts']);
}

export const energy = (values) => values.reduce((sum, value) => sum + value * value, 0);
export const decibels = (ratio) => 10 * Math.log10(ratio);

/** The signal-to-noise ratio of the worst channel, over the length of ours. */
export function snr(ours, theirs) {
  const ratio = (own, at) => energy(own) / energy(own.map((value, n) => value - theirs[at][n]));
  return decibels(Math.min(...ours.map(ratio)));
}
