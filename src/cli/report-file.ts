import { extensionOf } from '../diagnose/extensions.js';
import { statOf } from '../io/files/paths.js';
import { readPart } from '../io/files/read-part.js';
import { checkDestination, destinationAt } from '../io/output/output-file.js';
import type { CheckRun } from '../jobs/check-run.js';
import { CSV_REPORT } from '../jobs/report-files/csv.js';
import { HTML_REPORT } from '../jobs/report-files/html.js';
import { JSON_REPORT } from '../jobs/report-files/json.js';
import { JUNIT_REPORT } from '../jobs/report-files/junit.js';
import type { ReportKind } from '../jobs/report-files/kind.js';
import { AacscopeError } from '../text/error.js';
import { list } from '../text/words.js';
import { OUTPUT_OPTION } from './options.js';
import type { Shell } from './shell.js';
import { writeOutput } from './write-output.js';

// `check -o` writes its run to a file, whose extension says in which form.

const REPORT_KINDS: readonly ReportKind[] = [JUNIT_REPORT, CSV_REPORT, JSON_REPORT, HTML_REPORT];

/** A JSON report shows its kind only after the input's name, which can be a long address. */
const START_BYTES = 64 * 1024;

const KIND_WORDS = list(
  REPORT_KINDS.map(({ extension, name }) => `${extension} for ${name}`),
  'or',
);

export const REPORT_OPTION = { ...OUTPUT_OPTION, describe: `Also write a report: ${KIND_WORDS}` };

/** Refuses a name that cannot be written before any input is read, and returns what writes the report. */
export function prepareReportFile(
  shell: Shell,
  path: string,
  inputs: readonly string[],
  force = false,
): (run: CheckRun) => Promise<void> {
  const kind = REPORT_KINDS.find(({ extension }) => extension === extensionOf(path));
  if (!kind) throw new AacscopeError('usage', `-o takes a name that ends in ${KIND_WORDS}, not "${path}".`);
  // CI runs again in the same place, so an earlier report gives way.
  const mayReplace = (): boolean => force || (statOf(path)?.isFile() === true && kind.start.test(startOf(path)));
  const destination = destinationAt(path, { force: mayReplace(), stdio: shell.io });
  for (const input of inputs) checkDestination(destination, input);
  return async (run) => {
    const bytes = new TextEncoder().encode(await kind.textOf(run));
    await writeOutput(shell, { input: inputs[0] ?? '', output: path, force: mayReplace() }, async (write) =>
      write(bytes),
    );
  };
}

/** A file that cannot be read is not known to be a report. */
function startOf(path: string): string {
  return new TextDecoder().decode(readPart(path, 0, START_BYTES));
}
