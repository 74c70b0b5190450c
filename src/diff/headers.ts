// This file compares the header fields of the frames that the alignment has paired.

import type { Match } from './align.js';
import type { HeaderRun } from './difference.js';
import { CRC_FIELD, type Fingerprint } from './fingerprint.js';
import { Series } from './series.js';

/** In a pairing, blocks stand opposite each other, whether or not their audio is the same. */
export interface Pairing extends Match {
  isSame: boolean;
}

interface Field {
  name: string;
  a: Series;
  b: Series;
  isDerived: boolean;
  /** This run goes on if the next pair of frames differs too. */
  open?: HeaderRun | undefined;
}

/** Yields each run at its first frame. Its count grows until the run ends. */
export function* headerRuns(a: Fingerprint, b: Fingerprint, pairings: readonly Pairing[]): Generator<HeaderRun> {
  if (a.framing !== b.framing) return;
  const fields = fieldsOf(a, b);
  let lastFrame = -1;
  for (const pairing of pairings) {
    for (let block = 0; block < pairing.count; block++) {
      const frameA = a.frames[pairing.a + block] as number;
      const frameB = b.frames[pairing.b + block] as number;
      if (frameA === lastFrame) continue;
      lastFrame = frameA;
      let isExplained = !pairing.isSame;
      for (const field of fields) {
        const [valueA, valueB] = [field.a.at(frameA), field.b.at(frameB)];
        // A length or a CRC follows from the rest, so it is news only where nothing else differs.
        if (field.isDerived && isExplained) continue;
        if (Object.is(valueA, valueB)) {
          field.open = undefined;
          continue;
        }
        isExplained = true;
        if (!field.open) {
          field.open = {
            kind: 'header',
            frameA,
            frameB,
            count: 0,
            field: field.name,
            a: stored(valueA),
            b: stored(valueB),
          };
          yield field.open;
        }
        field.open.count++;
      }
    }
  }
}

/** Returns the fields of either stream under the standard's names, with the derived ones last. */
function fieldsOf(a: Fingerprint, b: Fingerprint): Field[] {
  const fields = [...new Set([...a.headers.keys(), ...b.headers.keys()])].map((key) => ({
    name: key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    a: a.headers.get(key) ?? new Series(),
    b: b.headers.get(key) ?? new Series(),
    isDerived: key === CRC_FIELD || (a.framing.derivedFields?.includes(key) ?? false),
  }));
  return fields.sort((one, other) => Number(one.isDerived) - Number(other.isDerived));
}

function stored(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}
