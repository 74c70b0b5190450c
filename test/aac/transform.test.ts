// The fast transforms are held against the plain sums that define them.
import { expect, test } from 'vitest';
import { Fft } from '../../src/aac/transform/fft.js';
import { Mdct } from '../../src/aac/transform/mdct.js';
import { emptyMatrix, LOW_DELAY_QMF, PLAIN_QMF, QmfAnalysis, QmfSynthesis } from '../../src/aac/transform/qmf.js';
import { snr } from '../support/samples.js';
import { noise } from '../support/streams.js';

const signal = (length) => Float64Array.from(noise(length), (byte) => byte - 127.5);

test.each([32, 60, 64, 240, 256, 480, 512])('the FFT of %i points', (size) => {
  const [fft, input] = [new Fft(size), signal(2 * size)];
  for (let n = 0; n < size; n++) fft.data.set(input.subarray(2 * n, 2 * n + 2), fft.places[n]);
  fft.run();
  const sums = input.map((_, at) => {
    let sum = 0;
    for (let n = 0; n < size; n++) {
      const angle = (-2 * Math.PI * n * (at >> 1)) / size - (at % 2) * (Math.PI / 2);
      sum += input[2 * n] * Math.cos(angle) - input[2 * n + 1] * Math.sin(angle);
    }
    return sum;
  });
  expect(snr([fft.data], [sums])).toBeGreaterThan(230);
});

test.each([
  [1024, [0, 0, 1, 2, 2, 3, 1, 3, 0]],
  [960, [0, 0, 1, 2, 2, 3, 1, 3, 0]],
  [480, [0, 0, 0, 0, 0]],
])('the MDCT of %i lines gives its samples back, through every window', (length, sequences) => {
  const [mdct, input] = [new Mdct(length), signal((sequences.length + 1) * length)];
  const [lines, overlap, output] = [new Float64Array(length), new Float64Array(length), new Float64Array(input.length)];
  for (const [at, sequence] of sequences.entries()) {
    const window = { sequence, shape: (at >> 1) & 1, previousShape: ((at - 1) >> 1) & 1 };
    mdct.analyse(input.subarray(at * length), window, lines);
    mdct.synthesise(lines, window, overlap, output.subarray(at * length));
  }
  expect(snr([output.subarray(length, -length)], [input.subarray(length)])).toBeGreaterThan(230);
});

test.each([
  ['SBR', PLAIN_QMF, 289],
  ['low-delay SBR', LOW_DELAY_QMF, 32],
])('the QMF banks of %s give their samples back, late', (_, design, delay) => {
  const [analysis, synthesis] = [new QmfAnalysis(design, 30), new QmfSynthesis(design, 30, 32)];
  const [input, output, matrix] = [signal(4 * 960), new Float64Array(4 * 960), emptyMatrix(32)];
  for (let at = 0; at < input.length; at += 960) {
    analysis.run(input.subarray(at, at + 960), matrix, 0);
    synthesis.run(matrix);
    output.set(synthesis.samples, at);
  }
  expect(snr([output.subarray(delay)], [input])).toBeGreaterThan(55);
});
