// The inspector in a real pseudo-terminal of 120x40. Times include the emulator's own work.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openTerminal } from '../support/terminal.js';
import { COMMAND } from './measure.js';

const open = (path) => openTerminal(process.execPath, [COMMAND, path], { columns: 120, rows: 40 });
const row = (work, time, memory = '') => console.log(`| ${work} | ${time} | ${memory} | | | |`);
const at = (times, share) => times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))];

async function timed(terminal, keys, wanted) {
  const start = performance.now();
  terminal.type(keys);
  await terminal.shows(wanted);
  return performance.now() - start;
}

async function keyTimes(terminal, from) {
  const times = [];
  for (let frame = from + 1; frame <= from + 100; frame++) times.push(await timed(terminal, 'j', `Frame ${frame} `));
  return `${at(times, 0.5).toFixed(0)} ms median, ${at(times, 0.95).toFixed(0)} ms at 95%`;
}

/** Holds a key for two seconds at a quick rate of repeat, and returns how long the screen lags after its release. */
async function lagOfHeldKey(terminal, from) {
  const [repeats, interval] = [100, 20];
  for (let repeat = 1; repeat < repeats; repeat++) {
    terminal.type('j');
    await sleep(interval);
  }
  return timed(terminal, 'j', `Frame ${from + repeats} `);
}

export async function measureInspector(hour, tenHours) {
  const openings = [];
  for (let run = 0; run < 5; run++) {
    const terminal = open(hour);
    openings.push(await timed(terminal, '', 'Frame 0 '));
    terminal.child.kill();
    await terminal.exited;
  }
  row('Inspector, first frame of an hour', `${(at(openings, 0.5) / 1000).toFixed(2)} s`);

  const terminal = open(tenHours);
  await terminal.shows('Frame 0 ');
  row('Inspector, a key while indexing', await keyTimes(terminal, 0));
  await terminal.shows('✓ CRC');
  row('Inspector, a key', await keyTimes(terminal, 100));
  row('Inspector, 1000 keys at once', `${(await timed(terminal, 'j'.repeat(1000), 'Frame 1200 ')).toFixed(0)} ms`);
  row('Inspector, lag after a held key', `${(await lagOfHeldKey(terminal, 1200)).toFixed(0)} ms`);
  const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${terminal.child.pid}/status`, 'utf8'))[1];
  row('Inspector, ten hours indexed', '', `${Math.round((peak * 1024) / 1e6)} MB`);
  await timed(terminal, '5', 'Spectrogram');
  row('Inspector, a key in the Spectrum tab', await keyTimes(terminal, 1300));
  await timed(terminal, 'v', '% read');
  row('Inspector, the same while levels are measured', await keyTimes(terminal, 1400));
  terminal.child.kill();
  await measureContainerTab(tenHours);
}

async function measureContainerTab(tenHours) {
  const m4a = `${tenHours}.m4a`;
  execFileSync(process.execPath, [COMMAND, 'convert', tenHours, '-o', m4a, '--force']);
  const terminal = open(m4a);
  await terminal.shows('Frame 0 ');
  // Indexing may take longer than one wait.
  while (/indexing \d+%/.test(terminal.text())) await sleep(200);
  await timed(terminal, ':1000000\r', 'Frame 1000000 ');
  row(
    'Inspector, opening the Container tab of a ten-hour MP4',
    `${(await timed(terminal, '6', 'entry_size')).toFixed(0)} ms`,
  );
  row('Inspector, a key in that tab', await keyTimes(terminal, 1_000_000));
  terminal.child.kill();
  rmSync(m4a);
}
