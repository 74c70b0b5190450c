// This file solves linear systems over GF(2) by Gaussian elimination.

/** Each solution is `particular` XOR any choice of `free`. Bit n says whether column n is taken. */
export interface Solutions {
  particular: number;
  free: number[];
}

/** Finds which of up to 32 columns add up to the target. Returns undefined if no choice does. */
export function solveLinear(columns: readonly bigint[], target: bigint): Solutions | undefined {
  const basis: { value: bigint; taken: number }[] = [];
  const reduce = (start: bigint, first: number): { value: bigint; taken: number } => {
    let [value, taken] = [start, first];
    for (const row of basis) {
      if ((value ^ row.value) < value) [value, taken] = [value ^ row.value, taken ^ row.taken];
    }
    return { value, taken };
  };
  const free: number[] = [];
  columns.forEach((column, index) => {
    const row = reduce(column, 1 << index);
    if (row.value) basis.push(row);
    else free.push(row.taken);
  });
  const rest = reduce(target, 0);
  return rest.value ? undefined : { particular: rest.taken, free };
}

export function allSolutions({ particular, free }: Solutions): Int32Array {
  const all = new Int32Array(1 << free.length).fill(particular);
  free.forEach((vector, index) => {
    for (let at = 0; at < 1 << index; at++) all[(1 << index) + at] = (all[at] ?? 0) ^ vector;
  });
  return all;
}
