// The inspector's copies and exports go to new files.

import { rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { writeError } from '../../io/files/errors.js';
import { native } from '../../io/files/paths.js';
import { STANDARD_STREAM } from '../../io/input/open.js';
import { isAddress } from '../../io/network/address.js';
import { freeName, stemOf } from '../../io/output/names.js';
import { destinationAt } from '../../io/output/output-file.js';
import type { KeptInput } from '../../items/source.js';
import { OUTPUT_FOLDER } from '../../jobs/folders.js';
import { repairInput } from '../../jobs/jobs.js';
import { Task } from '../../read/task.js';
import type { RepairSummary } from '../../rewrite/summary.js';

/** Returns the file name that copies and exports of an input are named after. */
export function fileNameOf(input: string): string {
  return input === STANDARD_STREAM || isAddress(input) ? 'stream.aac' : input;
}

/** Writes into the current folder. */
export function saveFrame(input: string, index: number, json: string): string {
  const path = freeName(`${parse(fileNameOf(input)).name}.frame-${index}.json`);
  try {
    writeFileSync(native(path), json, { flag: 'wx' });
    return path;
  } catch (error) {
    throw writeError(error, path);
  }
}

/** Writes where `repair` would. */
export async function saveRepair(name: string, input: KeptInput, conceal: boolean): Promise<RepairSummary> {
  const file = fileNameOf(name);
  const path = freeName(join(dirname(file), OUTPUT_FOLDER, basename(file)));
  const destination = destinationAt(path, { force: false, makeFolder: true });
  const job = { input: name, isListed: false, options: { name, conceal }, destination, stem: stemOf(path) };
  const abandon = (): void => rmSync(native(destination.temporary), { force: true });
  process.on('exit', abandon);
  return repairInput(input, job, new Task()).finally(() => process.off('exit', abandon));
}
