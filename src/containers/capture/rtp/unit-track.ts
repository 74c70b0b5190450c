// This file hands on the units of an RTP stream, with evidence of those that are absent. The sequence numbers say that
// packets are lost, and the timestamps on both sides how many units, since packets hold different numbers.

import { walksUnderAny } from '../../../aac/config/infer-config.js';
import { writeBoundedConfig } from '../../../aac/config/write-config.js';
import type { AudioConfig } from '../../../aac/config.js';
import type { ByteWindow } from '../../../items/byte-window.js';
import type { Basis } from '../../../items/loss.js';
import type { TrackConfig } from '../../../items/packet.js';
import type { EventCode } from '../../../items/transport-event.js';
import { count } from '../../../text/words.js';
import { writePayload } from '../payload.js';
import type { PacketGroup } from './assembler.js';
import type { OrderedPacket } from './order.js';
import type { RtpUnit, Unpacked } from './packing.js';
import type { TrackPlan } from './track-plan.js';
import type { PackingTrial } from './trial.js';

/** A hole is all that lies between two whole units. */
interface RtpHole {
  offset: number;
  lostPackets: number;
  /** This many packets were cut with their TCP segments, and this many units in packets of their own. */
  snappedPackets: number;
  snappedUnits: number;
  /** Parts of this many units have come. */
  brokenUnits: number;
  /** This many bytes lack no packet, and still make no unit. */
  junkBytes: number;
  /** The hole is known to last up to these ticks, and the last unit that it cuts starts at those. */
  until: number;
  brokenAt?: number;
}

/** Timestamps that make each lost packet this many times as full as the fullest so far have jumped. */
const MAX_FULLNESS = 8;
/** Numbers that skip more packets than this, with no timestamps to bear it out, have begun anew. */
const MAX_UNTIMED_LOSS = 3000;

export class UnitTrack {
  readonly #output: ByteWindow;
  readonly #plan: TrackPlan;
  #config: TrackConfig;
  #ownConfig: AudioConfig | undefined;
  /** The next unit should start at these ticks. */
  #expected: number | undefined;
  #hole: RtpHole | undefined;
  /** The groups so far have held between these numbers of units. */
  #fewest = Number.POSITIVE_INFINITY;
  #most = 1;
  #isSplit = false;

  /** `opening` is the trial of the stream's first packets. */
  constructor(output: ByteWindow, plan: TrackPlan, opening: PackingTrial) {
    this.#output = output;
    this.#plan = plan;
    this.#config = plan.config;
    this.#ownConfig = opening.config;
    for (const group of opening.groups) this.#learn(group);
  }

  add(group: PacketGroup): void {
    const { first } = group;
    const unpacked = this.#isFragment(group) ? undefined : group.unpacked;
    this.#learn(group);
    if (first.lost > 0) this.#holeAt(first)[first.followsSnap ? 'snappedPackets' : 'lostPackets'] += first.lost;
    if (unpacked) this.#addUnits(unpacked, first);
    else this.#addBroken(group);
  }

  end(): void {
    if (this.#hole) this.#countHole(this.#hole.until);
  }

  #learn({ first, last, unpacked }: PacketGroup): void {
    const units = unpacked?.units.length;
    this.#isSplit ||= first !== last;
    if (units) [this.#fewest, this.#most] = [Math.min(this.#fewest, units), Math.max(this.#most, units)];
  }

  #addUnits({ units, snapped = 0 }: Unpacked, first: OrderedPacket): void {
    const { unitTicks } = this.#plan;
    if (units.length > 0) {
      this.#countHole(first.ticks);
      for (const [at, unit] of units.entries()) this.#write(unit, at === 0 ? first.ticks : undefined);
      this.#expected = first.ticks + units.length * unitTicks;
    }
    if (snapped === 0) return;
    const hole = this.#holeAt(first);
    this.#expected ??= first.ticks;
    if (hole.brokenAt !== first.ticks) hole.snappedUnits += snapped;
    [hole.until, hole.brokenAt] = [first.ticks + (units.length + snapped) * unitTicks, first.ticks];
  }

  /** A fragment that gives its own size, or whose first bytes pass for one, looks whole until it is walked. */
  #isFragment({ unpacked, mayLackStart, mayLackEnd }: PacketGroup): boolean {
    const [unit] = this.#isSplit && (mayLackStart || mayLackEnd) ? (unpacked?.units ?? []) : [];
    return unit !== undefined && this.#plan.hasElementIds && !unit.isFramed && !walksUnderAny(unit.data.bytes);
  }

  /** A unit that is cut only because the capture began or ended inside it is neither damaged nor missing. */
  #addBroken({ first, last, mayLackStart, mayLackEnd, precedesLoss }: PacketGroup): void {
    const end = first.ticks + this.#plan.unitTicks;
    const isCutByStart = mayLackStart && first.lost === 0 && !(mayLackEnd && precedesLoss);
    const isCutByEnd = mayLackEnd && !precedesLoss && this.#hole?.brokenAt !== first.ticks;
    if (isCutByStart) this.#expected = end;
    if (isCutByStart || (isCutByEnd && !this.#hole)) return;
    const hole = this.#holeAt(first);
    this.#expected ??= first.ticks;
    hole.until = isCutByEnd ? first.ticks : end;
    if (!isCutByEnd && hole.brokenAt !== first.ticks) hole.brokenUnits++;
    if (!mayLackStart && !mayLackEnd) hole.junkBytes += last.payload.bytes.length;
    hole.brokenAt = first.ticks;
  }

  #holeAt({ payload: { offset }, ticks, lost }: OrderedPacket): RtpHole {
    this.#hole ??= {
      offset,
      lostPackets: 0,
      snappedPackets: 0,
      snappedUnits: 0,
      brokenUnits: 0,
      junkBytes: 0,
      until: ticks,
    };
    // A loss is placed at the packet after it, where Wireshark flags it too.
    if (lost > 0 && this.#hole.lostPackets === 0) this.#hole.offset = offset;
    return this.#hole;
  }

  #countHole(until: number): void {
    const hole = this.#hole;
    this.#hole = undefined;
    const loss = hole && this.#lossIn(hole, until);
    if (!loss) return;
    const { offset, lostPackets, snappedPackets, snappedUnits, junkBytes } = hole;
    const report = (code: EventCode, frames: number, detail: string, length = 0): void =>
      this.#output.addEvent({ code, offset, length, detail, evidence: [{ basis: loss.basis, frames }] });
    const snapped = lostPackets > 0 || junkBytes > 0 ? snappedUnits : loss.frames;
    const rest = loss.frames - snapped;
    if (snappedUnits + snappedPackets > 0) report('snapped-packets', snapped, `${count(snapped, 'unit')} cut`);
    if (lostPackets > 0)
      report('lost-packets', rest, `${count(lostPackets, 'RTP packet')} with ${count(rest, 'unit')}`);
    else if (junkBytes > 0) report('junk', rest, 'the sizes in an RTP packet do not add up', junkBytes);
  }

  #lossIn(hole: RtpHole, until: number): { basis: Basis; frames: number } | undefined {
    const { unitTicks, isSteady, clockRate } = this.#plan;
    const packets = hole.lostPackets + hole.snappedPackets;
    const seen = hole.snappedUnits + hole.brokenUnits;
    const timed = Math.round((until - (this.#expected ?? until)) / unitTicks);
    const perPacket = this.#isSplit || this.#fewest !== this.#most ? undefined : this.#most;
    const counted = Math.max(1, seen + packets * (perPacket ?? Number(!this.#isSplit)));
    const isPlausible = clockRate && timed >= Number(isSteady) && timed <= (packets + seen) * this.#most * MAX_FULLNESS;
    if (!isPlausible)
      return packets > MAX_UNTIMED_LOSS ? undefined : { basis: packets ? 'counter' : 'clock', frames: counted };
    // Jittering timestamps may be a unit off, and so only confirm the count where each packet holds as many as the others.
    return { basis: 'clock', frames: !isSteady && perPacket ? counted : Math.max(timed, seen, 1) };
  }

  #write({ data, config, isShifted, isFramed }: RtpUnit, ticks: number | undefined): void {
    const { clockRate } = this.#plan;
    if (config && config !== this.#ownConfig && !isFramed) {
      if (JSON.stringify(config) !== JSON.stringify(this.#ownConfig))
        this.#config = { audioSpecificConfig: writeBoundedConfig(config) };
      this.#ownConfig = config;
    }
    this.#output.startPacket({
      kind: 'unit',
      timestamp: ticks === undefined || !clockRate ? undefined : ticks / clockRate,
      length: data.bytes.length,
      config: this.#config,
      ...(isShifted && { offset: data.offset }),
    });
    writePayload(this.#output, data);
  }
}
