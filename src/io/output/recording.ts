// A live broadcast cannot be fetched again, so its raw capture is saved in a file of its own until the repair succeeds.

import { openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AacscopeError, messageOf } from '../../text/error.js';
import { writeError } from '../files/errors.js';
import { native } from '../files/paths.js';
import { ScratchFile } from '../files/scratch-file.js';
import { freeName } from './names.js';
import { type Destination, isDevice } from './output-file.js';

/** Removes the raw capture only if `work` succeeds, or nothing came. Otherwise the error says where it is. */
export async function withRawCapture<Result extends { error?: { code: string; message: string } }>(
  { path, dryRun }: Destination,
  work: (capture: ScratchFile) => Promise<Result>,
): Promise<Result> {
  const isBesideOutput = !dryRun && !isDevice(path);
  const capturePath = freeName(isBesideOutput ? `${path}.capture` : join(tmpdir(), `aacscope-${process.pid}.capture`));
  const explain = (error: unknown): AacscopeError => writeError(error, capturePath);
  let capture: ScratchFile;
  try {
    capture = new ScratchFile(openSync(native(capturePath), 'wx+'), explain);
  } catch (error) {
    throw writeError(error, isBesideOutput ? path : capturePath);
  }
  let isKept = false;
  const kept = (message: string): string => {
    isKept = capture.size > 0 && !dryRun;
    return isKept ? `${message} The raw capture is kept in ${capturePath}` : message;
  };
  try {
    const result = await work(capture);
    return result.error ? { ...result, error: { ...result.error, message: kept(result.error.message) } } : result;
  } catch (error) {
    throw new AacscopeError(error instanceof AacscopeError ? error.code : 'internal', kept(messageOf(error)));
  } finally {
    if (!isKept) rmSync(native(capturePath), { force: true });
  }
}
