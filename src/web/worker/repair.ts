import { extensionOf, misleads, stemOf } from '../../diagnose/extensions.js';
import type { Report } from '../../diagnose/report.js';
import { openInput } from '../../library/input.js';
import { REPAIR_PASSES } from '../../library/rewrites.js';
import { spool } from '../../library/spool.js';
import type { Task } from '../../read/task.js';
import { type Form, formsKeepingMost } from '../../rewrite/keeping-most.js';
import { repairSource } from '../../rewrite/repair.js';
import type { RepairOptions } from '../../rewrite/repair-options.js';
import type { OpenOutput } from '../../rewrite/repair-output.js';
import type { RepairSummary } from '../../rewrite/summary.js';
import { AacscopeError } from '../../text/error.js';
import { printable } from '../../text/escape.js';
import { type Caller, taskFor } from './protocol.js';

// This job repairs a file into a Blob. The page can so say what is lost, and play the copy, before anything is saved.

export interface RepairOrder {
  file: Blob;
  report: Report;
  track?: number | undefined;
  /** Unless these name a format, the copy gets the one that keeps the most. */
  options: RepairOptions;
}

export interface Repaired {
  summary: RepairSummary;
  /** A repair that is refused has no copy. Its path is the input's, with the extension of what it now is. */
  copy?: { blob: Blob; path: string };
}

export async function repairCopy(
  { file, report, track, options }: RepairOrder,
  caller: Caller<number>,
): Promise<Repaired> {
  const attempt = (form: Form): Promise<Repaired> =>
    repairAs(file, track, { ...options, ...form, name: report.input }, taskFor(caller));
  const forms = options.to ? [{}] : formsKeepingMost(report, options);
  for (const form of forms.slice(0, -1)) {
    const repaired = await attempt(form).catch((error) => {
      if (!(error instanceof AacscopeError)) throw error;
    });
    if (repaired?.copy) return repaired;
  }
  return attempt(forms.at(-1) ?? {});
}

async function repairAs(
  file: Blob,
  track: number | undefined,
  options: RepairOptions & { name: string },
  task: Task,
): Promise<Repaired> {
  const sink = spool();
  let path = options.name;
  const open: OpenOutput = (type, isOther) => {
    const extension = extensionOf(path);
    if (isOther || !extension || misleads(extension, type)) path = stemOf(path) + type.extension;
    return sink;
  };
  const source = openInput(file, { track, sampleRate: options.sampleRate }, task);
  task.expect(file.size * REPAIR_PASSES);
  const summary = await repairSource(source, task, options, open, { openScratch: spool });
  return summary.error ? { summary } : { summary, copy: { blob: sink.blob(), path } };
}

export function fileNameIn(path: string): string {
  return printable(path.slice(path.lastIndexOf('/') + 1));
}

/** A download lands beside the original as often as not, so its name must differ. */
export function downloadName(path: string): string {
  const name = fileNameIn(path);
  return `${stemOf(name)}-repaired${extensionOf(name)}`;
}
