// Tells framings apart by content.
import { PROFILES, SAMPLE_RATES } from '../aac/config.js';
import { checkChoice } from '../text/choice.js';
import { AacscopeError } from '../text/error.js';
import { list } from '../text/words.js';
import { adtsRunStart, holdsAdts } from './adts/detect.js';
import { readAdts } from './adts/framer.js';
import type { ByteWindow, Reader } from './byte-window.js';
import { readDabPlus } from './dabplus/framer.js';
import { findLock, findLockSlowly, type Lock } from './dabplus/lock.js';
import { foreignFormat } from './foreign.js';
import type { Format } from './items.js';
import { firstMuxConfig, readLoas, startsLoasRun } from './loas/framer.js';
import type { Pace, ReadOptions } from './read-options.js';
import type { Sequence } from './sequence.js';
import { isAdif, rawContext, rawSampleRates, readUnits } from './units/framer.js';

export interface Framing {
  format: Format;
  read(input: ByteWindow, output: Sequence): Reader;
}

/** Strong evidence comes first. With none at all, ADTS frames are sought to the very end. */
export function detectFraming(head: Uint8Array, { skipWalk }: Pace): Framing {
  const adts: Framing = { format: 'adts', read: (input, output) => readAdts(input, output, skipWalk) };
  if (isAdif(head)) return { format: 'adif', read: (input, output) => readUnits(input, output) };
  if (adtsRunStart(head) >= 0) return adts;
  const framing = loas(head) ?? dabPlus(findLock(head));
  if (framing) return framing;
  const rates = rawSampleRates(head);
  if (rates.length) {
    const message = `This looks like raw AAC blocks with no headers, which parse at ${list(rates, 'or')} Hz. Add --from raw --sample-rate ${rates[0]}, or whichever is right. "aacscope convert" then makes a playable file of them.`;
    throw new AacscopeError('raw-blocks', message);
  }
  if (holdsAdts(head)) return adts;
  if (head.length > 0 && startsLoasRun(head, 0, 8)) {
    throw new AacscopeError(
      'no-config',
      'These are LOAS frames, but none in the first MiB has a config, so they cannot be read. Capture the stream from its start.',
    );
  }
  const refusal = foreignFormat(head);
  if (refusal) throw refusal;
  return dabPlus(findLockSlowly(head)) ?? adts;
}

/** Whether a short head already shows its framing. */
export function showsFraming(head: Uint8Array): boolean {
  return adtsRunStart(head) >= 0 || firstMuxConfig(head) !== undefined || findLock(head) !== undefined;
}

export function rawFraming(head: Uint8Array, { sampleRate = 0, profile = 'lc' }: ReadOptions): Framing {
  checkChoice('profile', profile, Object.keys(PROFILES));
  const index = SAMPLE_RATES.indexOf(sampleRate);
  if (index < 0)
    throw new AacscopeError(
      'usage',
      `Raw blocks do not name their rate. Give --sample-rate as ${list(SAMPLE_RATES, 'or')}.`,
    );
  return {
    format: 'raw',
    read: (input, output) => readUnits(input, output, rawContext(head, PROFILES[profile], index)),
  };
}

function loas(head: Uint8Array): Framing | undefined {
  const mux = firstMuxConfig(head);
  return mux && { format: 'loas', read: (input, output) => readLoas(input, output, mux) };
}

function dabPlus(lock: Lock | undefined): Framing | undefined {
  return lock && { format: 'dabplus', read: (input, output) => readDabPlus(input, output, lock) };
}
