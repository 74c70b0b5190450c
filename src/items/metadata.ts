/** The metadata is what a file says about its audio, as far as a copy in another container can say it too. */
export interface Metadata {
  title?: string | undefined;
  artist?: string | undefined;
  album?: string | undefined;
  /** A player skips this many seconds at the start, which the encoder put before the audio. */
  priming?: number | undefined;
}
