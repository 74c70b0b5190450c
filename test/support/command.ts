// Runs the built command.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const COMMAND = fileURLToPath(new URL('../../bin/aacscope.js', import.meta.url));

export function run(args, options = {}) {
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
