import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { handMadeFrame } from '../support/spectra.js';
import { fixturePath, framesOf, join, withBits } from '../support/streams.js';

const input = join(Array(3).fill(handMadeFrame()));
const dump = (...args) => run(['dump', '-', '--frames', '1', '--spectrum', ...args], { input });

// Band 1 of the left channel has three lines of size 1 under the scale factor 184.
const LEVEL = Number((10 * Math.log10(3 * (2 ** ((184 - 100) / 4) / 32768 / 1024) ** 2)).toFixed(1));

test('JSON has the edges and levels of each channel', async () => {
  const [left, right] = (await dump()).json().frames[0].spectrum;
  expect(left).toMatchObject({ block: 0, channel: 0, speaker: 'front-left', windowSequence: 'only long' });
  expect([...left.edges.slice(0, 3), left.edges.at(-1)]).toEqual([0, 93.8, 187.5, 24000]);
  expect(left.levels.slice(1)).toEqual([LEVEL, ...Array(47).fill(null)]);
  expect((await dump('--format', 'ndjson', '--fields', 'index')).json()).toEqual({ index: 1, spectrum: [left, right] });
});

test('CSV and text have a row for each band', async () => {
  const rows = (await dump('--format', 'csv')).lines();
  expect(rows[0]).toBe('index,time,spectrum.block,spectrum.channel,spectrum.low,spectrum.high,spectrum.level');
  expect([rows[2], rows.length]).toEqual([`1,0.021333,0,0,93.8,187.5,${LEVEL}`, 1 + 2 * 49]);
  expect((await dump('--format', 'text')).stdout).toContain(`94 to   188 Hz   ${LEVEL}  ####`);
});

test('a damaged frame keeps its row, and has no spectrum', async () => {
  const frames = framesOf('lc-stereo-crc.aac');
  const damaged = join(frames.with(5, withBits(frames[5], 84, 6, 63)));
  const printed = (format) => run(['dump', '-', '--frames', '5', '--spectrum', '--format', format], { input: damaged });
  expect((await printed('ndjson')).json().spectrum).toBeNull();
  expect((await printed('csv')).lines()[1]).toBe('5,0.1161,,,,,');
  expect((await printed('text')).stdout).toContain('no spectrum: the payload is damaged');
});

test('HE-AAC says that SBR is left out', async () => {
  const args = ['dump', fixturePath('he-crc.aac'), '--frames', '20', '--spectrum'];
  const { frames, report } = (await run(args)).json();
  const { sbrCrossover } = report.segments[0];
  expect(frames[0].spectrum[0].sbrCrossover).toBe(sbrCrossover);
  expect((await run([...args, '--format', 'text'])).stdout).toContain(
    `without SBR, which starts at ${sbrCrossover} Hz`,
  );
});

test.each([
  [['--format', 'aacrepair'], 'has no key for the spectrum'],
  [['--headers-only'], '--spectrum needs the payload'],
])('%s is refused', async (args, reason) => {
  expect(await dump(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(reason) });
});
