// Times whole processes, beside each other in one run.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const COMMAND = fileURLToPath(new URL('../../bin/aacscope.js', import.meta.url));
export const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url));

export const folder = mkdtempSync(join(tmpdir(), 'aacscope-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));

/** Writes `bytes`, which play for `seconds`, over and over until the file plays for `total`. */
export function repeated(name, bytes, seconds, total = 3600, tail = '') {
  const path = join(folder, name);
  const file = openSync(path, 'w');
  for (let time = 0; time < total; time += seconds) writeSync(file, bytes);
  writeSync(file, tail);
  closeSync(file);
  return path;
}

export const aacscope = (...args) => [process.execPath, COMMAND, ...args];

function once(command) {
  const usage = join(folder, 'usage');
  const start = performance.now();
  const { status, error, stderr } = spawnSync('/usr/bin/time', ['-f', '%M', '-o', usage, ...command], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (error || status > 1) throw new Error(`${command.join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds, megabytes: (Number(readFileSync(usage, 'utf8').trim().split('\n').at(-1)) * 1024) / 1e6 };
}

/** The median time and the highest memory of each command. They take turns, so that a busy moment hits all alike. */
export function measure(commands, runs = 5) {
  const results = commands.map(() => []);
  for (let run = 0; run < runs; run++) for (const [at, command] of commands.entries()) results[at].push(once(command));
  return results.map((samples) => ({
    seconds: samples.map(({ seconds }) => seconds).sort((a, b) => a - b)[runs >> 1],
    megabytes: Math.max(...samples.map(({ megabytes }) => megabytes)),
  }));
}

/** Prints a row of the table: our command, and what it is measured against. */
export function compare(work, ours, peerName, peer, runs = 5) {
  const [a, b] = measure([ours, peer], runs);
  const cells = [
    work,
    `${a.seconds.toFixed(2)} s`,
    `${Math.round(a.megabytes)} MB`,
    peerName,
    `${b.seconds.toFixed(2)} s`,
  ];
  console.log(`| ${cells.join(' | ')} | ${(a.seconds / b.seconds).toFixed(2)} |`);
}
