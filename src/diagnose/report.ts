// The report, as `check --json` prints it. Its keys are a public contract.

import type { AudioDescription } from '../aac/audio-properties.js';
import type { Track } from '../containers/tracks.js';
import type { GapCode, GroupCode, ProblemCode, TagCode } from '../items/item.js';
import type { EventCode } from '../items/transport-event.js';
import type { Format, WrapperName } from '../read/formats.js';
import type { CauseName } from './crc/causes.js';

export const SCHEMA_VERSION = 1;

/** Lists in a report keep this many entries unless all are asked for. */
export const LIST_LIMIT = 100;

export type Severity = 'error' | 'warning' | 'note';

export type FindingCode =
  | GapCode
  | ProblemCode
  | TagCode
  | EventCode
  | GroupCode
  | 'wrong-sample-rate'
  | 'late-config'
  | 'not-walked'
  | 'config-change'
  | 'multi-block'
  | 'missing-pce'
  | 'unused-profile'
  | 'wrong-extension';

export interface Location {
  /** The frame concerned; for a gap or a tag, the next one. */
  frame: number;
  offset: number;
  length: number;
  time: number;
  /** Counted from the frame's first bit. */
  bit?: number;
  detail?: string;
  /** Why the frame's CRC is not in order. */
  cause?: CauseName;
  title?: string;
  /** The time of an HLS segment's first sample, in seconds. */
  timestamp?: number;
}

export interface Finding {
  code: FindingCode;
  severity: Severity;
  count: number;
  /** What happened, and what a player will make of it. */
  message: string;
  advice: string;
  /** For `wrong-sample-rate`: the rates at which the payload parses. */
  sampleRates?: number[];
  locations: Location[];
}

/** A run of frames of one configuration. */
export interface Segment extends AudioDescription {
  firstFrame: number;
  frameCount: number;
  time: number;
  walked: boolean;
}

/** Frames by their CRC status. */
export interface CrcCounts {
  ok: number;
  mismatch: number;
  unverifiable: number;
  absent: number;
  unchecked: number;
  /** The share of the verified frames' bits that their CRCs cover or occupy. */
  coveredShare: number;
}

/** Of a DAB+ capture. */
export interface Reception {
  /** Of the first super frame, in bit/s, parity included. */
  subchannelBitrate: number;
  superFrames: number;
  correctedBytes: number;
  uncorrectableSuperFrames: number;
  lostUnits: number;
}

export interface Report {
  schemaVersion: typeof SCHEMA_VERSION;
  input: string;
  format: Format;
  wrappers: WrapperName[];
  /** Of a container. */
  tracks?: Track[];
  /** Of a live stream. */
  station?: string;
  status: 'ok' | 'damaged';
  bytes: number;
  frameCount: number;
  blockCount: number;
  duration: number;
  bitrate: number;
  segmentCount: number;
  segments: Segment[];
  crc: CrcCounts;
  /** SBR payloads with a CRC. */
  sbrCrc: { ok: number; mismatch: number };
  reception?: Reception;
  /** The version string that the encoder left in the stream. */
  encoder?: string;
  findings: Finding[];
}
