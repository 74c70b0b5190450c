// An RTP stream keeps its packets until they, and any session description, show what it carries.

import { AAC } from '../../tracks.js';
import { UNREAD } from '../refusal.js';
import type { AudioFound, Candidate, Scene, TrackReading } from '../scene.js';
import type { StreamDescription } from '../sessions/descriptions.js';
import { aacEncodingOf, type MediaFormat } from '../sessions/sdp.js';
import { Assembler } from './assembler.js';
import { type Encoding, otherEncodingOf } from './encodings.js';
import { type OrderedPacket, RtpOrder } from './order.js';
import { paceOf } from './pace.js';
import { keptPacket, type RtpPacket } from './packet.js';
import { configlessRefusal, declaredRefusal, snappedRefusal, unpackedRefusal, unsupportedRefusal } from './refusals.js';
import { claimsOf, planTrack, type TrackPlan } from './track-plan.js';
import { decodesAsAac, type PackingTrial, tryPackings } from './trial.js';
import { UnitTrack } from './unit-track.js';

/** A stream is judged by this many packets, or by fewer once it is this old. */
const ENOUGH = { packets: 32, seconds: 2 };
const MAX_TRIED_PACKETS = 2048;
/** A stream that has this many packets and is no AAC will not become any. */
const HOPELESS_PACKETS = 256;
/** A stream waits this long for a description or a sure pace, and longer if it has neither. */
const WAIT_SECONDS = 8;
const LONG_WAIT_SECONDS = 30;
/** Sizes that add up in this share of this many packets are no chance, even where the units do not decode. */
const SURE = { share: 0.9, packets: 8 };
/** A packet costs about this much memory besides its payload. */
const PACKET_COST = 256;

/** A number is one that a packet of another payload type has used. */
type Arrival = RtpPacket | number;

export class RtpStream implements Candidate {
  state: Candidate['state'] = 'waiting';
  backlog = 0;
  readonly since: number;
  readonly offset: number;
  readonly #scene: Scene;
  readonly #track: Pick<AudioFound, 'id' | 'name'>;
  readonly #payloadType: number;
  readonly #describe: (payloadType: number) => StreamDescription | undefined;
  /** These have come and are not handed on yet. */
  #arrivals: Arrival[] = [];

  constructor(scene: Scene, name: string, describe: (type: number) => StreamDescription | undefined, first: RtpPacket) {
    [this.since, this.offset] = [first.seconds, first.payload.offset];
    this.#scene = scene;
    this.#track = { id: first.ssrc, name };
    this.#payloadType = first.payloadType;
    this.#describe = describe;
    scene.propose(this);
  }

  add(packet: RtpPacket): void {
    if (this.state === 'dropped') return;
    this.#arrivals.push(keptPacket(packet));
    this.backlog += packet.payload.bytes.length + PACKET_COST;
  }

  skip(sequence: number): void {
    if (this.state === 'dropped') return;
    this.#arrivals.push(sequence);
    this.backlog += PACKET_COST;
  }

  drop(): void {
    [this.state, this.#arrivals, this.backlog] = ['dropped', [], 0];
  }

  identify(isFinal: boolean): AudioFound[] | undefined {
    const { format, isCertain = false } = this.#describe(this.#payloadType) ?? {};
    const other = otherEncodingOf(this.#payloadType, format);
    if (other && (isCertain || !format)) return this.#listOther(other);
    const age = this.#scene.seconds - this.since;
    if (!isFinal && this.#arrivals.length < ENOUGH.packets && age < ENOUGH.seconds) return undefined;
    const reading = this.#tryAac(
      format && aacEncodingOf(format) ? format : undefined,
      isCertain,
      isFinal ? undefined : age,
    );
    if (reading === 'wait') return undefined;
    return reading ? [{ ...this.#track, codec: AAC, reading }] : this.#listOther(other);
  }

  /** Returns undefined if the stream is no AAC. It may ask to wait only if it is given the stream's `age`. */
  #tryAac(
    format: MediaFormat | undefined,
    isCertain: boolean,
    age: number | undefined,
  ): AudioFound['reading'] | 'wait' {
    const [{ lent }, packets] = [this.#scene, inOrder(this.#arrivals.slice(0, MAX_TRIED_PACKETS))];
    const claims = claimsOf(format, lent.options);
    const trials = tryPackings(packets, format, lent);
    const decoding = trials.find((tried) => decodesAsAac(tried, claims.stated ?? claims.declared?.config));
    // Some peers offer SRTP and then agree on plain RTP, so units that decode outweigh the description.
    const refusal = format && !decoding ? declaredRefusal(format) : undefined;
    if (refusal) return refusal;
    const isAnnounced = format !== undefined && isCertain;
    const isSure = ({ share }: PackingTrial): boolean => share >= SURE.share && packets.length >= SURE.packets;
    const trial = decoding ?? trials.find((tried) => isAnnounced || isSure(tried));
    if (!trial) {
      if (age !== undefined && packets.length < HOPELESS_PACKETS) return 'wait';
      if (format && packets.every(({ payload }) => payload.snapped > 0)) return snappedRefusal();
      return isAnnounced ? unpackedRefusal() : undefined;
    }
    if (trial.isInterleaved) return unsupportedRefusal('interleaved units');
    const pace = paceOf(packets, claims.clockRate);
    const plan = planTrack(trial, claims, pace);
    const hasConfig = trial.config !== undefined || claims.declared !== undefined;
    // A pace that differs from the declared one may be that of a server which fills the viewer's buffer.
    const isBorneOut = hasConfig && pace.isSure && pace.clockRate === (claims.clockRate ?? pace.clockRate);
    const patience = isBorneOut ? 0 : hasConfig || pace.isSure ? WAIT_SECONDS : LONG_WAIT_SECONDS;
    if (age !== undefined && (!plan || age < patience)) return 'wait';
    return plan ? this.#reading(trial, plan, format !== undefined) : configlessRefusal();
  }

  #listOther(encoding: Encoding | undefined): AudioFound[] {
    if (encoding?.kind === 'audio') return [{ ...this.#track, codec: encoding.name }];
    if (encoding?.kind === 'video') this.#scene.noteVideo(encoding.name);
    else this.#scene.note(encoding?.name ?? UNREAD.rtp);
    return [];
  }

  #reading(trial: PackingTrial, plan: TrackPlan, isDescribed: boolean): TrackReading {
    const parametersFor = isDescribed ? trial.packing.parametersFor : undefined;
    return {
      carried: { kind: 'units' },
      fmtpLine: parametersFor && ((config) => `a=fmtp:${this.#payloadType} ${parametersFor(config)}`),
      start: (output) => {
        const track = new UnitTrack(output, plan, trial);
        const assembler = new Assembler(trial.open(), (group) => track.add(group));
        const order = new RtpOrder(
          (packet) => assembler.add(packet),
          (event) => output.addEvent(event),
        );
        return (isLast) => {
          replay(this.#arrivals.splice(0), order);
          if (!isLast) return;
          order.flush();
          assembler.end();
          track.end();
        };
      },
    };
  }
}

function replay(arrivals: readonly Arrival[], order: RtpOrder): void {
  for (const arrival of arrivals) {
    if (typeof arrival === 'number') order.skip(arrival);
    else order.add(arrival);
  }
}

function inOrder(arrivals: readonly Arrival[]): OrderedPacket[] {
  const packets: OrderedPacket[] = [];
  const order = new RtpOrder((packet) => packets.push(packet));
  replay(arrivals, order);
  order.flush();
  return packets;
}
