// A container or a manifest only states what it claims about the audio. One check then tests all claims.

export type ClaimName =
  'duration' | 'clock' | 'sampleRate' | 'channels' | 'codecString' | 'bitrate' | 'segmentDuration' | 'targetDuration';

export interface StatedClaim {
  name: ClaimName;
  /** The claim stands in the box, element or attribute of this name. */
  source: string;
  /** Numbers are in seconds, Hz and bit/s. Codec strings are joined by commas. */
  declared: number | string;
  /** The value may cover `more` than this audio, such as other tracks, or `less`, such as only what plays. */
  covers?: 'more' | 'less' | undefined;
  /** Writers put this value there whatever the audio is, so it is never wrong. */
  isDefault?: boolean;
  /** The field cannot hold a greater value. */
  limit?: number;
}

/** Returns the claim in a list, which is empty if there is no value. A value of 0 stands for one that was not known. */
export function claimOf(
  name: ClaimName,
  source: string,
  declared: StatedClaim['declared'] | undefined,
  terms?: Omit<StatedClaim, 'name' | 'source' | 'declared'>,
): StatedClaim[] {
  return declared && declared !== Number.POSITIVE_INFINITY ? [{ name, source, declared, ...terms }] : [];
}
