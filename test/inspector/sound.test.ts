import { expect, onTestFinished, test } from 'vitest';
import { OpenStream } from '../../src/inspector/model/open-stream.js';
import { decodedPowers } from '../../src/inspector/model/treble.js';
import { playedFrom } from '../../src/inspector/playing.js';
import { ScratchFile } from '../../src/io/files/scratch-file.js';
import { keepInput } from '../../src/io/input/kept-input.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { fixture, fixturePath, join } from '../support/streams.js';

async function indexed(name) {
  const stream = await OpenStream.open(name, keepInput(fixturePath(name)), new ScratchFile());
  onTestFinished(() => stream.close());
  await stream.indexRest();
  await stream.loadSound();
  return stream;
}

test('the player gets a stand-in for each missing frame', async () => {
  const stream = await indexed('tour.aac');
  const [header, ...samples] = playedFrom(stream, 0).bytes;
  // The script that makes tour.aac overwrites six frames.
  expect(join(header).toString('latin1', 0, 4)).toBe('RIFF');
  expect(join(samples).length).toBe((stream.index.frameCount + 6) * 1024 * 4);
});

test("in the middle of HE-AAC, a frame's samples and their spectrum have the power of FFmpeg's", async (context) => {
  needsFfmpeg(context);
  const stream = await indexed('he-crc.aac');
  const { samples } = decode(fixture('he-crc.aac'));
  const left = (frame) =>
    Array.from({ length: 2048 }, (_, at) => samples.readInt16LE(4 * (2048 * frame + at)) / 0x8000);
  const decibels = (values) => 10 * Math.log10(values.reduce((sum, value) => sum + value, 0));
  for (const frame of [40, 41, 36, 12]) {
    const [theirs, ours] = [left(frame), [...stream.sound.of(frame).channels[0]]];
    expect(decibels(ours.map((sample) => sample ** 2))).toBeCloseTo(decibels(theirs.map((sample) => sample ** 2)), 0);
    // A full-scale sine has the power 1, and the spectrum is taken under a Hann window.
    const windowed = left(frame + 1).map(
      (sample, at) => (2 * (sample * Math.sin((Math.PI * at) / 2048) ** 2) ** 2) / 768,
    );
    expect(decibels(decodedPowers(stream.sound, stream.frameAt(frame), 0, 0).powers)).toBeCloseTo(
      decibels(windowed),
      0,
    );
  }
});
