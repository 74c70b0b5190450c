// RFC 6416 (MP4A-LATM) and A2DP carry AudioMuxElements, whole or split, with no header.

import type { AudioConfig } from '../../../aac/config.js';
import { isSameMux } from '../../../aac/latm/mux-config.js';
import { muxElementAt, payloadLengthInfo } from '../../../aac/latm/mux-element.js';
import { writeMuxConfig } from '../../../aac/latm/write-mux-config.js';
import { BitReader } from '../../../bits/bit-reader.js';
import { BitWriter } from '../../../bits/bit-writer.js';
import { allZero } from '../../../bits/bytes.js';
import { hexBytes } from '../../../text/numbers.js';
import { joinPayloads, type Payload, partOf } from '../payload.js';
import type { Packing, RtpUnit } from './packing.js';

/** Under `cpresent=1`, the elements are those of LOAS. */
export const LATM_WITH_CONFIG: Packing = {
  open(opening) {
    // A config at the start of a fragment is chance, so the first that another element repeats is preferred.
    const stated = opening.flatMap(({ bytes }) => muxElementAt(bytes, undefined)?.mux ?? []);
    let mux = stated.find((first, at) => isSameMux(first, stated[at + 1])) ?? stated[0];
    return (payloads) => {
      const data = joinPayloads(payloads);
      const units: RtpUnit[] = [];
      let [at, current] = [0, mux];
      while (!allZero(data.bytes, at, data.bytes.length)) {
        const element = muxElementAt(data.bytes.subarray(at), current);
        if (!element) return undefined;
        if (!isSameMux(element.mux, current)) current = element.mux;
        for (const { bit, bits } of element.units)
          if (bits > 0) units.push(unitAt(data, 8 * at + bit, bits, current?.config));
        at += element.length;
      }
      if (data.snapped > 0) return undefined;
      mux = current;
      return { units };
    };
  },
};

/** Under `cpresent=0`, each unit has only its length before it. */
export const LATM_WITHOUT_CONFIG: Packing = {
  open: () => (payloads) => {
    const data = joinPayloads(payloads);
    const bits = new BitReader(data.bytes);
    const units: RtpUnit[] = [];
    while (bits.remaining > 0) {
      const length = 8 * payloadLengthInfo(bits);
      const bit = bits.position;
      bits.seek(bit + length);
      if (length > 0 && !bits.fault) units.push(unitAt(data, bit, length));
    }
    return bits.fault || data.snapped > 0 ? undefined : { units };
  },
  parametersFor: (config) => `cpresent=0;config=${hexBytes(writeMuxConfig(config).finish())}`,
};

function unitAt(element: Payload, bit: number, bits: number, config?: AudioConfig): RtpUnit {
  const data = partOf(element, bit >>> 3, (bit + bits) >>> 3);
  if (bit % 8 === 0) return { data, config };
  return { data: { ...data, bytes: new BitWriter().copy(element.bytes, bit, bits).finish() }, config, isShifted: true };
}
