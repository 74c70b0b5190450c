import { CHECKS } from '../diagnose/checks.js';
import { checkSource, type ReportOptions } from '../diagnose/diagnosis.js';
import type { StreamEvent } from '../diagnose/events.js';
import type { Report } from '../diagnose/report.js';
import type { Source } from '../items/source.js';
import type { Task } from '../read/task.js';
import { parseReportCondition } from '../records/query/report-condition.js';

export interface LevelOptions {
  /** If this is set, the audio is decoded, and the report gains its `levels` and the findings about how it sounds. */
  levels?: boolean | undefined;
}

/** Checks a source. The decoder is loaded only if the levels are asked for, by the option or by an expectation. */
export async function checkAsAsked(
  source: Source,
  task: Task,
  options: ReportOptions & LevelOptions,
  onEvent?: (event: StreamEvent) => void,
): Promise<Report> {
  const isDecoded = options.levels || options.expectations?.some((text) => parseReportCondition(text).asksSound);
  const checks = isDecoded ? [...CHECKS, (await import('./levels/check.js')).checkLevels] : CHECKS;
  return checkSource(source, task, options, onEvent, checks);
}
