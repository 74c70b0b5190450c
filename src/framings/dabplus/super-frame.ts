// This file checks and corrects a super frame by Reed-Solomon, then the Fire code, then each unit's CRC. Where they
// disagree, the CRCs decide.

import { copyOf } from '../../bits/bytes.js';
import { ORDERINGS, reorder } from '../../crc/orderings.js';
import type { FrameGroup, Place } from '../../items/item.js';
import { count } from '../../text/words.js';
import { fireSyndrome, withoutBurst } from './fire-code.js';
import { SUPER_FRAME_SECONDS, unitBounds } from './header.js';
import { CODEWORD_BYTES, codewordErrors, DATA_BYTES } from './reed-solomon.js';
import { storedCrc, unitCrc } from './unit.js';

export interface Unit {
  start: number;
  end: number;
  /** This is the CRC that the unit's bytes give. */
  computed: number;
  /** The stored CRC equals the computed one. */
  holds: boolean;
}

export interface SuperFrame {
  /** The bytes are corrected as far as they could be. */
  bytes: Uint8Array;
  /** The list is empty if the header is lost. */
  units: Unit[];
  correctedBytes: number;
  /** This many units pass their CRC only since the correction. */
  correctedUnits: number;
  /** The super frame arrived as it was sent, or has been restored to that. */
  isWhole: boolean;
}

/** Correction is given up if this many codewords at the start are all beyond repair. */
const GIVE_UP_CODEWORDS = 4;

export function decodeSuperFrame(given: Uint8Array): SuperFrame {
  const stride = given.length / CODEWORD_BYTES;
  let [bytes, failures] = [given, 0];
  // Interleaving spreads damage over all codewords alike, so if the first few are beyond repair, so are the rest.
  for (
    let codeword = 0;
    codeword < stride && !(failures === GIVE_UP_CODEWORDS && codeword === GIVE_UP_CODEWORDS);
    codeword++
  ) {
    const errors = codewordErrors(given, codeword, stride);
    if (errors?.length && bytes === given) bytes = copyOf(given);
    for (const { at, by } of errors ?? []) bytes[at] = (bytes[at] ?? 0) ^ by;
    if (!errors) failures++;
  }
  const units = fireSyndrome(bytes) === 0 ? unitsOf(bytes) : [];
  // If nothing was corrected, a bad CRC was sent that way. After a correction, it shows that the correction was wrong.
  const isWhole = failures === 0 && units.length > 0 && (bytes === given || isOneOrdering(bytes, units));
  const result = isWhole ? { bytes, units } : salvage(given, bytes);
  return {
    ...result,
    isWhole,
    correctedBytes: result.bytes === given ? 0 : result.bytes.filter((byte, at) => byte !== given[at]).length,
    correctedUnits: result.bytes === given ? 0 : correctedUnitCount(given, result),
  };
}

/** A unit that arrived whole gains too if the header, which says where it lies, did not. */
function correctedUnitCount(given: Uint8Array, { bytes, units }: Pick<SuperFrame, 'bytes' | 'units'>): number {
  const differs = (start: number, end: number): boolean =>
    bytes.subarray(start, end).some((byte, at) => byte !== given[start + at]);
  const isHeaderCorrected = differs(0, units[0]?.start ?? 0);
  return units.filter(({ start, end, holds }) => holds && (isHeaderCorrected || differs(start, end))).length;
}

function unitsOf(bytes: Uint8Array): Unit[] {
  const bounds = unitBounds(bytes, 0, (bytes.length / CODEWORD_BYTES) * DATA_BYTES) ?? [];
  return bounds.slice(1).map((end, index) => {
    const start = bounds[index] ?? 0;
    const unit = bytes.subarray(start, end);
    const computed = unitCrc(unit);
    return { start, end, computed, holds: computed === storedCrc(unit) };
  });
}

/**
 * Says whether all CRCs match, or all are stored in one wrong bit ordering, which is the writer's fault and no damage.
 */
export function isOneOrdering(bytes: Uint8Array, units: readonly Unit[]): boolean {
  return ORDERINGS.some((ordering) =>
    units.every(({ start, end, computed }) => reorder(computed, ordering) === storedCrc(bytes.subarray(start, end))),
  );
}

export function intactUnitCount({ units }: Pick<SuperFrame, 'units'>): number {
  return units.filter(({ holds }) => holds).length;
}

/** A super frame travels as a group item. The item keeps the units' places, which mending needs. */
export interface SuperFrameGroup extends FrameGroup {
  units: Unit[];
}

export function groupOf(superFrame: SuperFrame): Omit<SuperFrameGroup, keyof Place | 'kind'> {
  const { bytes, isWhole, correctedBytes, correctedUnits, units } = superFrame;
  const [frames, intactFrames] = [units.length, intactUnitCount(superFrame)];
  const group = {
    bytes,
    units,
    correction: {
      seconds: SUPER_FRAME_SECONDS,
      frames,
      intactFrames,
      correctedFrames: correctedUnits,
      correctedBytes,
      isWhole,
    },
  };
  if (!isWhole) {
    const detail = frames ? `${frames - intactFrames} of ${frames} units lost` : 'its header and all units are lost';
    return { ...group, code: 'uncorrectable', detail };
  }
  return correctedBytes
    ? { ...group, code: 'corrected-errors', detail: `${count(correctedBytes, 'byte')} corrected` }
    : group;
}

/** Takes whichever reading of the header lets the most units pass their CRC. */
function salvage(given: Uint8Array, corrected: Uint8Array): Pick<SuperFrame, 'bytes' | 'units'> {
  const readings = [withoutBurst(corrected) ?? [], corrected, given]
    .flat()
    .map((bytes) => ({ bytes, units: unitsOf(bytes) }))
    .filter(
      (reading) => intactUnitCount(reading) > 0 || (reading.bytes === corrected && fireSyndrome(corrected) === 0),
    );
  const best = readings.sort((a, b) => intactUnitCount(b) - intactUnitCount(a))[0];
  if (!best) return { bytes: given, units: [] };
  // A wrong correction can spoil a unit that had arrived whole.
  const bytes = copyOf(best.bytes);
  for (const { start, end, holds } of best.units)
    if (!holds && unitCrc(given.subarray(start, end)) === storedCrc(given.subarray(start, end)))
      bytes.set(given.subarray(start, end), start);
  return { bytes, units: unitsOf(bytes) };
}
