// A packing is one way in which RTP carries access units. Each payload format has one or more.

import type { AudioConfig } from '../../../aac/config.js';
import type { Payload } from '../payload.js';

export interface RtpUnit {
  data: Payload;
  /** The packets themselves give this config for the unit. */
  config?: AudioConfig | undefined;
  /** The unit did not start on a byte, so its bytes are not those of the capture. */
  isShifted?: boolean;
  /** The unit is a whole frame of ADTS. */
  isFramed?: boolean;
}

export interface Unpacked {
  units: RtpUnit[];
  /** This many more units follow, and are cut by the snapshot length. */
  snapped?: number;
  isInterleaved?: boolean;
}

/** Takes the payloads that share a timestamp, and returns undefined unless their lengths add up. */
export type Unpack = (payloads: readonly Payload[]) => Unpacked | undefined;

export interface Packing {
  /** `opening` holds the first payloads of the stream, in which a config for those before it can be sought. */
  open(opening: readonly Payload[]): Unpack;

  /** Returns the parameters of an `fmtp` line that describes this packing with a config. */
  parametersFor?(config: AudioConfig): string;
}
