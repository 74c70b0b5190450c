import type { Write } from '../../rewrite/sink.js';
import { checkDestination, type Destination, openOutput } from './output-file.js';

/** Runs `work` with an atomic output: what it writes appears at the destination whole, or not at all. */
export async function writeWhole<Result>(
  destination: Destination,
  input: string,
  work: (write: Write) => Promise<Result>,
): Promise<Result> {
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
