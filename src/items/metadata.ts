/** A trim of more seconds than these cuts off audio, since no encoder has such a delay or padding. */
export const MAX_TRIM_SECONDS = 1;

/** The metadata is what a file says about its audio, as far as a copy in another container can say it too. */
export interface Metadata {
  title?: string | undefined;
  artist?: string | undefined;
  album?: string | undefined;
  /** A player skips this many seconds at the start, which the encoder put before the audio. */
  priming?: number | undefined;
  /** A player plays this many seconds after the priming. What follows is the padding of the last block. */
  playedSeconds?: number | undefined;
}
