import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink-testing-library';
import { createElement } from 'react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Inspector } from '../../src/tui/components/Inspector.js';
import { Controller } from '../../src/tui/controller.js';
import { hexDumpOf } from '../../src/tui/panels/bytes.js';
import { fixturePath } from '../support/streams.js';

/** The script that makes tour.aac puts its faults at these frames. */
const [CLICK, HOLE, HOLE_FRAMES] = [112, 140, 6];

async function open(name, size = { columns: 80, rows: 24 }) {
  const controller = new Controller({ size }, undefined, () => {});
  await controller.open(fixturePath(name));
  const { viewer } = controller;
  onTestFinished(() => viewer.close());
  await vi.waitUntil(() => viewer.context.stream.isIndexed, 20_000);
  await viewer.context.stream.loadSound();
  const text = () => {
    const { lastFrame, unmount } = render(createElement(Inspector, { state: viewer.state, context: viewer.context }));
    const frame = stripVTControlCharacters(lastFrame());
    unmount();
    return frame;
  };
  const type = (keys) => {
    for (const key of keys) viewer.press(key === '\n' ? 'enter' : key);
    return text();
  };
  const click = (wanted) => {
    const lines = text().split('\n');
    const row = lines.findLastIndex((line) => line.includes(wanted));
    controller.point({ action: 'click', row, column: lines[row].indexOf(wanted) });
    return text();
  };
  return { viewer, text, type, click };
}

test('each channel has a chart with its axes, codebooks, tools and low-pass edge', async () => {
  const { type } = await open('tour.aac');
  const screen = type('5:20\n');
  expect(screen).toMatch(/front-left -\d.*low-pass[\s\S]*0 dB┤.*┆[\s\S]*book \w[\s\S]*tool [\s\S]*front-right/);
  expect(screen).toMatch(/Hz └0 .*└1k .*└10k/);
  // The script encodes with a cutoff of 15 kHz.
  for (const [, edge] of screen.matchAll(/low-pass ([\d.]+) kHz/g)) expect(Number(edge)).toBeLessThan(15.5);
});

test('a chosen band lights its bits, and its bits choose it', async () => {
  const { type, viewer } = await open('tour.aac');
  // The second long band holds lines 4 to 8 of 1024, at 44100 Hz.
  expect(type('5:20\nll')).toContain('Band 1, 86 to 172 Hz');
  const { highlight, rows } = hexDumpOf(viewer.state, viewer.context);
  expect(rows.flatMap(({ digits }) => digits).some(({ isChosen }) => isChosen)).toBe(true);
  const spectralData = (nodes) =>
    nodes.flatMap((node) => (node.name === 'spectral_data' ? [node] : spectralData(node.children ?? [])));
  const [left, right] = spectralData(viewer.context.stream.itemAt(20).syntax);
  expect(highlight.bit).toBeGreaterThan(left.bit);
  expect(highlight.bit).toBeLessThan(left.bit + left.bits);
  viewer.state = { ...viewer.state, focus: 'bytes', bit: right.bit + 1 };
  viewer.press('h');
  expect(viewer.state.chosen.Spectrum).toBe('1/0');
});

test('HE-AAC says where SBR takes over, and draws the treble that it makes', async () => {
  const { type } = await open('he-crc.aac');
  expect(type('5:10\n')).toMatch(/SBR from [\d.]+ kHz[\s\S]*-60┤█{44}[\s\S]*makes the rest/);
});

test('channels that do not fit come into view when they are chosen', async () => {
  const { type } = await open('surround-metadata-crc.aac');
  expect(type('5')).toMatch(/1\/6 front-center[\s\S]*2\/6 front-left/);
  expect(type('\nG')).toMatch(/5\/6 back-right[\s\S]*6\/6 LFE/);
});

test('the spectrogram shows a click as one loud column, and a hole as blank ones', async () => {
  const { viewer, type, click } = await open('tour.aac');
  const { columns, cursor } = viewer.context.stream.spectrogram.around(CLICK, 12, 8);
  const peaks = columns.map(({ levels }) => Math.max(...levels));
  expect(peaks[cursor] - Math.max(peaks[cursor - 1], peaks[cursor + 1])).toBeGreaterThan(12);

  const lines = type(`s:${HOLE - 4}\n`).split('\n');
  const marks = lines.findIndex((line) => line.includes('│ time'));
  const start = lines[marks].indexOf('○'.repeat(HOLE_FRAMES));
  expect(lines[marks - 1].slice(start - 1, start + HOLE_FRAMES + 1)).toMatch(/^[·░▒▓█] {6}[·░▒▓█]$/);
  expect(click('○')).toContain('Gap');
  expect(type('s')).toContain('Audio is missing here: about 6 frames.');
});

test('a damaged frame and a tag have no spectrum, and say why', async () => {
  expect((await open('demo.aac')).type('5:15\n')).toMatch(/so it has no spectrum[\s\S]*Spectrogram/);
  expect((await open('tour.aac')).type('5:294\nk')).toContain('This row is no frame');
});

test('v shades the timeline by level, in which the music dies away', async () => {
  const { type, text, viewer } = await open('tour.aac');
  const bitrate = text().split('\n')[1];
  type('v');
  await vi.waitUntil(() => viewer.context.levelProgress === 1, 20_000);
  const [, shades, scale] = text().split('\n');
  expect(shades).toMatch(/█.*····$/);
  expect(scale).toMatch(/level -\d+ ·░▒▓█ -\d+ dB/);
  expect(type('v').split('\n')[1]).toBe(bitrate);
});

test.each(['tour.aac', 'lc-mono.aac', 'hev2-crc.aac', 'blocks4-crc.aac', 'coupling.aac'])(
  '%s fits the smallest terminal',
  async (name) => {
    const { type } = await open(name, { columns: 60, rows: 16 });
    for (const screen of [type('5jjl'), type('s')]) {
      const lines = screen.split('\n');
      expect([lines.length, lines.findIndex((line) => line.includes('─ Bytes'))]).toEqual([16, 13]);
      expect(Math.max(...lines.map((line) => line.trimEnd().replace(/─+$/, '').length))).toBeLessThanOrEqual(60);
    }
  },
);
