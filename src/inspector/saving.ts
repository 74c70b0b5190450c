import { SCHEMA_VERSION } from '../diagnose/report.js';
import { repairLossWords } from '../present/repair-loss.js';
import { totalWords } from '../present/repair-rows.js';
import { frameRecord } from '../records/frame-record.js';
import type { RepairSummary } from '../rewrite/summary.js';
import { messageOf } from '../text/error.js';
import { printableJson } from '../text/escape.js';
import { hexBytes } from '../text/numbers.js';
import type { Host } from './host.js';
import type { LoadedItem } from './model/item-store.js';
import type { OpenStream } from './model/open-stream.js';

// These actions have the host save something, and return a message for the footer.

/** Saves the frame as `dump --hex --syntax` prints it, and with its codewords. */
export function exportFrame(host: Host, input: string, { item, bytes, syntax }: LoadedItem): string {
  if (item.kind !== 'frame') return 'This row is no frame, so there is nothing to export.';
  const record = { schemaVersion: SCHEMA_VERSION, ...frameRecord(item), hex: hexBytes(bytes), syntax };
  try {
    return `Wrote ${host.saveFrame(input, item.index, `${printableJson(record, 2)}\n`)}`;
  } catch (error) {
    return messageOf(error);
  }
}

export function writeCopy(host: Host, { name, input }: OpenStream, conceal: boolean): Promise<string> {
  return host.saveRepair(name, input, conceal).then(repairWords, messageOf);
}

export function repairWords(summary: RepairSummary): string {
  if (summary.error) return summary.error.message;
  const changes = summary.status === 'sound' ? 'an unchanged copy' : totalWords(summary);
  const warning = summary.warnings?.[0] ? ` ${summary.warnings[0]}` : '';
  const guess = summary.sampleRateGuess ? ' The sample rate is a guess: see Findings.' : '';
  return `Wrote ${summary.output}, with ${repairLossWords(summary)}: ${changes}${summary.status === 'partial' ? '; damage remains' : ''}.${guess}${warning}`;
}
