import { temporaryBeside } from '../io/output/atomic-file.js';
import { checkDestination, openOutput } from '../io/output/output-file.js';
import type { Write } from '../rewrite/sink.js';

/** Runs `work` with an atomic output: what it writes appears at `path` whole, or not at all. */
export async function writeOutput<Result>(
  input: string,
  path: string,
  force: boolean,
  work: (write: Write) => Promise<Result>,
): Promise<Result> {
  const destination = { path, force, temporary: temporaryBeside(path) };
  checkDestination(destination, input);
  const output = openOutput(destination);
  process.on('exit', output.close);
  try {
    const result = await work(output.write);
    await output.commit();
    return result;
  } finally {
    process.off('exit', output.close);
    output.close();
  }
}
