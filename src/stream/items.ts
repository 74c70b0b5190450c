// A stream is a sequence of items. Everything after reading is a fold over them.

import type { Block } from '../aac/block.js';
import type { AudioConfig } from '../aac/config.js';
import type { AdtsContext } from './adts/context.js';
import type { SuperFrame } from './dabplus/super-frame.js';
import type { DabContext } from './dabplus/unit.js';
import type { LoasContext } from './loas/frame.js';
import type { HoleCode, Remark, Run } from './origins.js';
import type { UnitContext } from './units/unit.js';

/** With a frame's bytes, all that it takes to parse the frame again. Plain data, shared by the frames that it fits. */
export type FrameContext = AdtsContext | LoasContext | DabContext | UnitContext;

export type Format = FrameContext['format'];

export type ProblemCode =
  | 'damaged-frame'
  | 'crc-mismatch'
  | 'sbr-crc-mismatch'
  | 'damaged-sbr'
  | 'missing-crc-field'
  | 'wrong-frame-length'
  | 'merged-frames'
  | 'double-header'
  | 'wrong-channel-config'
  | 'padding';

/** Something wrong with one frame. */
export interface Problem {
  code: ProblemCode;
  message: string;
  /** Counted from the frame's first bit. */
  bit?: number;
}

export type CrcStatus = 'ok' | 'mismatch' | 'unverifiable' | 'absent' | 'unchecked';

export type CrcScope = 'frame' | 'header' | 'block' | 'access-unit' | 'sbr';

/** Bits that a CRC is fed, followed by `padding` zeros. */
export interface Region {
  name: string;
  bit: number;
  bits: number;
  padding: number;
}

export interface CrcCheck {
  scope: CrcScope;
  /** Where the stored value lies. */
  bit: number;
  stored: number;
  /** Undefined if the walk broke before all the regions were found. */
  computed: number | undefined;
  regions: Region[];
}

/** What a framing's parser makes of a frame's bytes. */
export interface FrameContent {
  bytes: Uint8Array;
  context: FrameContext;
  /** The bits as stored, under the framing's own field names. */
  header: Readonly<Record<string, number>>;
  config: AudioConfig;
  /** Access units, walked or not. */
  blockCount: number;
  /** Undefined where the payload is not walked. */
  blocks: Block[] | undefined;
  /** Where the access units lie, in a framing that gives their lengths. */
  units?: { bit: number; bits: number }[] | undefined;
  crcStatus: CrcStatus;
  crcChecks: CrcCheck[];
  problems: Problem[];
}

/** Where an item lies. `offset` is a position in the input as given, whatever wrappers were taken off. */
export interface Place {
  /** The frame's number; for other items, that of the next frame. */
  index: number;
  offset: number;
  length: number;
  time: number;
}

/** What stands for the damage of the items that it caused: a finding, or the start or end of a live capture. */
export type RootCause = HoleCode | 'uncorrectable' | 'capture-edge';

export interface Frame extends FrameContent, Place {
  kind: 'frame';
  duration: number;
  /** Where a wrapper interrupts the frame. */
  runs?: Run[] | undefined;
  causedBy?: RootCause | undefined;
}

export type TagCode = 'id3v2' | 'id3v1' | 'ape';

export interface TagFields {
  title?: string;
  artist?: string;
  album?: string;
  /** The time of an HLS segment's first sample, in seconds. */
  timestamp?: number;
  /** The tag describes SAMPLE-AES audio. */
  sampleAes?: boolean;
}

export interface Tag extends Place {
  kind: 'tag';
  code: TagCode;
  bytes: Uint8Array;
  fields: TagFields;
}

export type GapCode = 'leading-junk' | 'junk' | 'truncated-frame' | 'config-frame';

/** Bytes that are neither a frame nor a tag. They are not kept, so a gap of any length takes no memory. */
export interface Gap extends Place {
  kind: 'gap';
  code: GapCode;
  detail: string | undefined;
  causedBy?: RootCause | undefined;
}

/** Bytes that a wrapper took out. They may lie inside the frame before. */
export interface Note extends Place, Remark {
  kind: 'note';
}

export type StructureCode = 'corrected-errors' | 'uncorrectable';

/** Bytes of the framing that are no frame's own. A super frame's units follow it as frames, and lie inside it. */
export interface Structure extends Place {
  kind: 'structure';
  bytes: Uint8Array;
  superFrame?: SuperFrame;
  /** If something is wrong with it. */
  code?: StructureCode;
  detail?: string;
}

export type Item = Frame | Tag | Gap | Note | Structure;

export function hasProblem(frame: FrameContent, code: ProblemCode): boolean {
  return frame.problems.some((problem) => problem.code === code);
}

/** Whether every block was walked to its end. */
export function walksSoundly(frame: FrameContent): boolean {
  return frame.blocks !== undefined && !hasProblem(frame, 'damaged-frame');
}
