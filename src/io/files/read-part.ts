import { closeSync, openSync } from 'node:fs';
import { native } from './paths.js';
import { readAt } from './scratch-file.js';

/** Returns up to `length` bytes of a file, or undefined if it cannot be read. */
export function readPart(path: string, position: number, length: number): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(native(path), 'r');
    return readAt(descriptor, position, length);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
