// A transport event is something that happened to the audio on its way, such as lost packets or inserted metadata.

import type { FindingFacts } from './finding-facts.js';
import type { LossEvidence } from './loss.js';
import type { SegmentPlace } from './playlist.js';

const HOLE_CODES = ['lost-packets', 'connection-lost', 'missing-segment', 'encrypted'] as const;

/** A hole is a place where audio is missing. These event codes mark one. */
export type HoleCode = (typeof HOLE_CODES)[number];

export type EventCode =
  | HoleCode
  | 'icy-metadata'
  | 'icy-title'
  | 'discontinuity'
  | 'http-chunks'
  | 'text-mode'
  | 'aligned-frames'
  | 'no-index'
  | 'packet-headers'
  | 'table-crc-mismatch'
  | 'cluster-crc-mismatch'
  | 'container-quirk'
  | 'wrong-tag-size'
  | 'truncated-frame'
  | 'wrong-offsets'
  | 'damaged-box'
  | 'joined-files'
  | 'wrong-stream-type'
  | 'timestamp-gap'
  | 'repeated-audio'
  | 'snapped-packets'
  | 'reordered-packets'
  | 'duplicate-packets'
  | 'leading-junk'
  | 'junk';

export function isHole(code: EventCode): code is HoleCode {
  return (HOLE_CODES as readonly string[]).includes(code);
}

/** A transport event is recorded by a wrapper or a container, before it has a frame number and a time. */
export interface TransportEvent {
  code: EventCode;
  offset: number;
  length: number;

  /** From here on, the samples lie this many bytes after the offsets that the index gives (`wrong-offsets`). */
  shift?: number;
  evidence?: readonly LossEvidence[] | undefined;
  mediaSegment?: SegmentPlace | undefined;
  detail?: string;
  facts?: FindingFacts;
  title?: string;
}
