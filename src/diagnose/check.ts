import type { Source } from '../items/source.js';
import { StreamReader } from '../read/stream-reader.js';
import { Diagnosis, type ReportOptions } from './diagnosis.js';
import { EventWatcher, type StreamEvent } from './events.js';
import { readReport } from './read-report.js';
import type { Report } from './report.js';

export async function checkSource(
  source: Source,
  options: ReportOptions,
  onEvent?: (event: StreamEvent) => void,
): Promise<Report> {
  const reader = new StreamReader(source, { isWatched: onEvent !== undefined });
  const diagnosis = new Diagnosis(options);
  const watcher = onEvent && new EventWatcher(reader.info, onEvent);
  return readReport(reader, diagnosis, (item) => watcher?.add(item));
}
