// This file tells framings and codecs apart by their content.

import type { AudioConfig } from '../aac/config.js';
import { AAC } from '../containers/tracks.js';
import { holdsAdts, holdsAdtsChain } from '../framings/adts/detect.js';
import { ADTS_EVIDENCE } from '../framings/adts/evidence.js';
import { ADTS, searchAdts } from '../framings/adts/framing.js';
import { statedConfig } from '../framings/config-claims.js';
import type { FrameReader, Framing } from '../framings/framing.js';
import { firstMuxConfig } from '../framings/loas/framer.js';
import { declaredRawReader, isStatedRaw, RAW } from '../framings/raw/framing.js';
import type { ReadOptions } from '../items/read-options.js';
import type { FrameEvidence } from '../wrappers/wrapper.js';
import { dolbyName, foreignFormat } from './foreign.js';
import { CONTAINERS, type Format, FRAMINGS } from './formats.js';
import { mpegAudioName } from './mpeg-audio.js';

export interface DetectedFraming {
  framing: Framing<Format>;
  read: FrameReader;
}

/** ICY metadata is in practice only found around ADTS, so the wrappers judge by that framing. */
export const FRAME_EVIDENCE: FrameEvidence = ADTS_EVIDENCE;

/** Detects the framing, by the strongest evidence first. */
export function detectFraming(head: Uint8Array, options: ReadOptions): DetectedFraming | undefined {
  if (options.from === 'raw' || isStatedRaw(head, options))
    return { framing: RAW, read: declaredRawReader(head, options) };
  const trueConfig = statedConfig(options);
  const sure = probeAll(head, 'strong', trueConfig);
  // A megabyte of MP3 may hold one lookalike of an ADTS frame, but no chain of them.
  if (sure || (mpegAudioName(head) && !holdsAdtsChain(head))) return sure;
  const found = probeAll(head, 'weak', trueConfig);
  return found ?? (foreignFormat(head) ? undefined : probeAll(head, 'slow'));
}

/** Refuses another format by its name. With no evidence of any, ADTS frames are searched for to the end. */
export function lastResort(head: Uint8Array): DetectedFraming {
  const refusal = foreignFormat(head);
  if (refusal) throw refusal;
  return { framing: ADTS, read: searchAdts };
}

function probeAll(
  head: Uint8Array,
  round: keyof Framing['probes'],
  trueConfig?: AudioConfig,
): DetectedFraming | undefined {
  for (const framing of FRAMINGS) {
    const read = framing.probes[round]?.(head, trueConfig);
    if (read) return { framing, read };
  }
  return undefined;
}

/** Says whether a short head already shows a container, or a framing that can be broadcast. */
export function showsFormat(head: Uint8Array): boolean {
  return (
    FRAMINGS.some(({ canResync, probes }) => canResync && probes.strong?.(head)) ||
    CONTAINERS.some((container) => container.showsIn(head))
  );
}

/** Names the codec in the payload of a container's track, since the container's own label may be wrong. */
export function identifyCodec(payload: Uint8Array): string | undefined {
  const other = dolbyName(payload) ?? mpegAudioName(payload);
  return other ?? (identifyFraming(payload) && AAC);
}

export function identifyFraming(payload: Uint8Array): 'ADTS' | 'LOAS' | undefined {
  if (holdsAdts(payload)) return 'ADTS';
  return firstMuxConfig(payload) ? 'LOAS' : undefined;
}
