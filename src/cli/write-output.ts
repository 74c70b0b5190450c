import { destinationAt } from '../io/output/output-file.js';
import { writeWhole } from '../io/output/write-whole.js';
import type { Write } from '../rewrite/sink.js';
import type { Shell } from './shell.js';

/** Runs `work` with an atomic output: what it writes appears at `path` whole, or not at all. */
export function writeOutput<Result>(
  { io }: Shell,
  { input, output: path, force = false }: { input: string; output: string; force?: boolean | undefined },
  work: (write: Write) => Promise<Result>,
): Promise<Result> {
  return writeWhole(destinationAt(path, { force, stdio: io }), input, work);
}
