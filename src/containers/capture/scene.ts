// The scene is what the layers of one capture share: the time, the session descriptions, and all that they have come across.

import type { ByteWindow } from '../../items/byte-window.js';
import type { Excerpt } from '../../items/excerpt.js';
import type { AacscopeError } from '../../text/error.js';
import type { Carried, ContainerInput } from '../container.js';
import type { Track } from '../tracks.js';
import { isUnreadKind } from './refusal.js';
import { Descriptions } from './sessions/descriptions.js';

/** A candidate is a stream that may hold AAC. It keeps what comes until it is chosen or dropped. */
export interface Candidate {
  state: 'waiting' | 'chosen' | 'dropped';
  /** The stream's first packet came at this time, in seconds, and lies at this offset. */
  readonly since: number;
  readonly offset: number;
  /** This many bytes have been kept. */
  readonly backlog: number;
  /** Lists the audio in the stream. Unless `isFinal` is set, it may return undefined to wait for more. */
  identify(isFinal: boolean): AudioFound[] | undefined;
  drop(): void;
}

export interface AudioFound extends Pick<Track, 'id' | 'codec'> {
  name: string;
  /** AAC has a way to be read, or else the reason why it has none. */
  reading?: TrackReading | AacscopeError | undefined;
}

export interface TrackReading {
  carried: Carried;
  fmtpLine?: Excerpt['fmtpLine'];
  /** Says whether the capture has the true start or end of the stream, as it can of a file that has a length. */
  hasEdge?(edge: 'start' | 'end'): boolean;
  /** Returns a function that writes what has come since its last call, and is told which call is the last. */
  start(output: ByteWindow): (isLast: boolean) => void;
}

/** These are the parts of the reading of audio that a capture needs in order to know a stream. */
export type Lent = Pick<ContainerInput, 'options' | 'identifyCodec' | 'identifyFraming' | 'framesIn'>;

export const MAX_FLOWS = 4096;
const MAX_NOTES = 16;

export class Scene {
  /** This is the time of the latest packet, and the offset of its record. */
  seconds = 0;
  offset = 0;
  hasVideo = false;
  hasSnapped = false;
  /** These candidates are not listed as tracks yet, and stand in the order of their first packets. */
  readonly candidates: Candidate[] = [];
  /** These words name what else the capture holds. */
  readonly notes = new Set<string>();
  readonly lent: Lent;
  readonly descriptions: Descriptions;

  constructor(lent: Lent) {
    this.lent = lent;
    this.descriptions = new Descriptions(lent.options.sdp);
  }

  propose(candidate: Candidate): void {
    const at = this.candidates.findLastIndex(({ offset }) => offset <= candidate.offset) + 1;
    this.candidates.splice(at, 0, candidate);
  }

  note(words: string | undefined): void {
    if (words && (this.notes.size < MAX_NOTES || isUnreadKind(words))) this.notes.add(words);
  }

  noteVideo(words: string): void {
    this.hasVideo = true;
    this.note(words);
  }
}
