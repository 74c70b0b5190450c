import { type CatalogueModel, findModel } from '../../../crc/catalogue.js';
import { type CrcModel, registerOf, resultOf } from '../../../crc/model.js';
import { type Ordering, reorder } from '../../../crc/orderings.js';
import { hasCrcAtEnd } from '../../../framings/adts/frame.js';
import type { HeaderField } from '../../../framings/adts/header.js';
import { type FrameContent, walksCleanly } from '../../../items/item.js';
import type { Coverage } from '../coverage.js';
import type { Neighbours } from '../suspect.js';
import { DEPARTURES, type Departure } from './departures.js';
import { feedOf, type Procedure, registerAfter, standardProcedure } from './procedure.js';

// A recipe says how a muxer makes its CRCs. The standard is the empty recipe, and `crcsUnder` computes by any.

export interface Recipe {
  departures: readonly Departure[];
  model: CrcModel;
  ordering: Ordering;
  /** These two are departures with causes of their own: other bits altogether, and a header field that had another value. */
  coverage?: Coverage;
  edit?: { field: HeaderField; was: number | null };
}

export const STANDARD_MODEL = findModel('CMS') as CatalogueModel;

export const STANDARD: Recipe = { departures: [], model: STANDARD_MODEL, ordering: 'normal' };

export function procedureOf({
  departures,
  coverage = 'standard',
  edit,
}: Omit<Recipe, 'model' | 'ordering'>): Procedure {
  const procedure = standardProcedure();
  for (const { code, value = 0 } of departures) DEPARTURES[code].apply(procedure, value);
  if (coverage === 'standard-unaligned-pce') procedure.feedsPceAlignment = false;
  else if (coverage !== 'standard') procedure.byteRange = coverage;
  if (edit) procedure.fields[edit.field] = ({ bytes }) => edit.was ?? bytes.length;
  return procedure;
}

/** Says whether a CRC starts from the register that the one before it left. */
export function isCarried({ register }: Procedure, number: number): boolean {
  return register === 'stream' || (register === 'frame' && number > 0);
}

/**
 * Returns a function that gives the CRCs of a frame that walks, as the recipe stores them. `before` is the last CRC of the
 * frame before, in that same form.
 */
export function crcsUnder(recipe: Recipe): (frame: FrameContent, before: number | undefined) => number[] {
  const [{ model, ordering }, procedure] = [recipe, procedureOf(recipe)];
  return (frame, before) => {
    let last = before;
    return frame.crcChecks.map((_, number) => {
      const start =
        last !== undefined && isCarried(procedure, number) ? registerOf(model, reorder(last, ordering)) : model.init;
      const register = registerAfter(model, feedOf(procedure, frame, number), start);
      last = reorder(resultOf(model, register) & procedure.mask, ordering);
      return last;
    });
  };
}

/** Returns the values that are stored for a frame's CRCs, wherever the procedure puts them, and the CRC before them. */
export function storedFor(
  { isLate }: Procedure,
  frame: FrameContent,
  { previous, next }: Neighbours,
): { values: number[] | undefined; before: number | undefined } {
  const [holder, earlier] = isLate ? [next, previous && frame] : [frame, previous];
  return { values: holder?.crcChecks.map(({ stored }) => stored), before: earlier?.crcChecks.at(-1)?.stored };
}

/** Returns the test of whether a frame has the CRCs that the recipe gives it. */
export function fitTestOf(recipe: Recipe): (frame: FrameContent, neighbours: Neighbours) => boolean {
  const [procedure, crcsOf] = [procedureOf(recipe), crcsUnder(recipe)];
  const fits = (frame: FrameContent, neighbours: Neighbours): boolean => {
    const isPossible = procedure.isAtEnd === hasCrcAtEnd(frame) && (!procedure.byteRange || frame.blockCount === 1);
    if (!isPossible || !walksCleanly(frame) || frame.crcChecks.length === 0) return false;
    const { values, before } = storedFor(procedure, frame, neighbours);
    // The last frame's own CRC was never stored, so all that can be seen is whether it holds that of the one before.
    const { previous } = neighbours;
    if (!values) return previous !== undefined && fits(previous, { previous, next: frame });
    return crcsOf(frame, before).every((crc, number) => crc === values[number]);
  };
  return fits;
}
