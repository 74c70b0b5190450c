// The program reaches the world outside through these, so that a test can run it without a process of its own.
import { fstatSync, type Stats } from 'node:fs';
import type { Readable, Writable } from 'node:stream';

/** A stream has a descriptor only if the system provides it. */
export type InputStream = Readable & { isTTY?: boolean; fd?: number };
export type OutputStream = Writable & { isTTY?: boolean; fd?: number; columns?: number };

export interface Stdio {
  readonly stdin: InputStream;
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
}

export interface Io extends Stdio {
  env: NodeJS.ProcessEnv;
  /**
   * Runs `handle` on a signal in place of exiting, until the returned function is called. `handle` is given the signal's
   * usual exit status.
   */
  onInterruption(handle: (status: number) => void): () => void;
  exit(status: number): void;
  version: string;
  /** A worker thread runs this script. */
  workerUrl: URL;
}

export function statOfStream({ fd }: InputStream | OutputStream): Stats | undefined {
  try {
    return fd === undefined ? undefined : fstatSync(fd);
  } catch {
    // Windows can refuse to describe a pipe or a console.
    return undefined;
  }
}
