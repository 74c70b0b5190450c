import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { COMMAND, folderWith } from '../support/command.js';
import { fixture, fixturePath, framesOf, join } from '../support/streams.js';
import { openTerminal } from '../support/terminal.js';

const DEMO = fixturePath('demo.aac');

async function open(args = [DEMO], options = {}) {
  const terminal = openTerminal(process.execPath, [COMMAND, ...args], options);
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  await terminal.shows('q quit');
  return terminal;
}

test('it opens on the first header, also where CI and DEV are set', async () => {
  const terminal = await open([DEMO], { env: { CI: 'true', DEV: 'true' } });
  const screen = await terminal.shows('CRC 50 ok, 10 bad');
  expect(terminal.received()).toContain('\x1b[7m');
  expect(screen).toContain('AAAAAAAA AAAABCCD EEFFFFGH');
  expect(screen).toMatch(/F sampling_frequency_index +\d+ │ 44100 Hz/);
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
  expect(terminal.screen.modes.mouseTrackingMode).toBe('vt200');
  leave(terminal);
  expect(await terminal.exited).toBe(status);
  expect(terminal.screen.buffer.active.type).toBe('normal');
  expect(terminal.screen.modes.mouseTrackingMode).toBe('none');
  expect(terminal.received().lastIndexOf('\x1b[?25h')).toBeGreaterThan(terminal.received().lastIndexOf('\x1b[?25l'));
});

test('a crash gives the terminal back, and its message stays', async () => {
  const crash = 'data:text/javascript,process.on("SIGUSR2", () => { throw new Error("boom") })';
  const terminal = openTerminal(process.execPath, ['--import', crash, COMMAND, DEMO]);
  await terminal.shows('q quit');
  terminal.child.kill('SIGUSR2');
  await terminal.exited;
  expect([terminal.screen.buffer.active.type, terminal.text()]).toEqual(['normal', expect.stringContaining('boom')]);
  expect(terminal.screen.modes.mouseTrackingMode).toBe('none');
});

test('Ctrl-z suspends it, and fg brings it back', async () => {
  const terminal = openTerminal('bash', ['--norc', '-i'], { env: { HISTFILE: '' } });
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  terminal.type(`'${process.execPath}' '${COMMAND}' '${DEMO}' --frame 31\r`);
  await terminal.shows('Frame 31 ');
  terminal.type('\x1a');
  await terminal.shows('Stopped');
  expect(terminal.screen.modes.mouseTrackingMode).toBe('none');
  terminal.type('fg\r');
  await terminal.shows('Frame 31 ');
  expect(terminal.screen.modes.mouseTrackingMode).toBe('vt200');
  terminal.type('j');
  expect(await terminal.shows('Frame 32 ')).toContain('q quit');
});

test('w writes a repaired copy, and e the frame', async () => {
  const cwd = folderWith({ 'a.aac': fixture('demo.aac') });
  const terminal = await open(['a.aac', '--frame', '5'], { cwd });
  terminal.type('w');
  await terminal.shows('Wrote aac_repair/a.aac');
  expect(readFileSync(`${cwd}/aac_repair/a.aac`)).toEqual(join(framesOf('lc-stereo-crc.aac').slice(0, 60)));
  terminal.type('ee');
  await terminal.shows('Wrote a.frame-5-2.json');
  expect(JSON.parse(readFileSync(`${cwd}/a.frame-5.json`, 'utf8'))).toMatchObject({ index: 5, offset: 1805 });
});

test('p plays from the cursor, and the player ends with us', async () => {
  const cwd = folderWith({ ffplay: '#!/bin/sh\n/bin/cat > heard\necho $$ > pid\nexec /bin/sleep 600\n' });
  const terminal = await open([fixturePath('lc-mono.aac'), '--frame', '60'], { cwd, env: { PATH: cwd } });
  terminal.type('p');
  await terminal.shows('neither is installed');
  chmodSync(`${cwd}/ffplay`, 0o755);
  terminal.type('p');
  const pid = await vi.waitUntil(() => existsSync(`${cwd}/pid`) && Number(readFileSync(`${cwd}/pid`, 'utf8')), 20_000);
  const heard = readFileSync(`${cwd}/heard`);
  expect([heard.toString('latin1', 8, 12), heard.length]).toEqual([
    'WAVE',
    44 + 2 * 1024 * (framesOf('lc-mono.aac').length - 60),
  ]);
  terminal.type('q');
  await terminal.exited;
  await vi.waitFor(
    () => expect(spawnSync('sh', ['-c', `grep -qs sleep /proc/${pid}/cmdline`]).status).not.toBe(0),
    20_000,
  );
});

test('a file that shrinks while it is open gets a message', async () => {
  const cwd = folderWith({ 'a.aac': fixture('demo.aac') });
  const terminal = await open(['a.aac'], { cwd });
  truncateSync(`${cwd}/a.aac`, 100);
  terminal.type('G23\t\tj1');
  expect(await terminal.shows('has shrunk')).toContain('Frame 59');
});

test('the picker gives verdicts, opens a file, and repairs all', async () => {
  const cwd = folderWith({
    'a 日本語\x1b[31m.aac': fixture('demo.aac'),
    'b.aac': fixture('lc-mono.aac'),
    'more/c.aac': '',
  });
  const terminal = await open([], { cwd });
  expect(await terminal.shows('2 files: 1 damaged, 1 intact')).toContain('a 日本語\\x1b[31m.aac');
  terminal.type('j\r');
  await terminal.shows('Frame 0');
  terminal.type('oW');
  await terminal.shows('The output is in aac_repair');
  expect(readdirSync(`${cwd}/aac_repair`)).toHaveLength(2);
  terminal.type('W');
  await terminal.shows('2 files: 2 already done');
});

test('--no-mouse leaves the mouse to the terminal, and m takes it and gives it back', async () => {
  const terminal = await open([DEMO, '--no-mouse']);
  expect(terminal.screen.modes.mouseTrackingMode).toBe('none');
  terminal.type('m');
  await terminal.shows('The mouse is on');
  expect(terminal.screen.modes.mouseTrackingMode).toBe('vt200');
  terminal.type('m');
  await terminal.shows('The mouse is off');
  expect(terminal.screen.modes.mouseTrackingMode).toBe('none');
});

test('a plain terminal gets ASCII and 16 colours on every tab', async () => {
  const terminal = await open([DEMO, '--frame', '5'], { env: { LC_ALL: 'C', COLORTERM: '' }, name: 'xterm' });
  for (const [key, wanted] of [
    ['1', '[1 Header]'],
    ['2', '[2 CRC]'],
    ['3', '[3 Syntax]'],
    ['4', '[4 Findings]'],
  ]) {
    terminal.type(key);
    expect((await terminal.shows(wanted)).replace('? help', '')).not.toContain('?');
  }
  expect(terminal.received()).not.toMatch(/\P{ASCII}|[34]8;5;/u);
});

test('on Windows, Ctrl-z says that it cannot suspend', async () => {
  const windows = 'data:text/javascript,Object.defineProperty(process, "platform", { value: "win32" })';
  const terminal = openTerminal(process.execPath, ['--import', windows, COMMAND, DEMO]);
  await terminal.shows('q quit');
  terminal.type('\x1a');
  await terminal.shows('cannot suspend');
  terminal.type('q');
  expect(await terminal.exited).toBe(0);
});

test('NO_COLOR leaves out every colour', async () => {
  const terminal = await open([DEMO], { env: { NO_COLOR: '1' } });
  expect(terminal.received()).not.toMatch(/[[;]3[1-8][;m]/);
});

test("a folder's table keeps within the terminal, and gives each reason once", async () => {
  const cwd = folderWith({ 'a.aac': fixture('demo.aac'), 'b.aac': fixture('other.mp3') });
  const terminal = openTerminal(process.execPath, [COMMAND, 'repair', 'a.aac', 'b.aac'], { cwd, columns: 60 });
  expect(await terminal.exited).toBe(2);
  expect(terminal.text().match(/This is MP3/g)).toHaveLength(1);
  expect(terminal.lines().some((_, row) => terminal.screen.buffer.active.getLine(row).isWrapped)).toBe(false);
});
