/** A series is a growing list of numbers. It takes no memory while they are all equal, as most header fields are. */
export class Series {
  length = 0;
  #first = Number.NaN;
  #values: Float64Array | undefined;

  /** `index` must not be below `length`. The entries that it skips are NaN. */
  set(index: number, value: number): void {
    if (index === 0) this.#first = value;
    const isStillConstant = !this.#values && index === this.length && value === this.#first;
    if (!isStillConstant) {
      if (!this.#values || index >= this.#values.length) {
        const larger = new Float64Array(2 * index + 1024).fill(Number.NaN);
        larger.set(this.values());
        this.#values = larger;
      }
      this.#values[index] = value;
    }
    this.length = index + 1;
  }

  at(index: number): number {
    if (index >= this.length) return Number.NaN;
    return this.#values ? (this.#values[index] as number) : this.#first;
  }

  values(): Float64Array {
    return this.#values?.subarray(0, this.length) ?? new Float64Array(this.length).fill(this.#first);
  }
}
