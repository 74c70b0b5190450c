// This file says how often a quirk must recur to be a habit. Damage leaves quirks too, but seldom, and each time another.

import { channelCount } from '../../aac/channels.js';
import { excuses, type Habit, type Quirk, type QuirkKind } from '../../aac/quirk.js';
import { type Frame, mayBeIntact } from '../../items/item.js';

/** A quirk that a writer puts into every frame is judged on this many, among which is an SBR header. */
export const STEADY_FRAMES = 32;
const MIN_STEADY_SHARE = 2 / 3;
const MIN_STEADY_COUNT = 4;
/** If this share of the quirks are alike, the others are damage. */
const MIN_ALIKE_SHARE = 0.8;
/** A quirk that a writer puts into only some frames is judged on this many. */
const OCCASIONAL_FRAMES = 256;
const MIN_TNS_COUNT = 2;
/** Damage leaves stray bits about as often as it breaks a rule, so a habit must far outnumber the broken frames. */
const MIN_STRAY_PER_DAMAGED = 4;
const MIN_STRAY_COUNT = 8;
const MIN_STRAY_SHARE = 1 / 16;
const STEREO = 2;

/** A witness is a frame with its quirks, of which it has none if it is damaged in another way. */
export interface Witness {
  frame: Frame;
  quirks: readonly Quirk[];
}

/** Says whether quirks of this kind come and go within one writer's audio. */
export function isOccasional({ kind }: Habit): boolean {
  return kind === 'tns-order' || kind === 'stray-bits';
}

export function sampleSize(quirk: Quirk): number {
  return isOccasional(quirk) ? OCCASIONAL_FRAMES : STEADY_FRAMES;
}

/** Returns the habit that excuses a quirk of the sample's first frame, or undefined if the sample shows none. */
export function habitIn(sample: readonly Witness[], { kind, message }: Quirk): Habit | undefined {
  if (kind === 'new-sbr-header')
    return sample.filter(keepsNewSbrHeader).length >= leastCount(sample, kind) ? { kind } : undefined;
  if (isOccasional({ kind }))
    return showing(sample, { kind }).length >= leastOccasionalCount(sample, kind) ? { kind } : undefined;
  const alike = showing(sample, { kind, message });
  const all = kind === 'elements' ? alike : showing(sample, { kind });
  if (all.length < leastCount(sample, kind)) return undefined;
  if (kind === 'elements' && !giveDeclaredChannels(alike)) return undefined;
  if (alike.length >= MIN_ALIKE_SHARE * all.length) return { kind, message };
  return varyByHabit(all, kind) ? { kind } : undefined;
}

function keepsNewSbrHeader({ frame }: Witness): boolean {
  return mayBeIntact(frame) && Boolean(frame.blocks?.at(-1)?.sbrHeaders.length);
}

function showing(sample: readonly Witness[], habit: Habit): Witness[] {
  return sample.filter(({ quirks }) => quirks.some((quirk) => excuses(habit, quirk)));
}

function leastOccasionalCount(sample: readonly Witness[], kind: QuirkKind): number {
  const damaged = sample.filter(({ frame }) => !mayBeIntact(frame)).length;
  if (kind === 'tns-order') return Math.max(MIN_TNS_COUNT, damaged);
  return Math.max(MIN_STRAY_COUNT, MIN_STRAY_SHARE * sample.length, MIN_STRAY_PER_DAMAGED * damaged);
}

/** A clip of a few frames has a habit if all of them show it. Of one frame alone, only the elements are believed. */
function leastCount(sample: readonly Witness[], kind: QuirkKind): number {
  const isWholeStream = sample[0]?.frame.index === 0 && (sample.length > 1 || kind === 'elements');
  const floor = isWholeStream ? Math.min(MIN_STEADY_COUNT, sample.length) : MIN_STEADY_COUNT;
  return Math.max(floor, MIN_STEADY_SHARE * sample.length);
}

/** Says whether the frames' elements give the declared channels, as a mono core with parametric stereo does for stereo. */
function giveDeclaredChannels(alike: readonly Witness[]): boolean {
  const first = alike[0]?.frame;
  const declared = channelCount(first?.config.channelConfiguration ?? 0);
  const channels = first?.blocks?.find(({ quirks }) => quirks?.some(({ kind }) => kind === 'elements'))?.channels;
  if (!declared || channels === declared) return true;
  return declared === STEREO && channels === 1 && alike.some(({ frame }) => hasParametricStereo(frame));
}

function hasParametricStereo({ config, blocks = [] }: Frame): boolean {
  return config.ps || blocks.some(({ sbr }) => sbr?.some(({ header, hasPs }) => header && hasPs));
}

/**
 * Says whether quirks differ among themselves with none the usual one, as do bytes that fill up to a boundary. A block
 * without END stops short under any wrong config, so it does not count.
 */
function varyByHabit(all: readonly Witness[], kind: QuirkKind): boolean {
  const isUsual = (quirk: Quirk): boolean =>
    quirk.kind === kind && showing(all, quirk).length >= MIN_ALIKE_SHARE * all.length;
  return all.every(
    ({ frame, quirks }) => !quirks.some(isUsual) && frame.blocks?.at(-1)?.elements.at(-1)?.name === 'END',
  );
}
