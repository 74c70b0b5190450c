// This file is the library's entry point. It has no Node imports, so it also runs in a browser. Every export is a
// public contract.

export type { SyntaxNode } from './bits/field-tree.js';
export type { CrcReport } from './diagnose/crc/crc-report.js';
export type { Finding, Levels, Report, Segment } from './diagnose/report.js';
export type { Difference, StreamDiff } from './diff/difference.js';
export type { AdtsHeader } from './framings/adts/header.js';
export type { ReadOptions } from './items/read-options.js';
export { calculateCrc, crcOrderings, searchCrc } from './library/checksums.js';
export type { AdtsNotice } from './library/crc/adts-notice.js';
export type { Calculation, CalculationOptions } from './library/crc/calculation.js';
export type { CrcSearch } from './library/crc/message-search.js';
export type { CrcOrderings } from './library/crc/value-orderings.js';
export { type DecodedAudio, type DecodeOptions, decode } from './library/decode.js';
export { type EncodeOptions, type EncodeResult, encode } from './library/encode.js';
export { type Frame, type FrameOptions, type ParsedFrame, readFrames } from './library/frames.js';
export {
  addAdtsHeader,
  buildConfig,
  findFrame,
  parseConfig,
  parseHeader,
  removeAdtsHeader,
  verifyCrc,
} from './library/headers.js';
export { type CheckOptions, check, type DiffOptions, diff, explainCrc } from './library/reports.js';
export {
  type ConvertOptions,
  type ConvertResult,
  convert,
  type RepairOptions,
  type RepairResult,
  repair,
} from './library/rewrites.js';
export type { AnyInput, Input } from './library/types.js';
export type { ConcealMethod } from './playout/played.js';
export type { Progress } from './read/task.js';
export type { ConfigDescription, ConfigOptions } from './records/configs.js';
export type { RepairSummary } from './rewrite/summary.js';
export type { EncodeSummary } from './sound/encode/encoding.js';
export type { DecodeSummary } from './sound/summary.js';
export { AacscopeError } from './text/error.js';
