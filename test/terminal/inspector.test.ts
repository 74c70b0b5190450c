import { expect, onTestFinished, test } from 'vitest';
import { COMMAND } from '../support/command.js';
import { fixturePath } from '../support/streams.js';
import { openTerminal } from '../support/terminal.js';

const DEMO = fixturePath('demo.aac');

async function open(args = [DEMO], options = {}) {
  const terminal = openTerminal(process.execPath, [COMMAND, ...args], options);
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  await terminal.shows('q quit');
  return terminal;
}

test('it opens on the first header, also where CI is set', async () => {
  const terminal = await open([DEMO], { env: { CI: 'true' } });
  const screen = await terminal.shows('CRC 50 ok, 10 bad');
  expect(screen).toContain('AAAAAAAA AAAABCCD EEFFFFGH');
  expect(screen).toMatch(/F sampling_frequency_index +\d+ 44100 Hz/);
});

test('it moves, and shows each tab', async () => {
  const terminal = await open();
  const steps = [
    ['jjjk', 'Frame 2 '],
    ['G', 'Frame 59 '],
    ['g\x1b[B', 'Frame 1 '],
    ['n2', /Frame 5 [\s\S]*Bit 115, in ms_used, is flipped[\s\S]*stored AA65[\s\S]*inverted\+reversed\+swapped/],
    ['3', 'channel_pair_element'],
    ['4', 'The stream is damaged'],
    ['?', 'Next, previous problem'],
    ['\x1b', 'The stream is damaged'],
  ];
  for (const [keys, wanted] of steps) {
    terminal.type(keys);
    await terminal.shows(wanted);
  }
  expect(terminal.received().split('\x1b[2J')).toHaveLength(2);
});

test('it goes to a frame, a time and an offset', async () => {
  const terminal = await open();
  for (const [place, frame] of [
    ['42', 42],
    ['0:01', 43],
    ['0x70E', 5],
  ]) {
    terminal.type(`:${place}\r`);
    expect(await terminal.shows(`Frame ${frame} `)).toMatch(new RegExp(`▶ +${frame} `));
  }
});

test('it follows a resize, down to a message and back', async () => {
  const terminal = await open();
  terminal.resize(30, 8);
  await terminal.shows('too small');
  terminal.resize(120, 40);
  await terminal.shows(/time offset size[\s\S]*q quit/);
  expect(terminal.lines()[39]).toContain('q quit');
});

test('it reads a pipe, and the keys from the terminal', async () => {
  const terminal = openTerminal('sh', ['-c', 'cat "$0" | "$1" "$2"', DEMO, process.execPath, COMMAND]);
  await terminal.shows('standard input');
  terminal.type('G');
  await terminal.shows('Frame 59 ');
  terminal.type('q');
  expect(await terminal.exited).toBe(0);
});

test.each([
  ['q', (terminal) => terminal.type('q'), 0],
  ['Ctrl-C', (terminal) => terminal.type('\x03'), 0],
  ['SIGTERM', (terminal) => terminal.child.kill('SIGTERM'), 143],
])('%s gives the terminal back', async (_, leave, status) => {
  const terminal = await open();
  expect(terminal.screen.buffer.active.type).toBe('alternate');
  leave(terminal);
  expect(await terminal.exited).toBe(status);
  expect(terminal.screen.buffer.active.type).toBe('normal');
  expect(terminal.received().lastIndexOf('\x1b[?25h')).toBeGreaterThan(terminal.received().lastIndexOf('\x1b[?25l'));
});

test('NO_COLOR leaves out every colour', async () => {
  const terminal = await open([DEMO], { env: { NO_COLOR: '1' } });
  expect(terminal.received()).not.toMatch(/[[;]3[1-8][;m]/);
});
