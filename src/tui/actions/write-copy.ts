import { rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '../../io/files/errors.js';
import { native } from '../../io/files/paths.js';
import { freeName, stemOf } from '../../io/output/names.js';
import { destinationAt } from '../../io/output/output-file.js';
import { OUTPUT_FOLDER } from '../../jobs/folders.js';
import { repairInput } from '../../jobs/jobs.js';
import { repairLossWords } from '../../present/repair-loss.js';
import { totalWords } from '../../present/repair-rows.js';
import { Task } from '../../read/task.js';
import type { OpenStream } from '../model/open-stream.js';
import { fileNameOf } from './file-name.js';

/** Writes a repaired copy where `repair` would, and returns a message for the footer. */
export async function writeCopy({ name, input }: OpenStream, conceal: boolean): Promise<string> {
  const file = fileNameOf(name);
  const path = freeName(join(dirname(file), OUTPUT_FOLDER, basename(file)));
  const destination = destinationAt(path, { force: false, makeFolder: true });
  const abandon = (): void => rmSync(native(destination.temporary), { force: true });
  process.on('exit', abandon);
  try {
    const summary = await repairInput(
      input,
      {
        input: name,
        isListed: false,
        options: { name, conceal },
        destination,
        stem: stemOf(path),
      },
      new Task(),
    );
    if (summary.error) return summary.error.message;
    const changes = summary.status === 'sound' ? 'an unchanged copy' : totalWords(summary);
    const warning = summary.warnings?.[0] ? ` ${summary.warnings[0]}` : '';
    const guess = summary.sampleRateGuess ? ' The sample rate is a guess: see Findings.' : '';
    return `Wrote ${summary.output}, with ${repairLossWords(summary)}: ${changes}${summary.status === 'partial' ? '; damage remains' : ''}.${guess}${warning}`;
  } catch (error) {
    return messageOf(error);
  } finally {
    process.off('exit', abandon);
  }
}
