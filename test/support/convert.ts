import { sourceOf } from '../../src/items/source.js';
import { Task } from '../../src/read/task.js';
import { convertSource } from '../../src/rewrite/convert.js';
import { memorySink } from '../../src/rewrite/sink.js';

export async function convert(bytes, options, reading) {
  const sink = memorySink();
  await convertSource(sourceOf(bytes, reading), new Task(), options, sink.write);
  return Buffer.from(sink.bytes());
}
