// The numbers in an MPD start afresh in each period, and need not move on with a timeline. A live window needs numbers
// that last, so a segment is known by the time at which it starts.

export class Numbering {
  /** These are the numbers of the last listing's segments, by their start in milliseconds. */
  #numbers = new Map<number, number>();
  #last: { start: number; number: number } | undefined;

  /** Returns the number of the first of the segments that start at these seconds. `own` is its number in the manifest. */
  sequenceOf(starts: readonly number[], seconds: number, own: number): number {
    const [first] = starts;
    if (first === undefined) return own;
    const keys = starts.map((start) => Math.round(1000 * start));
    const known = keys.findIndex((key) => this.#numbers.has(key));
    const estimate = this.#last ? this.#last.number + Math.round((first - this.#last.start) / seconds) : own;
    const sequence = known < 0 ? estimate : (this.#numbers.get(keys[known] as number) as number) - known;
    this.#numbers = new Map(keys.map((key, at) => [key, sequence + at]));
    this.#last = { start: starts.at(-1) ?? first, number: sequence + starts.length - 1 };
    return sequence;
  }
}
