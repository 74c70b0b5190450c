import { explainFrame, explainSource } from '../../diagnose/crc/crc-report.js';
import { workedFrame } from '../../diagnose/crc/worked-frame.js';
import { inputWords, PASTED_NAME } from '../../diagnose/input-words.js';
import { sourceOf } from '../../items/source.js';
import { calculateCrc, crcOrderings, searchCrc } from '../../library/checksums.js';
import { calculationRows, searchRows, valueRows } from '../../library/crc/rows.js';
import { parseConfig } from '../../library/headers.js';
import { configRows } from '../../present/config-rows.js';
import { crcRows, failureWords, workedRows } from '../../present/crc-rows.js';
import type { Row } from '../../present/rows.js';
import type { Task } from '../../read/task.js';
import { configInSdp } from '../../records/sdp-config.js';
import { AacscopeError, unlessRefused } from '../../text/error.js';
import { parseHexOrBase64 } from '../../text/hex-input.js';
import { pastedBytes, readPasted } from '../../text/pasted/read-pasted.js';
import { type Caller, taskFor } from './protocol.js';

// These jobs answer pasted text with what `crc` and `config` print for it.

export interface Section {
  heading: string;
  rows: Row[];
}

const WIDTH = 96;

/** Each way to read the text that has something to say gives a section. */
export async function workCrc(text: string, caller: Caller<number>): Promise<Section[]> {
  const { bytes, messages } = pastedBytes(text);
  const frames = await frameSections(bytes, taskFor(caller)).catch((error) => {
    if (error instanceof AacscopeError) return [];
    throw error;
  });
  const search = messages.length > 1 && frames.length === 0 ? unlessRefused(() => searchCrc(messages)) : undefined;
  const value = unlessRefused(() => crcOrderings(bytes));
  return [
    ...frames,
    ...(search ? [{ heading: 'The model of these messages', rows: searchRows(search, WIDTH) }] : []),
    ...(value ? [{ heading: 'Every ordering of this value', rows: valueRows(value) }] : []),
    { heading: 'The CRC of these bytes by every model', rows: calculationRows(calculateCrc(bytes), undefined, WIDTH) },
  ];
}

async function frameSections(bytes: Uint8Array, task: Task): Promise<Section[]> {
  const { result, report } = await explainSource(sourceOf(bytes), task, { name: PASTED_NAME });
  const explained = await explainFrame(sourceOf(bytes), task, result.mismatches[0]?.frame ?? 0);
  return [
    { heading: 'The cause', rows: crcRows(result, report, inputWords(PASTED_NAME), WIDTH, false) },
    {
      heading: 'One frame, step by step',
      rows: workedRows(workedFrame(explained.frame), failureWords(explained), WIDTH),
    },
  ];
}

export function explainConfig(text: string): Section[] {
  const bytes = configInSdp(text)?.bytes ?? readPasted(text)?.bytes ?? parseHexOrBase64(text);
  return [{ heading: 'What it says', rows: configRows(parseConfig(bytes), undefined) }];
}
