import { checkDestination, destinationAt, openOutput } from '../io/output/output-file.js';
import type { Write } from '../rewrite/sink.js';
import type { Shell } from './shell.js';

/** Runs `work` with an atomic output: what it writes appears at `path` whole, or not at all. */
export async function writeOutput<Result>(
  { io }: Shell,
  { input, output: path, force = false }: { input: string; output: string; force?: boolean | undefined },
  work: (write: Write) => Promise<Result>,
): Promise<Result> {
  const destination = destinationAt(path, { force, stdio: io });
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
