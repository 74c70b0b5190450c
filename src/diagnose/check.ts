import type { AudioProperties } from '../aac/audio-properties.js';
import type { FindingCode } from '../items/finding-code.js';
import type { Frame, Item, Place } from '../items/item.js';
import type { StreamInfo } from '../read/info.js';
import type { Explanation } from './crc/explanation.js';
import type { FindingContext } from './findings/wording.js';
import type { Report } from './report.js';
import type { Details, Tally } from './tally.js';

// These types say what a check is. A check sees every item of a stream, and adds its part to the report.

/** Counts a finding at a place. A change of configuration also gives the `audio` that follows it. */
export type Raise = (code: FindingCode, place: Place, details?: Details, audio?: AudioProperties) => void;

/** A draft is a report whose findings are not yet in words. */
export interface Draft {
  facts: Omit<Report, 'schemaVersion' | 'input' | 'status' | 'verdict' | 'headline' | 'findings'>;
  tallies: Map<FindingCode, Tally>;
  context: FindingContext;
}

export interface Check {
  addFrame?: (frame: Frame) => void;
  /** Takes each item that is no frame. */
  addOther?(item: Exclude<Item, Frame>): void;
  /** Takes a frame whose CRC fails for the second time, once it has its explanation. That may be after later frames. */
  addExplained?(frame: Frame, explanation: Explanation): void;
  /** Works off whatever the check holds back, once the stream has ended. */
  finish?(): void;
  /** Adds what the check has seen so far. It may be called at any time, and so must leave the check as it is. */
  report?(draft: Draft, info: StreamInfo): void;
}

/** A listener is a caller's own check, which also hears each finding as it is raised. */
export interface Listener extends Check {
  hear?: Raise;
}

export interface CheckSetup {
  raise: Raise;
  /** The input goes by this name. */
  name: string;
  /** A list keeps this many entries. */
  limit: number;
  info: StreamInfo;
}
