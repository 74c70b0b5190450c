// This file injects faults, for testing players. The same input, seed and counts always give the same bytes.
import type { Frame } from '../items/item.js';
import type { Patch } from '../items/patch.js';
import { offsetOfByte } from '../items/positions.js';
import type { Source } from '../items/source.js';
import { open, readEach } from '../read/open.js';
import type { Task } from '../read/task.js';
import { AacscopeError } from '../text/error.js';
import { rounded } from '../text/numbers.js';
import { copyPatched, type Write } from './sink.js';

export const FAULT_KINDS = [
  'flip-bits',
  'wrong-crcs',
  'drop-frames',
  'drop-bytes',
  'junk',
  'cut-head',
  'cut-tail',
] as const;

export type FaultKind = (typeof FAULT_KINDS)[number];

/** This is what `damage` prints for each fault. `offset` is in the input. */
export interface Fault {
  fault: FaultKind;
  frame: number;
  time: number;
  offset: number;
  /** This is the number of bytes that were changed, dropped or inserted. */
  length: number;
  /** A flipped bit is counted from the frame's first bit. */
  bit?: number;
}

/** Returns a random whole number below `limit`. */
type Random = (limit: number) => number;

const MAX_JUNK_BYTES = 256;

/** Returns a Mulberry32 generator, whose constants these are. */
function seeded(seed: number): Random {
  let state = seed >>> 0;
  return (limit) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit);
  };
}

/** Writes a damaged copy of the source, and returns the faults. No frame gets more than one. */
export async function damageSource(
  source: Source,
  task: Task,
  seed: number,
  counts: Partial<Record<FaultKind, number | undefined>>,
  write: Write,
): Promise<Fault[]> {
  const random = seeded(seed);
  const reading = open(source, task);
  const { info } = reading;
  let frameCount = 0;
  await readEach(reading, (item) => {
    if (item.kind === 'frame') frameCount++;
  });
  const plan = planFaults(counts, frameCount, random);
  // Bytes cannot come out of a container, or go into it, without wrecking all that follows. So there they are overwritten.
  const keepsLength = info.container !== undefined || info.framing.hasErrorCorrection === true;
  const [faults, patches]: [Fault[], Patch[]] = [[], []];
  await readEach(open(source, task), (frame) => {
    const kind = frame.kind === 'frame' ? plan.get(frame.index) : undefined;
    if (frame.kind !== 'frame' || !kind) return;
    const made = patchesFor(kind, frame, random, keepsLength, info.bytes);
    const { offset = 0 } = made.patches[0] ?? {};
    const length = made.patches.reduce((sum, patch) => sum + Math.max(patch.length, patch.insert?.length ?? 0), 0);
    faults.push({
      fault: kind,
      frame: frame.index,
      time: rounded(frame.time, 6),
      offset,
      length,
      ...(made.bit !== undefined && { bit: made.bit }),
    });
    patches.push(...made.patches);
  });
  await copyPatched(
    source,
    task,
    write,
    patches.sort((a, b) => a.offset - b.offset),
  );
  return faults;
}

function planFaults(
  counts: Partial<Record<FaultKind, number | undefined>>,
  frameCount: number,
  random: Random,
): Map<number, FaultKind> {
  const total = FAULT_KINDS.reduce((sum, kind) => sum + (counts[kind] ?? 0), 0);
  if (total > frameCount)
    throw new AacscopeError(
      'usage',
      `${total} faults need as many frames, but the stream has ${frameCount}. Name fewer, as with --flip-bits 1.`,
    );
  const plan = new Map<number, FaultKind>();
  if (counts['cut-head']) plan.set(0, 'cut-head');
  if (counts['cut-tail']) plan.set(frameCount - 1, 'cut-tail');
  for (const kind of FAULT_KINDS.filter((name) => !name.startsWith('cut'))) {
    for (const size = plan.size + (counts[kind] ?? 0); plan.size < size; ) {
      const frame = random(frameCount);
      if (!plan.has(frame)) plan.set(frame, kind);
    }
  }
  return plan;
}

function patchesFor(
  kind: FaultKind,
  frame: Frame,
  random: Random,
  keepsLength: boolean,
  inputBytes: number,
): { patches: Patch[]; bit?: number } {
  const { length } = frame;
  const xor = (byte: number, mask: number): Patch => ({
    offset: offsetOfByte(frame, byte),
    length: 1,
    insert: Uint8Array.of((frame.bytes[byte] ?? 0) ^ mask),
  });
  const inside = (): number => 1 + random(length - 1);
  const drop = (from: number, to: number): Patch[] =>
    keepsLength || frame.extents
      ? Array.from({ length: to - from }, (_, at) => xor(from + at, frame.bytes[from + at] ?? 0))
      : [{ offset: frame.offset + from, length: to - from }];
  switch (kind) {
    case 'flip-bits': {
      const bit = random(8 * length);
      return { patches: [xor(bit >>> 3, 0x80 >>> (bit & 7))], bit };
    }
    case 'wrong-crcs': {
      const check = frame.crcChecks[0];
      if (!check)
        throw new AacscopeError(
          'usage',
          'This stream has no CRCs to make wrong. Add them first: aacscope convert <file> --crc add -o protected.aac',
        );
      return { patches: [0, 1].map((at) => xor((check.bit >>> 3) + at, 1 + random(255))) };
    }
    case 'drop-frames':
      return { patches: drop(0, length) };
    case 'drop-bytes': {
      const from = inside();
      return { patches: drop(from, from + 1 + random(length - from)) };
    }
    case 'junk': {
      const insert = Uint8Array.from({ length: 1 + random(Math.min(MAX_JUNK_BYTES, length)) }, () => 1 + random(254));
      return {
        patches: keepsLength
          ? Array.from(insert, (mask, at) => xor(at, mask))
          : [{ offset: frame.offset, length: 0, insert }],
      };
    }
    case 'cut-head':
      return { patches: [{ offset: 0, length: offsetOfByte(frame, inside()) }] };
    case 'cut-tail': {
      const offset = offsetOfByte(frame, inside());
      return { patches: [{ offset, length: inputBytes - offset }] };
    }
  }
}
