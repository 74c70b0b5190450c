// People give ADTS frames to a CRC calculator, and no calculator can match them. This file notices such frames in loose
// bytes, and verifies them by the standard.

import { concat } from '../../bits/bytes.js';
import { listLimit } from '../../diagnose/report.js';
import { PLAIN_ADTS } from '../../framings/adts/context.js';
import { firstFrameAt } from '../../framings/adts/detect.js';
import { parseAdtsFrame } from '../../framings/adts/frame.js';
import { frameLengthAt, HEADER_BYTES, MAX_FRAME_BYTES } from '../../framings/adts/header.js';
import { isCandidate } from '../../framings/adts/proof.js';
import { type FrameContent, hasProblem } from '../../items/item.js';
import { type CrcRecord, crcRecord } from '../../records/frame-record.js';
import { hex } from '../../text/numbers.js';
import { count } from '../../text/words.js';

/** This is the `adts` key of `crc calc --json` and `crc search --json`. */
export interface AdtsNotice {
  frameCount: number;
  /** This counts the frames whose CRC is right by the standard. */
  okCount: number;
  /** This counts the bytes before and after the run of frames, which are not verified. */
  otherByteCount: number;
  /** These are the CRCs of the first frames. */
  frames: FrameCrc[];
  message: string;
}

type FrameCrc = CrcRecord & { length: number };

export const CRC_BYTES = 2;

const NO_BYTE_RANGE =
  'No byte range gives the CRC of an ADTS frame. It stands after the 7-byte header, and covers that header and the ' +
  'first 192 bits of each channel element (and 128 of a second channel), at whatever bit those start.';

const parsed = (bytes: Uint8Array): FrameContent => parseAdtsFrame(bytes, PLAIN_ADTS);
const walks = (frame: FrameContent): boolean => !hasProblem(frame, 'damaged-frame');
const hasHeaderAt = (bytes: Uint8Array, at: number): boolean =>
  at + HEADER_BYTES <= bytes.length && isCandidate(bytes, at);

/** Returns the CRCs of the run of frames in these bytes. A frame whose CRC was moved to its end is put together again. */
export function adtsCrcsIn(bytes: Uint8Array): FrameCrc[] {
  const records: FrameCrc[] = [];
  let at = hasHeaderAt(bytes, 0) ? 0 : firstFrameAt(bytes.subarray(0, 2 * MAX_FRAME_BYTES), 0);
  while (at >= 0 && hasHeaderAt(bytes, at)) {
    const end = at + frameLengthAt(bytes, at);
    if (end > bytes.length) break;
    const given = bytes.subarray(at, end);
    const frame = parsed(given);
    const proven = walks(frame) ? frame : withCrcField(given.subarray(0, -CRC_BYTES), given.subarray(-CRC_BYTES));
    if (!proven && end < bytes.length && !hasHeaderAt(bytes, end)) break;
    records.push({ length: given.length, ...crcRecord(proven ?? frame) });
    at = end;
  }
  return records;
}

/** Returns the frame that a header and payload make with this CRC between them, if that frame walks. */
function withCrcField(bytes: Uint8Array, crc: Uint8Array): FrameContent | undefined {
  const frame = parsed(concat([bytes.subarray(0, HEADER_BYTES), crc, bytes.subarray(HEADER_BYTES)]));
  return frame.crcChecks.length === 1 && walks(frame) ? frame : undefined;
}

export function adtsNotice(records: readonly FrameCrc[], byteCount: number): AdtsNotice | undefined {
  if (records.length === 0) return undefined;
  const frameCount = records.length;
  const okCount = records.filter(({ status }) => status === 'ok').length;
  const otherByteCount = records.reduce((rest, { length }) => rest - length, byteCount);
  const others = otherByteCount ? ` (and ${count(otherByteCount, 'other byte')}, not verified)` : '';
  const message = `These bytes hold ${count(frameCount, 'ADTS frame')}${others}${verdict(records)}`;
  return { frameCount, okCount, otherByteCount, frames: records.slice(0, listLimit(false)), message };
}

/** Returns a notice for bytes that open with a header but are less than its frame. */
export function partialFrameNotice(bytes: Uint8Array): AdtsNotice | undefined {
  const length = hasHeaderAt(bytes, 0) ? frameLengthAt(bytes, 0) : 0;
  if (length <= bytes.length) return undefined;
  const lacksOnlyCrc = length === bytes.length + CRC_BYTES;
  const crc = lacksOnlyCrc ? withCrcField(bytes, new Uint8Array(CRC_BYTES))?.crcChecks[0]?.computed : undefined;
  const finding =
    crc === undefined
      ? `These bytes open with an ADTS header, which says ${count(length, 'byte')}; ${bytes.length} are here.`
      : `These bytes are an ADTS frame without its CRC field. The standard's CRC for it is ${hex(crc, 4)}.`;
  return {
    frameCount: 0,
    okCount: 0,
    otherByteCount: bytes.length,
    frames: [],
    message: `${finding} ${NO_BYTE_RANGE}`,
  };
}

function verdict(records: readonly CrcRecord[]): string {
  const guarded = records.filter(({ checks }) => checks.length > 0);
  const wrong = guarded.filter(({ status }) => status !== 'ok');
  const [first] = guarded;
  if (!first) return ' with no CRC, since protection_absent is 1.';
  if (wrong.length === 0) {
    const right = guarded.length > 1 ? `all ${guarded.length} CRCs are` : `the CRC, ${first.checks[0]?.stored}, is`;
    return `, and ${right} right. ${NO_BYTE_RANGE} "aacscope crc <input> --frame 0" shows those bits.`;
  }
  const check = wrong[0]?.checks.find(({ ordering }) => ordering !== 'normal');
  const values = check?.computed
    ? `${check.stored} is stored, and the standard gives ${check.computed}`
    : 'the payload does not decode';
  const where = records.length > 1 ? ` in ${wrong.length} of them. In the first,` : ':';
  return `, and the CRC does not verify${where} ${values}. ${NO_BYTE_RANGE} To find the cause, give the same input to "aacscope crc".`;
}
