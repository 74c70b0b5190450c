import type { AudioConfig } from '../aac/config.js';
import type { CrcVerdict, Fix } from '../framings/mending.js';
import type { FindingCode } from '../items/finding-code.js';
import type { Frame, FrameContent, Item } from '../items/item.js';
import type { Setup } from './setups.js';

// The playout says of every item what plays in its place. Writers, summaries and listeners all take these records.

/** An item that is `removed` holds no audio. A `stand-in` follows the item whose loss it fills. */
export type Fate = 'kept' | 'mended' | 'lost' | 'repeat' | 'removed' | 'stand-in';

export type StandInKind = 'repeat' | 'silence' | 'estimate';

export interface Played {
  item: Item;
  fate: Fate;
  /** These frames play, each in its own framing or as a bare unit. */
  frames: readonly FrameContent[];
  fixes: readonly Fix[];
  /** A stand-in is of this kind, and fills a loss of this cause. */
  standIn?: { code: FindingCode; kind: StandInKind };
}

/** A policy says what the playout knows of the whole stream, and what the user has allowed. */
export interface Policy {
  /** Says what the whole stream shows about a frame whose CRC fails. Without this, no CRC is explained. */
  crcVerdict?(frame: Frame, previous: Frame | undefined, next: Frame | undefined): CrcVerdict | undefined;
  keepUnexplained?: boolean | undefined;
  /** Only the units are wanted, so a frame is rebuilt only if they cannot be had from it as it is. */
  isUnitsOnly?: boolean;
  /** Returns the config that the user wants a frame to have, if that is another than its own. */
  restate?(frame: Frame): AudioConfig | undefined;
  stripTags?: boolean | undefined;
  conceal?: ConcealMethod | undefined;
  /** No frame can be added to the output, so only those that are there get stand-ins. */
  isInPlace?: boolean;
  /** Returns how many bytes the next stand-in for an item may take, where that is fixed. */
  room?: ((item: Item) => number | undefined) | undefined;
  setups?: readonly Setup[];
  /** Each part of the output is to get what a decoder needs to start, from the setups. */
  completesStart?: boolean;
}

/** One pass explains no CRC, so it keeps whatever decodes, as a player does. */
export const AS_IT_DECODES: Policy = { keepUnexplained: true, isUnitsOnly: true };

export const CONCEAL_METHODS = ['repeat', 'silence', 'estimate'] as const;

export type ConcealMethod = (typeof CONCEAL_METHODS)[number];
