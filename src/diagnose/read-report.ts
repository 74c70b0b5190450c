import type { Item } from '../items/item.js';
import type { StreamReader } from '../read/stream-reader.js';
import type { Diagnosis } from './diagnosis.js';
import type { Report } from './report.js';

/** Reads a whole stream into a diagnosis, and returns its report. `onItem` sees each item too. */
export async function readReport(
  reader: StreamReader,
  diagnosis: Diagnosis,
  onItem?: (item: Item) => void,
): Promise<Report> {
  const { monitor } = reader;
  const { crc } = diagnosis;
  // The search for flipped bits can take seconds for one batch of frames, so under a monitor it pauses after each.
  crc.leavesSearchToCaller = monitor !== undefined;
  const search = async (): Promise<void> => {
    while (crc.searchNext()) await monitor?.pause();
  };
  await reader.readWithPauses((item) => {
    diagnosis.add(item);
    onItem?.(item);
  }, search);
  crc.finish();
  await search();
  return diagnosis.finish(reader.info);
}
