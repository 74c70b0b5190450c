import { StreamReader } from '../stream/read.js';
import type { Source } from '../stream/source.js';
import { Diagnosis, type ReportOptions } from './diagnosis.js';
import type { Report } from './report.js';

export async function checkSource(source: Source, options: ReportOptions): Promise<Report> {
  const reader = new StreamReader(source);
  const diagnosis = new Diagnosis(options);
  await reader.readAll((item) => diagnosis.add(item));
  return diagnosis.finish(reader.info);
}
