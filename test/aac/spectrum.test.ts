import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frameSpectra } from '../../src/aac/spectrum/block-spectrum.js';
import { levelBetween } from '../../src/aac/spectrum/levels.js';
import { nodesNamed } from '../../src/bits/field-tree.js';
import { outlineOf, parseFrame, syntaxOf } from '../../src/read/syntax.js';
import { itemsOf } from '../support/items.js';
import { handMadeFrame, spectraOf } from '../support/spectra.js';
import { fixture, flipped, join } from '../support/streams.js';

const handMade = async (dataElement) => (await itemsOf(join(Array(3).fill(handMadeFrame(dataElement)))))[0];
const meanings = (frame, name) => nodesNamed(syntaxOf(frame), name).map(({ meaning }) => meaning);
const STEREO = await itemsOf(fixture('lc-stereo.aac'));

test('the values are those that were written', async () => {
  const [left, right] = frameSpectra(await handMade())[0].channels;
  expect([...left.coded.quantised.subarray(0, 9)]).toEqual([1, 0, -1, 0, 0, 1, 1, -1, 0]);
  expect(left.coded.pulses).toEqual([3, 5, 7].map((amplitude, line) => ({ line, amplitude })));
  expect(left.coded.bands.map(({ scaleFactor }) => scaleFactor)).toEqual([180, 184]);
  expect(left.bands.slice(0, 3)).toMatchObject([
    { low: 0, high: 93.75, codebook: 1, tool: undefined },
    { low: 93.75, high: 187.5, codebook: 1, tool: undefined },
    { level: Number.NEGATIVE_INFINITY, codebook: undefined, spectralBits: [] },
  ]);
  expect([left.lowPass, right.speaker, right.bands[0].tool]).toEqual([187.5, 'front-right', 'intensity']);
  expect(left.bands[0].level - right.bands[0].level).toBeCloseTo(6.02);
});

test('the tree gives them too, and the meaning of flags and bytes', async () => {
  const frame = await handMade();
  expect(meanings(frame, 'dpcm_sf')).toEqual(['band 0: scale factor 180', 'band 1: scale factor 184']);
  expect(meanings(frame, 'dpcm_is_position')).toEqual(['band 0: intensity position 4', 'band 1: intensity position 0']);
  expect(meanings(frame, 'spectral_section')).toEqual(['bands 0-1, codebook 1: 1 0 -1 0 0 1 1 -1']);
  expect(meanings(frame, 'ms_used')).toEqual(['set in band 1']);
  expect(meanings(frame, 'data_stream_byte')).toEqual(['the text "take 7"']);
  expect(meanings(await handMade('\x1b[2Jab'), 'data_stream_byte')).toEqual(['1B 5B 32 4A 61 62']);
});

test.each(['lc-stereo.aac', 'coupling.aac', 'blocks2-crc.aac', 'hev2.loas', 'lc-mono.m4a', 'he-32k-mono-24.dabp'])(
  'in %s, the bands account for the bits that the walk steps over',
  async (name) => {
    const bitsIn = (ranges) => ranges.flatMap(({ bit, bits }) => Array.from({ length: bits }, (_, at) => bit + at));
    for (const frame of (await itemsOf(fixture(name))).filter(({ kind }) => kind === 'frame').slice(0, 24)) {
      const outline = outlineOf(frame);
      const spectra = frameSpectra(frame);
      const gains = nodesNamed(outline, 'global_gain').map(({ bit }) => bit);
      expect(spectra.flatMap(({ globalGainBits }) => globalGainBits)).toEqual(gains);
      const coupling = new Set(bitsIn(nodesNamed(outline, 'coupling_channel_element')));
      const bands = spectra.flatMap(({ channels }) => channels).flatMap((channel) => channel.bands);
      for (const [key, node] of Object.entries({
        scaleFactorBits: 'scale_factor_data',
        spectralBits: 'spectral_data',
      })) {
        const walked = bitsIn(nodesNamed(outline, node)).filter((bit) => !coupling.has(bit));
        expect(bitsIn(bands.flatMap((band) => band[key]).sort((a, b) => a.bit - b.bit)).join()).toBe(walked.join());
      }
    }
  },
);

test('the levels on both sides of any frequency add up to the whole', () => {
  fc.assert(
    fc.property(fc.constantFrom(...STEREO.slice(1, 30)), fc.integer({ min: 0, max: 24000 }), (frame, hertz) => {
      const [channel] = frameSpectra(frame)[0].channels;
      const [below, above] = [levelBetween(channel, 0, hertz), levelBetween(channel, hertz, 24000)];
      expect(10 * Math.log10(10 ** (below / 10) + 10 ** (above / 10))).toBeCloseTo(channel.level);
    }),
  );
});

test.each(['main', 'ltp', 'coupling'])('the spectrum of %s.aac is marked as approximate', async (name) => {
  expect((await spectraOf(fixture(`${name}.aac`))).some(({ isApproximate }) => isApproximate)).toBe(true);
});

test('damage is judged alike with and without values, and every level is a number', () => {
  fc.assert(
    fc.property(fc.constantFrom(...STEREO), fc.array(fc.nat(), { minLength: 1, maxLength: 3 }), (frame, places) => {
      const bytes = flipped(frame.bytes, ...places.map((place) => 56 + (place % (8 * frame.length - 56))));
      const damaged = parseFrame(bytes, frame.context);
      expect(nodesNamed(syntaxOf(damaged), 'error')).toEqual(nodesNamed(outlineOf(damaged), 'error'));
      const [spectrum] = frameSpectra(damaged);
      expect(spectrum?.block.elements).toEqual(damaged.blocks[0].fault ? undefined : damaged.blocks[0].elements);
      for (const { level } of spectrum?.channels ?? []) expect(level).toBeLessThan(Number.POSITIVE_INFINITY);
    }),
    { numRuns: 300 },
  );
});
