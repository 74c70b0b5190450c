// These types describe what `crc --json` prints. Its keys are a public contract.
import type { ModelRecord } from '../../crc/model.js';
import type { Ordering } from '../../crc/orderings.js';
import type { Region } from '../../items/item.js';
import type { Coverage } from './coverage.js';
import type { Departure } from './recipes/departures.js';

/** A writer cause is a fault of the program that wrote the stream, and so shows in many frames alike. */
export type WriterCause =
  | { cause: 'constant'; value: string }
  | { cause: 'ordering'; ordering: Ordering }
  | { cause: 'shifted'; from: 'previous' | 'next' }
  /** `was` is null for `frame_length` and `buffer_fullness`, where each frame had a value of its own. */
  | { cause: 'edited-header'; field: string; was: number | null }
  /** `solutionCount` models, which differ in `init` and `xorout`, fit the frames equally well. */
  | { cause: 'model'; model: ModelRecord; coverage: Coverage; ordering: Ordering; solutionCount: number }
  | RecipeCause;

/** The muxer departs from the standard's procedure in these ways. */
export interface RecipeCause {
  cause: 'recipe';
  departures: Departure[];
  model: ModelRecord;
  ordering: Ordering;
  /** These recipes are as simple and fit as well, under the same model and ordering. */
  alternatives: { departures: Departure[] }[];
  /** With this as `--crc-recipe`, `damage` writes the same CRCs. */
  option: string;
  /** These are the regions of one frame that the standard feeds in, and those that the recipe does. */
  example: { frame: number; bits: number; standard: Region[]; recipe: Region[] };
}

/** The odds say how far a cause can be trusted that rests on too few frames. */
export interface Odds {
  /** Random CRC values would fit a cause of this kind at most this often. */
  chance: number;
  /** This many more frames, each different, would settle it. */
  framesNeeded: number;
}

/** A likely cause fits, but in too few frames to be claimed, so the frames stay unexplained. */
export type LikelyCause = WriterCause & { odds: Odds };

export type CauseKeys =
  | (WriterCause & { guess: boolean; odds?: Odds })
  | { cause: 'missing-crc-field' }
  | { cause: 'bit-error' }
  /** `unsearched` frames were passed over by the search for a flipped bit, because its budget had run out. */
  | { cause: 'unexplained'; tried: string[]; unsearched: number; likely?: LikelyCause };

export type CauseName = CauseKeys['cause'];

export type Cause = CauseKeys & { frameCount: number; message: string };

export interface Mismatch {
  frame: number;
  offset: number;
  /** This is null where the frame has no CRC bytes. */
  stored: string | null;
  /** This is null where the payload does not parse. */
  computed: string | null;
  cause: CauseName;
  /** This ordering of the computed value equals the stored one. In a single frame, that can be chance. */
  ordering?: Ordering;
  /**
   * A bit error has these three: the bit within the frame, the offset of its byte in the input, and its syntax field.
   */
  bit?: number;
  byteOffset?: number;
  field?: string;
  /** Parsing stops at this bit of the frame. The damage lies there or, more often, before it. */
  stopBit?: number;
}
