// This file lets a command clean up before the process ends on a signal.
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/**
 * Runs `handle` on a signal in place of exiting, until the returned function is called. `handle` is given the signal's
 * usual exit status.
 */
export function onInterruption(handle: (status: number) => void): () => void {
  const listener = (signal: (typeof SIGNALS)[number]): void => handle(128 + constants.signals[signal]);
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}
