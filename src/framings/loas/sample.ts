// This file shows LOAS frames to the judge of configs.

import type { AudioConfig } from '../../aac/config.js';
import { isSameMux } from '../../aac/latm/mux-config.js';
import { walksCleanly } from '../../items/item.js';
import { type ConfigJudge, sampleMeter } from '../true-config.js';
import { isLoasSync, type LoasContext, loasLengthAt, parseLoasFrame, unitsOf } from './frame.js';

/** Returns the context for the frames that the bytes start with, once the judge has seen them. */
export function judgedLoasContext(context: LoasContext, judge: ConfigJudge, bytes: Uint8Array): LoasContext {
  const units: Uint8Array[] = [];
  const isEnough = sampleMeter();
  let [mux, statements] = [context.mux, 0];
  let successor: AudioConfig | undefined;
  for (let at = 0; isLoasSync(bytes, at) && at + loasLengthAt(bytes, at) <= bytes.length; ) {
    const frame = parseLoasFrame(bytes.subarray(at, at + loasLengthAt(bytes, at)), { framing: 'loas', mux });
    if (at === 0) mux = frame.mux;
    const [unit] = unitsOf(frame) ?? [];
    at += frame.bytes.length;
    if (!isSameMux(frame.mux, mux)) successor ??= frame.mux?.config;
    // Frames without a config of their own belong to the last that was stated, unless that was a damaged one.
    if (successor && walksCleanly(frame)) break;
    if (!unit || !isSameMux(frame.mux, mux)) continue;
    if (frame.header.useSameStreamMux === 0) statements++;
    units.push(unit);
    if (isEnough(unit.length)) break;
  }
  // A new config that no other frame repeats may be a damaged one.
  if (!mux || (statements < 2 && !isSameMux(mux, context.mux))) return context;
  judge.declare(mux.config);
  judge.reconsider({ units, successor: statements < 2 ? successor : undefined });
  const { trueConfig } = judge;
  return trueConfig === context.trueConfig ? context : { ...context, trueConfig, sbr: undefined };
}
