import type { StatedClaim } from './claim.js';
import type { Labels } from './tag-entries.js';

/** A trim of more seconds than these cuts off audio, since no encoder has such a delay or padding. */
export const MAX_TRIM_SECONDS = 1;

/** An edit plays so many seconds of the track from `start` on. Without a start it is a pause. */
export interface Edit {
  start: number | undefined;
  seconds: number;
}

/** These say which part of a track plays. All are in seconds. */
export interface Trims {
  /** A player skips this much at the start, which the encoder put before the audio. */
  priming?: number | undefined;
  /** A player plays this much after the priming. What follows is the padding of the last block. */
  playedSeconds?: number | undefined;
  /** A file that does not know its length beforehand gives the padding itself, as its last block comes. */
  padding?: number | undefined;
  /** These are there only if they do more than take off priming and padding. The last may be endless. */
  edits?: readonly Edit[] | undefined;
  /** The edits were made for a track of this length. */
  editedSeconds?: number | undefined;
}

/** The metadata is what a file says about its audio. A container that is read in one pass adds to it on the way. */
export interface Metadata extends Trims, Labels {
  /** All this comes from a tag in a plain stream, and so goes wherever that tag is copied. */
  isInStream?: boolean | undefined;
  /** The earliest picture is shown at this time on the clock of the audio's timestamps. */
  pictureStart?: number | undefined;
  claims?: readonly StatedClaim[] | undefined;
}

/** Takes back what a file has said of its end, once another file proves to follow it. */
export function forgetEnd(metadata: Metadata): void {
  const claims = metadata.claims?.filter(({ name }) => name !== 'duration' && name !== 'bitrate');
  Object.assign(metadata, {
    playedSeconds: undefined,
    padding: undefined,
    editedSeconds: Number.NEGATIVE_INFINITY,
    claims,
  });
}

/** Returns how much plays after the priming, of a track that lasts so many seconds. It is endless if no end is trimmed. */
export function playedLength({ priming = 0, playedSeconds, padding }: Trims, seconds: number): number {
  const played = playedSeconds ?? (padding ? seconds - priming - padding : Number.POSITIVE_INFINITY);
  // What goes on for longer past its stated end is audio and no padding, as where files were joined.
  return seconds - priming - played > MAX_TRIM_SECONDS ? Number.POSITIVE_INFINITY : played;
}

/** Returns what plays of a track that lasts so many seconds, with nothing that reaches past its end. */
export function editsOf(trims: Trims, seconds: number): Edit[] {
  const { priming = 0, editedSeconds = seconds } = trims;
  const edits = trims.edits ?? [{ start: priming, seconds: playedLength(trims, seconds) }];
  // Edits must not hide audio that they knew nothing of, so the last then plays on.
  const open =
    seconds - editedSeconds > MAX_TRIM_SECONDS ? edits.findLast(({ start }) => start !== undefined) : undefined;
  return edits
    .map((edit) => (edit === open ? { ...edit, seconds } : edit))
    .map((edit) =>
      edit.start === undefined ? edit : { ...edit, seconds: Math.min(edit.seconds, seconds - edit.start) },
    )
    .filter((edit) => edit.seconds > 0);
}

/** Returns the edits that are no pauses. */
export function audible(edits: readonly Edit[]): { start: number; seconds: number }[] {
  return edits.flatMap(({ start, seconds }) => (start === undefined ? [] : { start, seconds }));
}

export function totalSeconds(parts: readonly { seconds: number }[]): number {
  return parts.reduce((sum, { seconds }) => sum + seconds, 0);
}
