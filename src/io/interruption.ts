// What must happen before the process ends on a signal.
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** Runs `handle` in place of dying, until the returned function is called. It is given the usual exit status. */
export function onInterruption(handle: (status: number) => void): () => void {
  const listener = (signal: (typeof SIGNALS)[number]): void => handle(128 + constants.signals[signal]);
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}
