// This file builds the result of `aacscope crc calc`.

import { CATALOGUE, findModel } from '../../crc/catalogue.js';
import { type CrcModel, calculatorOf, type ModelRecord, modelRecord } from '../../crc/model.js';
import { matchingOrdering, type Ordering } from '../../crc/orderings.js';
import { SCHEMA_VERSION } from '../../diagnose/report.js';
import { AacscopeError } from '../../text/error.js';
import { hex } from '../../text/numbers.js';
import { count } from '../../text/words.js';
import { type AdtsNotice, adtsCrcsIn, adtsNotice, partialFrameNotice } from './adts-notice.js';

export interface CalculationOptions {
  /** This is a catalogue model's name or alias. The five parameters override its own, or define a new model. */
  model?: string | undefined;
  poly?: number | undefined;
  init?: number | undefined;
  refin?: boolean | undefined;
  refout?: boolean | undefined;
  xorout?: number | undefined;
  /** Only this many bits are used, from the first. */
  bits?: number | undefined;
  /** Each result gets the ordering in which it equals this value, or null. */
  expect?: number | undefined;
}

export interface Calculation {
  schemaVersion: typeof SCHEMA_VERSION;
  /** This counts the bytes that were given, and `bits` the bits that were used. */
  byteCount: number;
  bits: number;
  results: (ModelRecord & { hex: string; ordering?: Ordering | null })[];
  adts?: AdtsNotice;
}

const MAX_VALUE = 0xffff;

/** Computes 16-bit CRCs of some bytes, as `aacscope crc calc --json` does: by every catalogue model, or by one. */
export function calculateCrc(bytes: Uint8Array, options: CalculationOptions = {}): Calculation {
  const { bits = 8 * bytes.length, expect } = options;
  for (const name of ['poly', 'init', 'xorout', 'expect'] as const) checkWhole(name, options[name] ?? 0, MAX_VALUE);
  if (bits > 8 * bytes.length)
    throw new AacscopeError('usage', `--bits is ${bits}, but there are only ${count(8 * bytes.length, 'bit')}.`);
  checkWhole('bits', bits, 8 * bytes.length);
  const results = chosenModels(options).map((model) => {
    const value = calculatorOf(model)({ bytes, bits });
    const ordering = expect === undefined ? {} : { ordering: matchingOrdering(value, expect) ?? null };
    return { ...modelRecord(model), hex: hex(value, 4), ...ordering };
  });
  const adts = adtsNotice(adtsCrcsIn(bytes), bytes.length) ?? partialFrameNotice(bytes);
  return { schemaVersion: SCHEMA_VERSION, byteCount: bytes.length, bits, results, ...(adts && { adts }) };
}

function checkWhole(name: string, value: number, most: number): void {
  if (!Number.isInteger(value) || value < 0 || value > most)
    throw new AacscopeError('usage', `${name} takes a whole number from 0 to ${most}, not ${JSON.stringify(value)}.`);
}

function chosenModels(given: CalculationOptions): readonly CrcModel[] {
  const model = given.model === undefined ? undefined : findModel(given.model);
  if (given.model !== undefined && !model)
    throw new AacscopeError('usage', `No model is called "${given.model}". Leave out --model to see them all.`);
  if ([given.poly, given.init, given.refin, given.refout, given.xorout].every((value) => value === undefined))
    return model ? [model] : CATALOGUE;
  const {
    poly = model?.poly,
    init = model?.init ?? 0,
    refin = model?.refin ?? false,
    refout = model?.refout ?? false,
    xorout = model?.xorout ?? 0,
  } = given;
  if (poly === undefined) throw new AacscopeError('usage', 'A model of your own needs --poly.');
  return [{ name: null, poly, init, refin, refout, xorout }];
}
