// Findings and the actions of a repair share these codes. Each is a public contract.

import type { GapCode, GroupCode, ProblemCode, TagCode } from './item.js';
import type { EventCode } from './transport-event.js';

/** Only decoded audio shows these. */
export const SOUND_CODES = ['silence', 'clipping', 'dead-channel', 'antiphase'] as const;

export type FindingCode =
  | GapCode
  | ProblemCode
  | TagCode
  | EventCode
  | GroupCode
  | 'guessed-sample-rate'
  | 'unreadable-payload'
  | 'needs-conversion'
  | 'late-config'
  | 'not-walked'
  | 'config-change'
  | 'misaligned-renditions'
  | 'multi-block'
  | 'missing-pce'
  | 'oversize-frame'
  | 'wrong-buffer-fullness'
  | 'unmet-expectation'
  | 'unused-profile'
  | (typeof SOUND_CODES)[number]
  | 'wrong-claim'
  | 'wrong-profile'
  | 'wrong-extension';
