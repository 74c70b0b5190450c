const PAGE_BITS = 14;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

type Page = Uint8Array | Uint32Array | Float64Array;

/**
 * A column is a growing list of numbers. It keeps them in typed pages, so that growth never copies and a page of zeros
 * takes no memory.
 */
export class Column {
  length = 0;
  readonly #pages: (Page | undefined)[] = [];
  readonly #Page: new (
    length: number,
  ) => Page;

  constructor(kind: new (length: number) => Page) {
    this.#Page = kind;
  }

  push(value: number): void {
    this.set(this.length, value);
  }

  /** Replaces a value, or adds one beyond the end. Those that it skips are 0. */
  set(at: number, value: number): void {
    if (at >= this.length) this.length = at + 1;
    if (value === this.at(at)) return;
    const page = this.#pages[at >>> PAGE_BITS] ?? new this.#Page(PAGE_MASK + 1);
    this.#pages[at >>> PAGE_BITS] = page;
    page[at & PAGE_MASK] = value;
  }

  at(index: number): number {
    return this.#pages[index >>> PAGE_BITS]?.[index & PAGE_MASK] ?? 0;
  }

  /** Returns the last index whose value is at most `value`, or -1. The column must be in ascending order. */
  floor(value: number): number {
    return firstWhere(this.length, (at) => this.at(at) > value) - 1;
  }
}

/** Returns the first index below `length` that passes `test`, or `length`. All later indexes must pass too. */
export function firstWhere(length: number, test: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
