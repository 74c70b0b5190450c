import { stopsPlayers } from '../diagnose/findings/kinds.js';
import type { Report } from '../diagnose/report.js';
import { containerOf, M4A } from '../read/formats.js';
import type { RepairOptions } from './repair-options.js';

// Someone who names no format wants the repair that keeps the most of the file. This file ranks the formats for that.

export type Form = Pick<RepairOptions, 'to' | 'keepContainer'>;

/** Returns the forms to try in turn, until one is not refused. The last is the repair's own default. */
export function formsKeepingMost(report: Report, { stripTags }: RepairOptions): Form[] {
  const container = containerOf(report);
  // A file that is whole stays as it is, and only a container of bare units has tags and timing that M4A would keep.
  if (report.status === 'ok' || container?.id !== report.format) return [{}];
  const hasIndex = report.findings.every(({ code }) => code !== 'no-index');
  const inPlace = container.indexPatches && hasIndex && !stripTags ? [{ keepContainer: true }] : [];
  return [...inPlace, { to: M4A.id }, {}];
}

/** Says whether a repair has anything to offer: a cure for damage, stand-ins for what is missing, or the true rate. */
export function invitesRepair({ verdict, findings }: Report): boolean {
  return verdict === 'damaged' || verdict === 'incomplete' || findings.some(stopsPlayers);
}
