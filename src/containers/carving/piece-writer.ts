// This file turns carved pieces into packets, and judges which of the unknown stretches have cost audio.

import { allZero } from '../../bits/bytes.js';
import type { ByteWindow } from '../../items/byte-window.js';
import { CUT_OFF, type LossEvidence } from '../../items/loss.js';
import type { TrackConfig } from '../../items/packet.js';
import { count } from '../../text/words.js';
import type { Piece } from './carver.js';
import type { CarvingData } from './data.js';
import type { Trial } from './trial.js';

/** The data begins at `origin` in the input. If it is an MP4 file, `cause` says why its index is of no use. */
export interface Place {
  origin: number;
  cause?: string;
}

/** A shorter stretch between two whole units was inserted, as no unit with sound fits into it. */
const MIN_HOLE_BYTES = 16;
/** A file that claims to lack more than this many times its size is not believed. */
const MAX_LACKING_FACTOR = 100;

export class PieceWriter {
  readonly #data: CarvingData;
  readonly #output: ByteWindow;
  readonly #track: TrackConfig;

  readonly #trial: Trial;
  readonly #place: Place;
  #previous: Piece | undefined;
  #hasOwnHeader = false;
  /** A box has begun just where the media ends, and no audio has come since. */
  #isInIndex = false;
  /** The latest mdat box claims to end here. */
  #mdatEnd: number | undefined;

  constructor(
    data: CarvingData,
    output: ByteWindow,
    track: TrackConfig,

    trial: Trial,
    place: Place,
  ) {
    this.#data = data;
    this.#output = output;
    this.#track = track;

    this.#trial = trial;
    this.#place = place;
    if (place.cause) output.addEvent({ code: 'no-index', offset: place.origin, length: 0, detail: place.cause });
  }

  write(piece: Piece): void {
    const { length } = piece;
    if (piece.kind === 'unit')
      this.#output.startPacket({ kind: 'unit', timestamp: undefined, length, config: this.#track });
    else if (piece.kind === 'cut') this.#markCut(length);
    else if (piece.kind === 'mdat') this.#mdatEnd = piece.end;
    else if (piece.kind === 'header') this.#markHeader(piece, `${count(length, 'byte')} before the block`);
    else if (piece.kind === 'unknown') this.#markUnknown(piece);
    if (piece.kind === 'box') this.#isInIndex ||= piece.offset === this.#mdatEnd;
    else if (piece.kind === 'mdat' || piece.kind === 'unit') this.#isInIndex = false;
    if ('bytes' in piece) this.#output.write(piece.bytes, this.#place.origin + piece.offset);
    this.#previous = piece;
  }

  finish(): void {
    if (this.#previous?.kind === 'cut' || this.#bytesLacking === 0) return;
    this.#markCut(0);
    this.#output.write(new Uint8Array(), this.#place.origin + this.#data.size);
  }

  get #bytesLacking(): number {
    return Math.max(0, (this.#mdatEnd ?? 0) - this.#data.size);
  }

  #markCut(length: number): void {
    const lacking = this.#bytesLacking;
    const detail = lacking ? `the mdat box claims ${count(lacking, 'more byte')}` : 'the file ends inside a frame';
    const isBelieved = lacking > 0 && lacking <= MAX_LACKING_FACTOR * this.#data.size;
    const loss: LossEvidence = isBelieved ? { basis: 'header', frames: this.#unitsIn(length + lacking) } : CUT_OFF;
    this.#output.startPacket({ kind: 'cut', length, detail, loss });
  }

  #markHeader({ offset, length }: Piece, detail: string): void {
    this.#output.addEvent({ code: 'packet-headers', offset, length, detail });
  }

  #markUnknown(piece: Piece): void {
    const { offset, length } = piece;
    const isMp4 = this.#place.cause !== undefined;
    const { isInterleaved } = this.#trial;
    const isWiped = offset === 0 && allZero(this.#data.peek(0, MIN_HOLE_BYTES), 0, MIN_HOLE_BYTES);
    const isOutsideMedia =
      (!this.#previous && !isWiped) || this.#previous?.kind === 'box' || offset === this.#mdatEnd || this.#isInIndex;
    const isZeroed = this.#data.hasZeroedSector(piece);
    // A container that has a header of its own may also end in tables of its own.
    this.#hasOwnHeader ||= !isMp4 && offset === 0;
    const isTrailer = this.#hasOwnHeader && offset + length === this.#data.size;
    // Other containers pad their own structures with zeros.
    const isOtherData = isOutsideMedia || isTrailer || (isInterleaved && !(isMp4 && isZeroed));
    if (isOtherData && !isMp4) this.#markHeader(piece, 'other data');
    if (isOtherData) return;
    const detail = isZeroed ? 'zeros, where the data should be' : 'no frame is found in these bytes';
    const loss = this.#lossIn(piece);
    this.#output.startPacket({ kind: 'unreadable', offset: this.#place.origin + offset, length, detail, loss });
  }

  /** Estimates the units that this many bytes held, by how densely they lie elsewhere. */
  #unitsIn(length: number): number {
    const { units, bytes } = this.#trial;
    return Math.max(1, Math.round((length * units) / (bytes || 1)));
  }

  #lossIn({ offset, length }: Piece): LossEvidence {
    const framesOf = (frames: number): LossEvidence => ({ basis: 'bytes', frames });
    if (length < MIN_HOLE_BYTES) return framesOf(0);
    // A recorder may have set room aside that it never filled, so the end says little about the audio.
    const isUnfinishedEnd = offset + length === this.#data.size && this.#mdatEnd === undefined;
    if (!isUnfinishedEnd) return framesOf(this.#unitsIn(length));
    const isUnused = allZero(this.#data.peek(offset, MIN_HOLE_BYTES), 0, MIN_HOLE_BYTES);
    return isUnused ? framesOf(0) : CUT_OFF;
  }
}
