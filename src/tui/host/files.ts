// The inspector's copies and exports go to new files.

import { rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { stemOf } from '../../diagnose/extensions.js';
import type { WriteOrder } from '../../inspector/host.js';
import { repairWords } from '../../inspector/saving.js';
import { writeError } from '../../io/files/errors.js';
import { native } from '../../io/files/paths.js';
import { withScratch } from '../../io/files/scratch-file.js';
import { STANDARD_STREAM } from '../../io/input/open.js';
import { isAddress } from '../../io/network/address.js';
import { freeName } from '../../io/output/names.js';
import { destinationAt } from '../../io/output/output-file.js';
import { writeWav } from '../../io/output/wav-files.js';
import { writeWhole } from '../../io/output/write-whole.js';
import type { KeptInput } from '../../items/source.js';
import { OUTPUT_FOLDER } from '../../jobs/folders.js';
import { repairInput } from '../../jobs/jobs.js';
import { decodeRows } from '../../present/decode-rows.js';
import { plain } from '../../present/rows.js';
import { OUTPUT_TYPES, PLAYABLE_FRAMINGS } from '../../read/formats.js';
import { Task } from '../../read/task.js';
import type { Selection } from '../../records/selection.js';
import { convertSource } from '../../rewrite/convert.js';
import type { RepairOptions } from '../../rewrite/repair-options.js';
import type { RepairSummary } from '../../rewrite/summary.js';

import { wavPieces } from '../../sound/wav-parts.js';
import { clock } from '../../text/numbers.js';
import { count, list } from '../../text/words.js';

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

export function saveRepair(name: string, input: KeptInput, conceal: boolean): Promise<RepairSummary> {
  return repairBeside(name, input, { conceal });
}

/** A range and a sound are no repairs, so they go into the current folder, as an exported frame does. */
export async function saveAs(name: string, input: KeptInput, { frames, to, ...options }: WriteOrder): Promise<string> {
  const stem = parse(fileNameOf(name)).name + (frames ? `.frames-${frames.from}-${frames.to}` : '');
  if (to === 'wav') return saveSound(name, input, freeName(`${stem}.wav`), { frames: frames && [frames] });
  if (!frames) return repairWords(await repairBeside(name, input, { ...options, to }));
  const type = OUTPUT_TYPES.find(({ id }) => id === to) ?? PLAYABLE_FRAMINGS[0];
  const path = freeName(stem + type.extension);
  const { frameCount, duration, framesLeftOut, warnings } = await writeWhole(
    destinationAt(path, { force: false }),
    name,
    (write) =>
      withScratch((openScratch) =>
        convertSource(input, new Task(), { to: type.id, frames: [frames] }, write, openScratch),
      ),
  );
  const loss = framesLeftOut ? [`${count(framesLeftOut, 'damaged frame was', 'damaged frames were')} left out.`] : [];
  return [`Wrote ${path}: ${count(frameCount, 'frame')}, ${clock(duration)}.`, ...loss, ...warnings].join(' ');
}

async function saveSound(name: string, input: KeptInput, path: string, selection: Selection): Promise<string> {
  const [{ Decoding }, task] = [await import('../../sound/decoding.js'), new Task()];
  const decoding = new Decoding(input, task, { ...selection, isRereadable: true });
  const destination = destinationAt(path, { force: false });
  const files = await writeWav(wavPieces(decoding, task, 's16'), { input: name, destination, sampleFormat: 's16' });
  const summary = decoding.summary();
  const losses = decodeRows([], summary).map(plain);
  return [
    `Wrote ${list(
      files.map((file) => file.path),
      'and',
    )}: ${clock(decoding.duration)}.`,
    ...losses,
    ...summary.warnings,
  ].join(' ');
}

/** Writes where `repair` would. */
function repairBeside(name: string, input: KeptInput, options: RepairOptions): Promise<RepairSummary> {
  const file = fileNameOf(name);
  const path = freeName(join(dirname(file), OUTPUT_FOLDER, basename(file)));
  const destination = destinationAt(path, { force: false, makeFolder: true });
  const job = { input: name, isListed: false, options: { ...options, name }, destination, stem: stemOf(path) };
  const abandon = (): void => rmSync(native(destination.temporary), { force: true });
  process.on('exit', abandon);
  return repairInput(input, job, new Task()).finally(() => process.off('exit', abandon));
}
