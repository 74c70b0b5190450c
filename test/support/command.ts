// Runs the command: in this process, or as it is built where a test needs real signals, pipes or files.

import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { main } from '../../src/cli/main.js';

export const COMMAND = fileURLToPath(new URL('../../bin/aacscope.js', import.meta.url));

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
export const WORKER_URL = new URL('../../dist/cli/worker.js', import.meta.url);

let running = Promise.resolve();

/** The current folder belongs to the whole process, so runs take turns. */
export function run(args, options = {}) {
  running = running.catch(() => {}).then(() => runNow(args, options));
  return running;
}

async function runNow(args, { cwd, input = [] }) {
  const printed = [[], []];
  const [stdout, stderr] = printed.map(
    (chunks) => new Writable({ write: (chunk, _, done) => done(void chunks.push(Buffer.from(chunk))) }),
  );
  const [home, stdin] = [process.cwd(), Readable.from([Buffer.from(input)])];
  const io = { stdin, stdout, stderr, env: {}, onInterruption: () => () => {}, version, workerUrl: WORKER_URL };
  if (cwd) process.chdir(cwd);
  const status = await main(args.map(String), io).finally(() => process.chdir(home));
  return outcome(status, ...printed.map((chunks) => Buffer.concat(chunks)));
}

export function runBuilt(args, options = {}) {
  const result = spawnSync(process.execPath, [COMMAND, ...args], { maxBuffer: 1 << 28, ...options });
  return outcome(result.status, result.stdout, result.stderr);
}

/** For a command that must run beside the test. `done` gives what `run` does. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [COMMAND, ...args], options);
  const [stdout, stderr] = [[], []];
  child.stdout.on('data', (chunk) => stdout.push(chunk));
  child.stderr.on('data', (chunk) => stderr.push(chunk));
  child.stdin.on('error', () => {});
  onTestFinished(() => void child.kill('SIGKILL'));
  const done = new Promise((resolve) => {
    child.on('close', (status) => resolve(outcome(status, Buffer.concat(stdout), Buffer.concat(stderr))));
  });
  return { child, done, printed: () => Buffer.concat(stdout).toString() };
}

function outcome(status, bytes, stderr) {
  const stdout = bytes.toString();
  return {
    status,
    bytes,
    stdout,
    stderr: stderr.toString(),
    json: () => JSON.parse(stdout),
    lines: () => stdout.trimEnd().split('\n'),
  };
}

/** A folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'aacscope-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return folder;
}
