// This file lets a command clean up before the process ends on a signal.
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/**
 * Runs `handle` on a signal in place of exiting, until the returned function is called. `handle` is given the signal's
 * usual exit status.
 */
export function onInterruption(handle: (status: number) => void): () => void {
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
