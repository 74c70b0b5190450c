// This file is the library's entry point. It has no Node imports, so it also runs in a browser. Every export is a
// public contract.

import { BitReader } from './bits/bit-reader.js';
import { checkSource } from './diagnose/check.js';
import { type CrcReport, explainSource } from './diagnose/crc/crc-report.js';
import type { ReportOptions } from './diagnose/diagnosis.js';
import { compare, type DiffOptions } from './diagnose/diff/compare.js';
import type { Difference, StreamDiff } from './diagnose/diff/difference.js';
import { fingerprintOf } from './diagnose/diff/fingerprint.js';
import {
  type CrcRecord,
  crcRecord,
  type DecodedHeader,
  decodedHeader,
  type FrameRecord,
  frameRecord,
} from './diagnose/frame-record.js';
import type { Report } from './diagnose/report.js';
import { PLAIN_ADTS } from './framings/adts/context.js';
import { firstFrameAt } from './framings/adts/detect.js';
import { parseAdtsFrame } from './framings/adts/frame.js';
import {
  type AdtsHeader,
  adtsHeader,
  frameLengthAt,
  HEADER_BYTES,
  headerLength,
  isSync,
  signatureAt,
  signatureConfig,
} from './framings/adts/header.js';
import { buildAdts, headerFor } from './framings/adts/write.js';
import type { ReadOptions } from './items/read-options.js';
import { type Input, sourceOf } from './items/source.js';
import { StreamReader } from './read/stream-reader.js';
import {
  type ConfigDescription,
  type ConfigOptions,
  configBytes,
  describeConfig,
  readConfig,
} from './rewrite/configs.js';
import { repairSource } from './rewrite/repair.js';
import type { ConcealMethod, RepairOptions } from './rewrite/repair-options.js';
import { memorySink } from './rewrite/sink.js';
import type { RepairSummary } from './rewrite/summary.js';
import { AacscopeError } from './text/error.js';

export type { AdtsNotice } from './diagnose/crc/adts-notice.js';
export { type Calculation, type CalculationOptions, calculateCrc } from './diagnose/crc/calculation.js';
export { type CrcSearch, searchCrc } from './diagnose/crc/message-search.js';
export { type CrcOrderings, crcOrderings } from './diagnose/crc/value-orderings.js';
export type { Finding, Report, Segment } from './diagnose/report.js';
export type {
  AdtsHeader,
  ConcealMethod,
  ConfigDescription,
  ConfigOptions,
  CrcReport,
  Difference,
  DiffOptions,
  Input,
  ReadOptions,
  RepairOptions,
  RepairSummary,
  StreamDiff,
};
export { AacscopeError };

/** A frame holds what `aacscope dump` prints, and the frame's bytes. */
export interface Frame extends FrameRecord {
  bytes: Uint8Array;
}

/** Yields the frames of a stream, in constant memory. Tags and junk are passed over; `check` reports them. */
export async function* readFrames(input: Input, options: ReadOptions = {}): AsyncGenerator<Frame, void> {
  const ready: Frame[] = [];
  const steps = new StreamReader(sourceOf(input, options)).steps((item) => {
    if (item.kind === 'frame') ready.push({ ...frameRecord(item), bytes: item.bytes });
  });
  for await (const _ of steps) yield* ready.splice(0);
}

/**
 * Returns the report that `aacscope check --json` prints. Damage is listed in its findings, and does not reject the
 * promise as input that is not AAC does.
 */
export function check(input: Input, options: ReadOptions & ReportOptions = {}): Promise<Report> {
  return checkSource(sourceOf(input, options), options);
}

/** Verifies every CRC of a stream and names the cause of each mismatch, as `aacscope crc --json` does. */
export async function explainCrc(input: Input, options: ReadOptions & ReportOptions = {}): Promise<CrcReport> {
  return (await explainSource(sourceOf(input, options), options)).result;
}

/** Compares two streams by their blocks, and returns what `aacscope diff --json` prints. */
export async function diff(
  a: Uint8Array | ArrayBuffer,
  b: Uint8Array | ArrayBuffer,
  options: ReadOptions & DiffOptions = {},
): Promise<StreamDiff> {
  if (![a, b].every((input) => ArrayBuffer.isView(input) || input instanceof ArrayBuffer))
    throw new AacscopeError('usage', 'A comparison reads its inputs twice, so give it the bytes and not a stream.');
  return compare(await fingerprintOf(sourceOf(a, options)), await fingerprintOf(sourceOf(b, options)), options);
}

/** Makes a playable copy of a stream in memory. `bytes` is undefined if the repair is refused; the summary says why. */
export async function repair(
  input: Uint8Array | ArrayBuffer,
  options: RepairOptions & Pick<ReadOptions, 'config'> = {},
): Promise<{ bytes: Uint8Array | undefined; summary: RepairSummary }> {
  if (!(ArrayBuffer.isView(input) || input instanceof ArrayBuffer))
    throw new AacscopeError('usage', 'A repair reads its input twice, so give it the bytes and not a stream.');
  const sink = memorySink();
  const { config, sampleRate } = options;
  const summary = await repairSource(sourceOf(input, { config, sampleRate }), options, () => sink);
  return { bytes: summary.status === 'refused' ? undefined : sink.bytes(), summary };
}

/**
 * Returns the ADTS header at `offset`, or undefined if there is none. Other data can look like a header, so use
 * `findFrame` to find a real frame.
 */
export function parseHeader(bytes: Uint8Array, offset = 0): { header: AdtsHeader; decoded: DecodedHeader } | undefined {
  if (!isSync(bytes, offset) || offset + HEADER_BYTES > bytes.length) return undefined;
  const header = adtsHeader(new BitReader(bytes.subarray(offset)));
  return { header, decoded: decodedHeader(signatureConfig(signatureAt(bytes, offset)), header.id) };
}

/** Returns the offset of the first whole ADTS frame at or after `from` whose payload confirms its header, or -1. */
export function findFrame(bytes: Uint8Array, from = 0): number {
  return firstFrameAt(bytes, Math.max(0, from));
}

/** Verifies the CRCs of the ADTS frame at `offset`. */
export function verifyCrc(bytes: Uint8Array, offset = 0): CrcRecord {
  if (!parseHeader(bytes, offset)) throw new AacscopeError('not-aac', `There is no ADTS header at offset ${offset}.`);
  return crcRecord(parseAdtsFrame(bytes.subarray(offset, offset + frameLengthAt(bytes, offset)), PLAIN_ADTS));
}

/** Describes an AudioSpecificConfig or an ADTS header, as `aacscope config --json` does. */
export function parseConfig(bytes: Uint8Array): ConfigDescription {
  return describeConfig(bytes);
}

/** Returns the bytes of an AudioSpecificConfig for this profile, sample rate and channel count. */
export function buildConfig(options: ConfigOptions): Uint8Array {
  return configBytes(options);
}

/** Wraps one raw packet in an ADTS frame. `config` is the packet's AudioSpecificConfig. */
export function addAdtsHeader(packet: Uint8Array, config: Uint8Array): Uint8Array {
  return buildAdts(headerFor(readConfig(config).config), [packet], false);
}

/** Returns the raw packet in an ADTS frame of one block, with or without a CRC. */
export function removeAdtsHeader(frame: Uint8Array): Uint8Array {
  const header = parseHeader(frame)?.header;
  if (!header || header.frameLength !== frame.length || header.numberOfRawDataBlocksInFrame > 0) {
    throw new AacscopeError('not-aac', 'These bytes are not one whole ADTS frame of one block.');
  }
  return frame.subarray(headerLength(signatureAt(frame, 0)));
}
