// A stream is a sequence of items: frames, tags, gaps, transport events and frame groups. All later steps take these.

import type { Block } from '../aac/block.js';
import type { AudioConfig } from '../aac/config.js';
import type { ProgramConfig } from '../aac/program.js';
import type { Habit, Quirk } from '../aac/quirk.js';
import type { SbrHeaders } from '../aac/sbr/state.js';
import type { FrameType } from '../aac/usac/usac-frame.js';
import type { FindingFacts } from './finding-facts.js';
import type { LossEvidence, Missing } from './loss.js';
import type { Continuity } from './packet.js';
import type { SegmentPlace } from './playlist.js';
import type { Extent } from './positions.js';
import type { HoleCode, TransportEvent } from './transport-event.js';

/**
 * A context holds what it takes, besides a frame's bytes, to parse the frame again. Each framing adds its own keys.
 * It is plain data, so that it can be stored, and frames that have the same context share one object.
 */
export interface FrameContext {
  /** This is the id of the framing that parses the frame. */
  framing: string;
  /** These are the SBR headers that earlier frames left in force. */
  sbr?: SbrHeaders | undefined;
  /** The payload is parsed under this configuration, whatever the frame's header says. */
  trueConfig?: AudioConfig | undefined;
  /** The stream has these habits, so the quirks that they excuse are no damage. */
  habits?: readonly Habit[] | undefined;
  /** The frames on both sides have this layout, so any other elements in this one are damage. */
  provenLayout?: ProgramConfig;
  /** The frame's bytes were put in order on their way, and so differ from those of the input. */
  isTranslated?: boolean;
}

const HABIT_CODES = ['trailing-bytes', 'stray-bits', 'unusual-elements', 'encoder-habit'] as const;

/** A quirk is reported under one of these codes where the stream has it as a habit. */
export type HabitCode = (typeof HABIT_CODES)[number];

export function isHabitCode(code: string): code is HabitCode {
  return HABIT_CODES.some((known) => known === code);
}

export type ProblemCode =
  | 'damaged-frame'
  | 'crc-mismatch'
  | 'sbr-crc-mismatch'
  | 'damaged-sbr'
  | 'missing-crc-field'
  | 'wrong-frame-length'
  | 'merged-frames'
  | 'double-header'
  | 'packet-headers'
  | 'wrong-channel-config'
  | 'wrong-config'
  | 'wrong-object-type'
  | 'wrong-sample-rate'
  | 'wrong-header-field'
  | 'swapped-bytes'
  | 'old-header'
  | 'padding'
  | HabitCode;

/** A problem is something that is wrong with one frame. */
export interface Problem {
  code: ProblemCode;
  message: string;
  /** The problem lies at this bit, counted from the frame's first bit. */
  bit?: number;
  /** This is set where `bit` is not the damage itself, but the place where parsing stops or the CRC is stored. */
  bitRole?: 'parse-stop' | 'stored-crc';
  facts?: FindingFacts;
}

export type CrcStatus = 'ok' | 'mismatch' | 'unverifiable' | 'absent' | 'unchecked';

export type CrcScope = 'frame' | 'header' | 'block' | 'access-unit' | 'sbr';

/** A region is a run of bits that a CRC covers. The CRC is fed `padding` zeros after them. */
export interface Region {
  name: string;
  bit: number;
  bits: number;
  padding: number;
}

export interface CrcCheck {
  scope: CrcScope;
  /** The stored CRC starts at this bit of the frame. */
  bit: number;
  stored: number;
  /** This is the CRC of the regions. It is undefined if parsing failed before all of them were found. */
  computed: number | undefined;
  regions: Region[];
}

/** A frame's content is what a framing's parser reads from its bytes. */
export interface FrameContent {
  bytes: Uint8Array;
  context: FrameContext;
  /** These are the header's values as stored, under the framing's own field names. */
  header: Readonly<Record<string, number>>;
  config: AudioConfig;
  /** The frame holds this many access units, whether or not they were parsed. */
  blockCount: number;
  /** These are the parsed access units. They are undefined where the payload is not parsed. */
  blocks: Block[] | undefined;
  /** These are the positions of the access units, in a framing that gives their lengths. */
  units?: { bit: number; bits: number }[] | undefined;
  /** Each access unit of xHE-AAC has a type, which says whether a decoder can start there. */
  frameTypes?: FrameType[] | undefined;
  crcStatus: CrcStatus;
  crcChecks: CrcCheck[];
  problems: Problem[];
}

/** A place says where an item lies. `offset` counts in the original input, whatever wrappers were taken off. */
export interface Place {
  /** This is the frame's number. An item that is no frame has the number of the next frame. */
  index: number;
  offset: number;
  length: number;
  time: number;
  /** This shows that frames are missing here, and `missing` is the ledger's count of them. A frame has neither. */
  evidence?: readonly LossEvidence[] | undefined;
  missing?: Missing | undefined;
  /** The item lies in audio that is there for the second time, as after a download was resumed too early. */
  isRepeat?: true;
  /** In an HLS playlist, the item starts here. */
  mediaSegment?: SegmentPlace | undefined;
  /** In a capture, the item starts in this packet, as Wireshark counts them. */
  packet?: number | undefined;
}

/** A root cause explains the damage of other items. It is a finding, or the start or end of a live capture. */
export type RootCause = HoleCode | 'uncorrectable' | 'repeated-audio' | 'capture-edge';

export interface Frame extends FrameContent, Place {
  kind: 'frame';
  duration: number;
  /** The container gives this time, in seconds, for the frame's first sample. Many frames have none. */
  timestamp?: number | undefined;
  continuity?: Continuity | undefined;

  /** These mark where the frame goes on after a wrapper has interrupted it. */
  extents?: Extent[] | undefined;
  causedBy?: RootCause | undefined;
}

export const TAG_CODES = ['id3v2', 'id3v1', 'ape', 'lyrics3'] as const;

export type TagCode = (typeof TAG_CODES)[number];

export interface TagFields {
  title?: string;
  artist?: string;
  album?: string;
  /** This is the time of an HLS segment's first sample, in seconds. */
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

/** A gap is a run of bytes that are neither a frame nor a tag. They are not kept, so a gap takes no memory. */
export interface Gap extends Place {
  kind: 'gap';
  code: GapCode;
  detail: string | undefined;
  /** Junk that starts with zeros, or with the start of a frame, lies where audio was. */
  startsWith?: 'zeros' | 'frame' | undefined;
  /** The gap lies before the first frame of a file whose clock starts at this time. */
  timestamp?: number;
  causedBy?: RootCause | undefined;
  /** The gap came before as the edge of a live capture, and comes again as damage, since the input ended as a file. */
  isRevised?: true;
}

/** An event item is a transport event with its place in the stream. Its bytes may lie inside the frame before it. */
export interface EventItem extends Place, TransportEvent {
  kind: 'event';
}

export type GroupCode = 'corrected-errors' | 'uncorrectable';

/** This says what error correction made of a group of frames. */
export interface Correction {
  /** The group holds this much audio. */
  seconds: number;
  /** The group has this many frames, or 0 if its header is lost. */
  frames: number;
  /** This many of the frames pass their CRC. */
  intactFrames: number;
  /** This many of those pass it only since the correction. */
  correctedFrames: number;
  correctedBytes: number;
  /** The group arrived as it was sent, or has been restored to that. */
  isWhole: boolean;
}

/**
 * A group is what a framing writes for several frames at once. It is a header that they share, or a unit of error
 * correction. In the second case, the frames that follow it as items lie inside its bytes.
 */
export interface FrameGroup extends Place {
  kind: 'group';
  bytes: Uint8Array;
  correction?: Correction;
  /** The code and the detail are there if something is wrong with the group. */
  code?: GroupCode;
  detail?: string;
}

export type Item = Frame | Tag | Gap | EventItem | FrameGroup;

/** A stage takes items and hands them on. It may hold some back, and never changes their order. */
export interface ItemStage {
  add(item: Item): void;
  /** Hands on all that waits. */
  flush(): void;
}

export function hasProblem(frame: FrameContent, code: ProblemCode): boolean {
  return frame.problems.some((problem) => problem.code === code);
}

/** Says whether every block of the frame was parsed to its end. */
export function walksCleanly(frame: FrameContent): boolean {
  return frame.blocks !== undefined && !hasProblem(frame, 'damaged-frame');
}

/** Returns the quirks of a frame that has no other damage. Only the frames around it can tell whether they are damage. */
export function quirksOf({ blocks = [], problems }: Pick<FrameContent, 'blocks' | 'problems'>): Quirk[] {
  if (problems.length === 0) return [];
  const quirks = blocks.flatMap((block) => block.quirks ?? []);
  const isQuirk = ({ message }: Problem): boolean => quirks.some((quirk) => quirk.message === message);
  return problems.every((problem) => problem.code !== 'damaged-frame' || isQuirk(problem)) ? quirks : [];
}

/** Says whether the frame has no damage, or none but quirks that may yet prove to be habits. */
export function mayBeIntact(frame: FrameContent): boolean {
  return !hasProblem(frame, 'damaged-frame') || quirksOf(frame).length > 0;
}
