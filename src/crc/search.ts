// This file finds the models that give a set of CRCs, first from the catalogue and then by algebra.
import { hexBytes } from '../text/numbers.js';
import { count } from '../text/words.js';
import { CATALOGUE } from './catalogue.js';
import { type CrcModel, calculatorOf, type Message, type ModelRecord, modelRecord } from './model.js';
import { ORDERINGS, type Ordering, reorder } from './orderings.js';
import { degree, oddGcd } from './polynomial.js';
import { BIT_ORDERS, type Family, familySize, modelsOf, type Sample, solveFamilies, unusualness } from './solve.js';

export interface Match {
  model: CrcModel;
  ordering: Ordering;
}

export interface SearchResult {
  models: (ModelRecord & { ordering: Ordering })[];
  /**
   * This counts all sets of parameters that fit. With too few messages to solve for the polynomial, it is an estimate.
   */
  solutionCount: number;
  /** This is true if every solution gives the same CRC for any further message. */
  decided: boolean;
  /** The message states the conclusion, or which further sample would help. */
  message: string;
}

const MAX_LISTED = 16;
/** Three messages can be spent on polynomial, start value and final XOR, so it takes a fourth to confirm them. */
const CONVINCING_SAMPLES = 4;

let calculators: ((message: Message) => number)[] | undefined;

/** Returns the catalogue models that fit every sample, sorted by their place in ORDERINGS. */
export function catalogueMatches(samples: readonly Sample[]): Match[] {
  calculators ??= CATALOGUE.map(calculatorOf);
  const values = calculators.map((calculate) => samples.map(({ message }) => calculate(message)));
  return ORDERINGS.flatMap((ordering) =>
    CATALOGUE.filter((_, at) =>
      values[at]?.every((value, index) => reorder(value, ordering) === samples[index]?.stored),
    ).map((model) => ({ model, ordering })),
  );
}

export function searchModels(given: readonly Sample[]): SearchResult {
  const samples = [
    ...new Map(given.map((sample) => [`${hexBytes(sample.message.bytes)} ${sample.stored}`, sample])).values(),
  ];
  const known = catalogueMatches(samples);
  const families = solveFamilies(samples);
  const solved = (families ?? [])
    .flatMap((family) => modelsOf(family, MAX_LISTED).map((model) => ({ model, ordering: family.ordering })))
    .filter((match) => !known.some((other) => sameMatch(match, other)))
    .sort((a, b) => unusualness(a.model) - unusualness(b.model));
  // There are 2^15 polynomials and 2^32 pairs of init and xorout, and each message leaves one in 2^16 of them.
  const estimate = BIT_ORDERS.length * 2 ** (47 - 16 * Math.min(samples.length, 2));
  const solutionCount = families?.reduce((sum, family) => sum + familySize(family), 0) ?? estimate;
  const need = furtherSample(samples, families);
  return {
    models: [...known, ...solved]
      .slice(0, MAX_LISTED)
      .map(({ model, ordering }) => ({ ...modelRecord(model), ordering })),
    solutionCount,
    decided: solutionCount > 0 && !need,
    message: need ?? conclusion(solutionCount, samples.length),
  };
}

function sameMatch(a: Match, b: Match): boolean {
  const keys = ['poly', 'init', 'refin', 'refout', 'xorout'] as const;
  return a.ordering === b.ordering && keys.every((key) => a.model[key] === b.model[key]);
}

function furtherSample(samples: readonly Sample[], families: readonly Family[] | undefined): string | undefined {
  if (families?.length === 0) return undefined;
  const lengths = new Set(samples.map(({ message }) => message.bits / 8));
  const shortest = Math.min(...lengths);
  const another = `${count(shortest + 1, 'byte')} before its CRC`;
  const [family, rival] = families ?? [];
  if (!family || rival || samples.length < CONVINCING_SAMPLES) {
    const more = lengths.size === 1 ? `, and one with ${another}` : '';
    return `The messages are too few to decide. Add another with ${count(shortest, 'byte')} before its CRC${more}.`;
  }
  // No message of whole bytes tells apart start values that differ by a factor which P shares with x^8 + 1.
  if (family.solutions.free.length <= degree(oddGcd(BigInt(family.poly) | 0x10000n, 0x101n))) return undefined;
  const reason = lengths.size === 1 ? 'All messages have one length, which' : 'This mix of lengths';
  return `${reason} cannot tell init from xorout. Add a message with ${another}.`;
}

function conclusion(solutions: number, messages: number): string {
  if (solutions === 0)
    return 'No 16-bit CRC fits them all. Check that each message is whole and ends in its two CRC bytes.';
  if (solutions === 1) return `One model fits all ${messages} messages.`;
  return `${solutions} models fit all ${messages} messages. They are equivalent: each gives the same CRC for any bytes.`;
}
