// This is the entry point of the command, which runs `main` in the real process.

import { constants } from 'node:os';
import { main } from './main.js';

/** The build replaces this constant with the package's version. */
declare const AACSCOPE_VERSION: string;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

function onInterruption(handle: (status: number) => void): () => void {
  // nohup asks for a hang-up to be ignored, but Node undoes that as it starts. What is left to show the wish is that
  // nohup takes both outputs off the terminal.
  const ignoresHangUp = !process.stdout.isTTY && !process.stderr.isTTY;
  const listener = (signal: (typeof SIGNALS)[number]): void => {
    if (signal !== 'SIGHUP' || !ignoresHangUp) handle(128 + constants.signals[signal]);
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}

process.exitCode = await main(process.argv.slice(2), {
  // Node opens standard input when it is first asked for, which most commands never do.
  get stdin() {
    return process.stdin;
  },
  stdout: process.stdout,
  stderr: process.stderr,
  env: process.env,
  onInterruption,
  exit: (status) => process.exit(status),
  version: AACSCOPE_VERSION,
  workerUrl: new URL('./worker.js', import.meta.url),
});
