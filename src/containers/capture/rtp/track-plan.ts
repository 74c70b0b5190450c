// This file turns what is claimed and measured of an RTP stream into a track's config and clock. Both stay claims, which the
// judge of configs holds against the payload and against each other.

import { audioSpecificConfig } from '../../../aac/config/audio-specific-config.js';
import { inferConfig, lastsFor } from '../../../aac/config/infer-config.js';
import { writeBoundedConfig, writeConfig } from '../../../aac/config/write-config.js';
import { type AudioConfig, hasElementIds } from '../../../aac/config.js';
import { findConfigInMux } from '../../../aac/latm/config-in-mux.js';
import { BitReader } from '../../../bits/bit-reader.js';
import type { TrackConfig } from '../../../items/packet.js';
import type { ReadOptions } from '../../../items/read-options.js';
import { parseHex } from '../../../text/hex-input.js';
import { aacEncodingOf, type MediaFormat, MP4A_LATM, parameterOf } from '../sessions/sdp.js';
import { cadenceOf, nearestClockRate, type Pace, RATE_TOLERANCE } from './pace.js';
import type { PackingTrial } from './trial.js';

export interface TrackPlan {
  config: TrackConfig;
  /** The timestamps have this many ticks a second. It is undefined if they stand still. */
  clockRate: number | undefined;
  unitTicks: number;
  isSteady: boolean;
  /** A walk can show whether a unit is whole, even if the config is wrong. */
  hasElementIds: boolean;
}

export interface Claims {
  /** The session description or the user gives this config. */
  declared: { bytes: Uint8Array; config: AudioConfig } | undefined;
  /** The user's config holds over it. */
  stated: AudioConfig | undefined;
  clockRate: number | undefined;
  sampleRate: number | undefined;
}

/** Jitter blurs the ticks of a unit, which are nearly always its samples, or twice as many. */
const USUAL_UNIT_TICKS = [1024, 2048, 512, 480];

export function claimsOf(format: MediaFormat | undefined, { config, sampleRate }: ReadOptions): Claims {
  const stated = parsed(config);
  return {
    declared: parsed(declaredBytes(format)) ?? stated,
    stated: stated?.config,
    clockRate: format?.clockRate,
    sampleRate,
  };
}

function declaredBytes(format: MediaFormat | undefined): Uint8Array | undefined {
  const digits = format && parameterOf(format, 'config');
  if (!digits || !/^(?:[\da-f]{2})+$/i.test(digits)) return undefined;
  const bytes = parseHex(digits);
  // A config of LATM that is no StreamMuxConfig is passed on as it is, for the judge to refute.
  const inner = aacEncodingOf(format) === MP4A_LATM ? findConfigInMux(bytes) : bytes;
  return typeof inner === 'string' ? bytes : inner;
}

function parsed(bytes: Uint8Array | undefined): Claims['declared'] {
  return bytes && { bytes, config: audioSpecificConfig(new BitReader(bytes), true) };
}

/** Returns undefined if nothing gives a config, and the units show none. */
export function planTrack(trial: PackingTrial, claims: Claims, pace: Pace): TrackPlan | undefined {
  const { unitTicks: measured, isSteady } = cadenceOf(trial.groups);
  const known = claims.stated ?? trial.config ?? claims.declared?.config;
  const infer = (blockSeconds?: number): AudioConfig | undefined => {
    const likelyRates = [claims.clockRate, pace.clockRate];
    return inferConfig(trial.sample, { sampleRate: known ? undefined : claims.sampleRate, blockSeconds, likelyRates })
      ?.config;
  };
  // A clock rate holds if a unit then lasts as long as under a config that the payload allows.
  const timed = [pace.isSure ? pace.clockRate : undefined, claims.clockRate].flatMap((clockRate) => {
    const seconds = clockRate && measured && (isSteady ? measured : usualTicks(measured)) / clockRate;
    if (!seconds) return [];
    const config = known && lastsFor(known, seconds) ? known : infer(seconds);
    return config && lastsFor(config, seconds) ? { config, clockRate } : [];
  })[0];
  const config = timed?.config ?? (known?.sampleRate ? known : (infer() ?? known));
  if (!config) return undefined;
  const unitSeconds = config.samplesPerBlock / config.sampleRate;
  const implied = measured ? measured / unitSeconds : (claims.clockRate ?? config.sampleRate);
  const clockRate = timed?.clockRate ?? nearestClockRate(implied, claims.clockRate) ?? implied;
  const declared = trial.config ? writeBoundedConfig(trial.config) : claims.declared?.bytes;
  return {
    config: declared
      ? { audioSpecificConfig: declared, sampleRate: timed?.config.sampleRate }
      : { audioSpecificConfig: writeConfig(config).finish(), isHeaderless: true, rateGuess: config.rateGuess },
    clockRate: measured || isSteady ? clockRate : undefined,
    unitTicks: clockRate * unitSeconds,
    isSteady,
    hasElementIds: hasElementIds(config),
  };
}

function usualTicks(measured: number): number {
  return USUAL_UNIT_TICKS.find((ticks) => Math.abs(measured / ticks - 1) < RATE_TOLERANCE) ?? measured;
}
