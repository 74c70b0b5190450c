// These types describe the report that `check --json` prints. Its keys are a public contract.

import type { AudioDescription } from '../aac/audio-properties.js';
import type { Signalled } from '../aac/config/signalling.js';
import type { Track } from '../containers/tracks.js';
import type { StatedClaim } from '../items/claim.js';
import type { FindingCode } from '../items/finding-code.js';
import type { FindingFacts } from '../items/finding-facts.js';
import type { Missing } from '../items/loss.js';
import type { SegmentPlace } from '../items/playlist.js';
import type { Format, WrapperName } from '../read/formats.js';
import type { CauseName } from './crc/causes.js';

export const SCHEMA_VERSION = 1;

/** Returns how many entries a list in a report keeps. */
export function listLimit(all: boolean | undefined): number {
  return all ? Number.POSITIVE_INFINITY : 100;
}

/** A stream that lacks audio is `incomplete` even if all that it has is whole. One that was not read is `not-checked`. */
export type Verdict = 'intact' | 'damaged' | 'incomplete' | 'not-checked';

export type Severity = 'error' | 'warning' | 'note';

export interface Location {
  /** This is the index of the frame concerned. For a gap or a tag, it is that of the next frame. */
  frame: number;
  offset: number;
  length: number;
  time: number;
  /** In an HLS playlist, the place lies in this segment, at this offset of the segment's file. */
  mediaSegment?: SegmentPlace;
  /** In a capture, the place lies in this packet, as Wireshark counts them. */
  packet?: number;
  /** The bit is counted from the frame's first bit. */
  bit?: number;
  detail?: string;
  /** The cause says why the frame's CRC does not verify. */
  cause?: CauseName;
  title?: string;
  /** This is the time of an HLS segment's first sample, in seconds. */
  timestamp?: number;
}

export interface Finding extends FindingFacts {
  code: FindingCode;
  severity: Severity;
  count: number;
  /** The message says what happened, and what a player will make of it. */
  message: string;
  advice: string;
  /** A `wrong-sample-rate` finding lists here the rates at which the payload parses. */
  sampleRates?: number[];

  locations: Location[];
}

/** A segment is a run of frames with one configuration. */
export interface Segment extends AudioDescription, Signalled {
  firstFrame: number;
  frameCount: number;
  time: number;
  walked: boolean;
}

/** These say which part of the audio plays, and when. All but the priming and the padding are in seconds. */
export interface PlayTiming {
  /** A player skips so many samples at the start and at the end, at the output rate. Each is absent unless stated. */
  priming?: number;
  padding?: number;
  playedDuration: number;
  /** The first sample that plays comes this long after the earliest picture. */
  videoOffset?: number;
  declaredDuration?: number;
}

/** This is something that a container or a manifest states, beside what the audio shows. */
export interface TestedClaim extends Pick<StatedClaim, 'name' | 'source' | 'declared'> {
  actual: number | string;
  holds: boolean;
}

/** These are the numbers of frames with each CRC status. */
export interface CrcCounts {
  ok: number;
  mismatch: number;
  unverifiable: number;
  absent: number;
  unchecked: number;
  /** This is the share of the verified frames' bits that their CRCs cover or occupy. */
  coveredShare: number;
}

/** These counts say how well a DAB+ capture was received. */
export interface Reception {
  /** This is the bitrate of the first super frame, in bit/s, parity included. */
  subchannelBitrate: number;
  superFrames: number;
  correctedBytes: number;
  uncorrectableSuperFrames: number;
  lostUnits: number;
}

/** These count the access units of xHE-AAC at which a decoder can start. */
export interface RandomAccessPoints {
  independentFrames: number;
  /** This many of those also have a pre-roll, so that playback is right from their first sample. */
  preRollFrames: number;
}

/** This is the sum of the frames that belong in the stream and are absent or cut. It is estimated if any part is. */
export interface MissingAudio extends Omit<Missing, 'basis'> {
  /** Frames are missing in this many places. */
  count: number;
  locations: (Pick<Location, 'frame' | 'offset' | 'time' | 'mediaSegment' | 'packet'> & Missing)[];
}

/** This is the sum of the frames that are there, but too damaged for a repair to keep. */
export interface UnusableAudio {
  frames: number;
  seconds: number;
  /** This is the time of the first. */
  time: number;
}

/** These are measured on the decoded audio. What silence or shortness leaves undefined is null. */
export interface Levels {
  /** These three are in LUFS, LU and dBTP, by ITU-R BS.1770 and EBU R 128. */
  integratedLoudness: number | null;
  loudnessRange: number | null;
  truePeak: number | null;
  /** The stream's dynamic range data states this level for itself, in dBFS. */
  referenceLevel?: number;
  /** The channels are in WAV's order, each with its highest sample in dBFS. */
  channels: { speaker: string; peak: number | null }[];
}

/** An expectation is a condition that the user gave, with what came of it. */
export interface Expectation {
  condition: string;
  holds: boolean;
  /** This gives the values that the condition asks about, as in "channels is 2". */
  found: string;
}

/** Counts the frames whose payload was not read, and of which nothing can therefore be promised. */
export function uncheckedFrames({ findings }: Pick<Report, 'findings'>): number {
  return findings.find(({ code }) => code === 'not-walked')?.count ?? 0;
}

export interface Report {
  schemaVersion: typeof SCHEMA_VERSION;
  input: string;
  format: Format;
  wrappers: WrapperName[];
  /** This says how the input was read, if it is text that spells bytes. */
  textForm?: string;
  /** Only a container has tracks. */
  tracks?: Track[];
  /** This is the name of a live stream's station. */
  station?: string;
  status: 'ok' | 'damaged';
  verdict: Verdict;
  /** This is the verdict in words, with what is lost, as in "damaged, with 0.58 s missing at 0:01.15". */
  headline: string;
  bytes: number;
  frameCount: number;
  blockCount: number;
  duration: number;
  missing?: MissingAudio;
  unusable?: UnusableAudio;
  bitrate: number;
  /** This is the highest bitrate of a manifest's segments, with their container, as RFC 8216 defines it. */
  peakBitrate?: number;
  timing: PlayTiming;
  claims: TestedClaim[];
  segmentCount: number;
  segments: Segment[];
  crc: CrcCounts;
  /** These are the numbers of SBR payloads whose CRC matches and does not match. */
  sbrCrc: { ok: number; mismatch: number };
  /** These count the container's own CRCs, if any were verified. */
  containerCrc?: { ok: number; mismatch: number };
  reception?: Reception;
  randomAccess?: RandomAccessPoints;
  /** The levels are there if they were asked for. */
  levels?: Levels;
  /** This is the version string that the encoder left in the stream. */
  encoder?: string;
  findings: Finding[];
  /** These are there if any were given, and in that order. */
  expectations?: Expectation[];
}

/** These findings mean that audio is gone, also where nothing tells how much. */
const LOSS_CODES = ['connection-lost', 'lost-packets', 'snapped-packets', 'uncorrectable'];

/** Says whether audio is gone that `missing` may not count. What follows a lost connection can never be known for sure. */
export function hasUncountedLoss({
  findings,
  missing,
}: {
  findings: readonly { code: string }[];
  missing?: MissingAudio;
}): boolean {
  return findings.some(({ code }) => (missing ? code === 'connection-lost' : LOSS_CODES.includes(code)));
}
