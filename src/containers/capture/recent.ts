/** This table forgets the entries that have not been used for longest, so that no capture can fill the memory. */
export class RecentEntries<Value> {
  #recent = new Map<string, Value>();
  #older = new Map<string, Value>();
  readonly #limit: number;
  readonly #release: (value: Value) => boolean;

  /** `release` is told of an entry that is to be forgotten, and returns false to keep it. */
  constructor(limit: number, release: (value: Value) => boolean = () => true) {
    this.#limit = limit;
    this.#release = release;
  }

  get(key: string): Value | undefined {
    const recent = this.#recent.get(key);
    if (recent !== undefined) return recent;
    const older = this.#older.get(key);
    return older === undefined ? undefined : this.set(key, older);
  }

  set(key: string, value: Value): Value {
    this.#older.delete(key);
    if (2 * this.#recent.size >= this.#limit) {
      const kept = [...this.#older].filter(([, older]) => !this.#release(older));
      [this.#older, this.#recent] = [this.#recent, new Map(kept)];
    }
    this.#recent.set(key, value);
    return value;
  }

  delete(key: string): void {
    this.#recent.delete(key);
    this.#older.delete(key);
  }

  values(): Value[] {
    return [...this.#older.values(), ...this.#recent.values()];
  }
}
