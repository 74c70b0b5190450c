// SBR and parametric stereo code many values as changes from the frame before. A payload that was simply repeated would
// add its changes again, and a decoder turns the treble off when a value leaves its range. So a stand-in states the last
// values afresh, and moves them just so far that the changes in the frames after the hole stay in range.
import { psCodings, psVectors } from '../../aac/sbr/ps-parameters.js';
import type { SbrHeader, SbrPayload } from '../../aac/sbr/state.js';
import type { CodedVector, Parameter, PsData, PsHeader, SbrValues } from '../../aac/sbr/values.js';
import type { SteadyChannel, SteadySbr } from '../../aac/sbr/write.js';

export type ReadPayload = SbrPayload & { header: SbrHeader; values: SbrValues };

/** These count steps of 1.5 dB. Decoders refuse louder envelopes. */
const MAX_LEVEL = 118;
const MAX_BALANCE = 24;
/** These count steps of 3 dB. */
const MAX_NOISE = 30;
const MAX_NOISE_BALANCE = 12;

/** The changes since the hole have moved this band of the stand-in by so much. */
interface Drift {
  band: number;
  by: number;
}

/** A memory follows the SBR data of one channel element, as a decoder does. */
export class SbrMemory {
  #last: ReadPayload | undefined;
  #psHeader: PsHeader | undefined;
  /** This holds the last vector of each parameter. */
  readonly #vectors = new Map<Parameter, CodedVector>();
  /** These parameters have been stated afresh since the last hole, and so are as the encoder meant them. */
  readonly #fresh = new Set<Parameter>();

  markHole(): void {
    this.#fresh.clear();
  }
  /** Envelopes are held at the high resolution, in steps of 1.5 dB. */
  readonly #values = new Map<Parameter, number[]>();

  add(payload: ReadPayload): void {
    const { header, values } = payload;
    this.#last = payload;
    this.#psHeader = values.ps?.header ?? this.#psHeader;
    for (const vector of vectorsOf(values, this.#psHeader)) {
      this.#values.set(vector.parameter, valuesAfter(this.#values.get(vector.parameter), vector, header));
      this.#vectors.set(vector.parameter, vector);
      if (!vector.inTime) this.#fresh.add(vector.parameter);
    }
  }

  /** Says whether a decoder that has come this far would refuse the payload, since what it builds on was lost. */
  refuses({ header, values, fault }: ReadPayload): boolean {
    const psHeader = values.ps?.header ?? this.#psHeader;
    if (fault || (values.ps && psHeader && !psVectors(values.ps, psHeader))) return true;
    const held = new Map(this.#values);
    const [opened, fresh] = [new Set<Parameter>(), new Set(this.#fresh)];
    return vectorsOf(values, psHeader).some((vector) => {
      const { parameter, inTime, isCoarse } = vector;
      if (!inTime) fresh.add(parameter);
      if (fresh.has(parameter)) return false;
      const isFirst = !opened.has(parameter);
      opened.add(parameter);
      // Decoders do not convert a value whose steps or coupling have changed.
      const isRescaled =
        isCoarse !== this.#vectors.get(parameter)?.isCoarse || values.isCoupled !== this.#last?.values.isCoupled;
      if (isFirst && isRescaled) return true;
      const after = valuesAfter(held.get(parameter), vector, header);
      held.set(parameter, after);
      const { min, max } = rangeOf(parameter, values.isCoupled, psHeader);
      return after.some((value) => value < min || value > max);
    });
  }

  /** Returns the last values, with the envelopes `fade` steps lower. `following` are the payloads right after the stand-in. */
  standIn(fade: number, following: readonly ReadPayload[]): SteadySbr | undefined {
    if (!this.#last) return undefined;
    const { header, values: last, crc } = this.#last;
    const alike = following[0]?.header.key === header.key ? following : [];
    const next = alike[0]?.values ?? last;
    const psHeader = last.ps && this.#psHeaderFor(alike);
    const vectors = vectorsInTurn(alike, psHeader);
    const fitted = (parameter: Parameter, wanted: number[], min: number, max: number, lower = 0): number[] => {
      const drifts = driftsOf(parameter, vectors, wanted.length, header);
      // What the next frames build on is not faded, or their treble would stay low.
      const faded = drifts.length ? wanted : wanted.map((value) => value - lower);
      return faded.map((value, band) => {
        const moves = [0, ...drifts.filter((drift) => drift.band === band).map(({ by }) => by)];
        return Math.min(max, Math.max(min - Math.min(...moves), Math.min(value, max - Math.max(...moves))));
      });
    };
    const channels = (header.isPair ? ([0, 1] as const) : ([0] as const)).map((channel): SteadyChannel => {
      const isBalance = next.isCoupled && channel === 1;
      const recalled = (kind: 'envelope' | 'noise', bands: number, max: number, lower?: number): number[] => {
        // Where the coupling changes, the channels are taken to be equally loud.
        const isRecoupled = next.isCoupled !== last.isCoupled;
        const held = this.#recall(`${kind} ${isRecoupled ? 0 : channel}`, bands);
        return fitted(`${kind} ${channel}`, isRecoupled && isBalance ? held.fill(max / 2) : held, 0, max, lower);
      };
      const envelope = isBalance
        ? recalled('envelope', header.highBands, MAX_BALANCE)
        : recalled('envelope', header.highBands, MAX_LEVEL, fade);
      const isCoarse = next.vectors.find(({ parameter }) => parameter === `envelope ${channel}`)?.isCoarse ?? false;
      const firstMode = last.isCoupled ? 0 : channel * header.noiseBands;
      return {
        envelope: isCoarse ? envelope.map((value) => value >> 1) : envelope,
        isCoarse,
        noise: recalled('noise', header.noiseBands, isBalance ? MAX_NOISE_BALANCE : MAX_NOISE),
        inverseFiltering: last.inverseFiltering.slice(firstMode, firstMode + header.noiseBands),
      };
    });
    const ps = psHeader && { header: psHeader, iid: [0], icc: [0] };
    if (ps) {
      for (const { parameter, bands, min, max } of psCodings(ps.header))
        ps[parameter] = fitted(parameter, this.#recall(parameter, bands), min, max);
    }
    return { hasCrc: crc !== undefined, isCoupled: next.isCoupled, channels, ps };
  }

  #recall(parameter: Parameter, bands: number): number[] {
    return Array.from({ length: bands }, (_, band) => this.#values.get(parameter)?.[band] ?? 0);
  }

  /** A lost frame may have changed the header. The frames after it then fill their areas only under the new one. */
  #psHeaderFor(following: readonly ReadPayload[]): PsHeader | undefined {
    const held = this.#psHeader;
    const headerless: PsData[] = [];
    for (const { ps } of following.map(({ values }) => values)) {
      if (!ps || ps.header) break;
      headerless.push(ps);
    }
    const modes = [undefined, 1, 4, 0, 3, 2, 5];
    const others = modes.flatMap((iidMode) =>
      [held?.iccMode, ...modes].map((iccMode) => ({ iidMode, iccMode, hasExtension: false })),
    );
    const stated = following[0]?.values.ps?.header;
    return (
      [held ?? stated, ...others].find((header) => header && headerless.every((ps) => psVectors(ps, header))) ?? held
    );
  }
}

function valuesAfter(before: readonly number[] = [], vector: CodedVector, header: SbrHeader): number[] {
  let sum = 0;
  const after = stepsOf(vector).map((step, band) => {
    sum += step;
    return vector.inTime ? (before[highBandOf(band, vector, header)] ?? 0) + step : sum;
  });
  return atHighResolution(after, vector, header);
}

function rangeOf(
  parameter: Parameter,
  isCoupled: boolean,
  psHeader: PsHeader | undefined,
): { min: number; max: number } {
  const coding = psHeader && psCodings(psHeader).find((own) => own.parameter === parameter);
  const isBalance = isCoupled && parameter.endsWith('1');
  if (coding) return coding;
  if (parameter.startsWith('noise')) return { min: 0, max: isBalance ? MAX_NOISE_BALANCE : MAX_NOISE };
  return { min: 0, max: isBalance ? MAX_BALANCE : MAX_LEVEL };
}

function vectorsOf({ vectors, ps }: SbrValues, psHeader: PsHeader | undefined): CodedVector[] {
  return [...vectors, ...((ps && psHeader && psVectors(ps, psHeader)) ?? [])];
}

function vectorsInTurn(payloads: readonly ReadPayload[], firstPsHeader: PsHeader | undefined): CodedVector[] {
  let psHeader = firstPsHeader;
  return payloads.flatMap(({ values }) => {
    psHeader = values.ps?.header ?? psHeader;
    return vectorsOf(values, psHeader);
  });
}

/** Returns every drift that the vectors give a parameter, until one of them starts afresh. */
function driftsOf(parameter: Parameter, vectors: readonly CodedVector[], bands: number, header: SbrHeader): Drift[] {
  const all: Drift[] = [];
  let drifts = Array.from({ length: bands }, (_, band): Drift => ({ band, by: 0 }));
  for (const vector of vectors.filter((vector) => vector.parameter === parameter)) {
    if (!vector.inTime) break;
    const moved = stepsOf(vector).map((step, at): Drift => {
      const { band, by } = drifts[highBandOf(at, vector, header)] ?? { band: at, by: 0 };
      return { band, by: by + step };
    });
    all.push(...moved);
    drifts = atHighResolution(moved, vector, header);
  }
  return all;
}

function stepsOf({ differences, isCoarse }: CodedVector): number[] {
  return isCoarse ? differences.map((difference) => 2 * difference) : differences;
}

function hasLowResolution({ parameter, differences }: CodedVector, { highBands }: SbrHeader): boolean {
  return parameter.startsWith('envelope') && differences.length < highBands;
}

/** A band of the low resolution spans two of the high one. If their number is odd, the first spans only one. */
function highBandOf(band: number, vector: CodedVector, header: SbrHeader): number {
  return hasLowResolution(vector, header) ? Math.max(0, 2 * band - (header.highBands & 1)) : band;
}

function atHighResolution<Value>(values: Value[], vector: CodedVector, header: SbrHeader): Value[] {
  if (!hasLowResolution(vector, header)) return values;
  return Array.from({ length: header.highBands }, (_, band) => values[(band + (header.highBands & 1)) >> 1] as Value);
}
