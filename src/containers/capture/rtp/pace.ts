// This file measures the clock of an RTP stream: how many ticks a unit lasts, and how many go by in a second of the capture.

import { SAMPLE_RATES } from '../../../aac/config.js';
import type { PacketGroup } from './assembler.js';
import type { OrderedPacket } from './order.js';

export interface Cadence {
  /** A unit lasts about this many ticks. It is undefined if no two groups in a row are whole, or the timestamps stand still. */
  unitTicks: number | undefined;
  /** The timestamps count the samples, and do not tell the time at which a packet was sent. */
  isSteady: boolean;
}

export interface Pace {
  /** This is the usual clock rate that is nearest to the measured one, if any is near. */
  clockRate: number | undefined;
  /** The packets have come evenly enough, for long enough, to rule out the next sample rate. */
  isSure: boolean;
}

const CLOCK_RATES = [...SAMPLE_RATES, 90_000];
/** Neighbouring sample rates lie 8% apart, so a rate that is surely this near to one is not the other. */
export const RATE_TOLERANCE = 0.03;
const MIN_SECONDS = 1;
const MIN_PACKETS = 8;
/** Timestamps that were made of milliseconds are off by less than this share of a unit. */
const STEADY_TOLERANCE = 1 / 8;
const STEADY_SHARE = 0.9;
/** A step of this many times the usual one is a pause. */
const PAUSE_FACTOR = 3;

export function cadenceOf(groups: readonly PacketGroup[]): Cadence {
  const steps = groups.flatMap(({ first, unpacked }, at) => {
    const [next, units] = [groups[at + 1]?.first, (unpacked?.units.length ?? 0) + (unpacked?.snapped ?? 0)];
    return next && next.lost === 0 && units > 0 ? (next.ticks - first.ticks) / units : [];
  });
  const usual = quantile(steps, 0.5);
  if (!(usual > 0)) return { unitTicks: undefined, isSteady: steps.length === 0 };
  const near = steps.filter((step) => Math.abs(step / usual - 1) <= STEADY_TOLERANCE);
  const isSteady = near.length >= STEADY_SHARE * steps.length;
  return { unitTicks: mean(isSteady ? near : steps.filter((step) => Math.abs(step) < PAUSE_FACTOR * usual)), isSteady };
}

/** A server may open with a burst of what it had in store, so the later half of the packets is measured too. */
export function paceOf(packets: readonly OrderedPacket[], declaredRate: number | undefined): Pace {
  const whole = paceOver(packets, declaredRate);
  const later = paceOver(packets.slice(packets.length >> 1), declaredRate);
  return !whole.isSure && later.isSure ? later : whole;
}

function paceOver(packets: readonly OrderedPacket[], declaredRate: number | undefined): Pace {
  const [middleTicks, middle] = [mean(packets.map(({ ticks }) => ticks)), mean(packets.map(({ seconds }) => seconds))];
  const points = packets.map(({ ticks, seconds }) => ({ ticks: ticks - middleTicks, seconds: seconds - middle }));
  const rate =
    mean(points.map(({ ticks }) => ticks * ticks)) / mean(points.map(({ ticks, seconds }) => ticks * seconds));
  const delays = points.map(({ ticks, seconds }) => seconds - ticks / rate);
  const span = (points.at(-1)?.seconds ?? 0) - (points[0]?.seconds ?? 0);
  const doubt = (quantile(delays, 0.95) - quantile(delays, 0.05)) / span;
  const clockRate = nearestClockRate(rate, declaredRate);
  const isLong = span >= MIN_SECONDS && packets.length >= MIN_PACKETS;
  return { clockRate, isSure: isLong && Math.abs(rate / (clockRate ?? 0) - 1) + doubt < RATE_TOLERANCE };
}

/** Returns the usual clock rate that a measured one stands for, if any. The declared one wins wherever it is near. */
export function nearestClockRate(rate: number, declaredRate: number | undefined): number | undefined {
  const distance = (usual: number): number => Math.abs(rate / usual - 1);
  const nearest = CLOCK_RATES.toSorted((a, b) => distance(a) - distance(b))[0];
  return [declaredRate, nearest].find((usual) => usual && distance(usual) < RATE_TOLERANCE);
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * values.length)] ?? Number.NaN;
}
