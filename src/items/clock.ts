/** A sample clock tells the time of a stream from its count of samples, since a sum of durations would drift. */
export class SampleClock {
  /** The rate last changed at this time. */
  #epoch = 0;
  #samples = 0;
  #rate = 0;

  get seconds(): number {
    return this.#rate ? this.#epoch + this.#samples / this.#rate : this.#epoch;
  }

  /** Counts from here on at this rate. A frame that names no valid rate gives 0, and the last rate then holds. */
  setRate(sampleRate: number): void {
    if (!sampleRate || sampleRate === this.#rate) return;
    this.#epoch = this.seconds;
    this.#samples = 0;
    this.#rate = sampleRate;
  }

  /** Moves on by this many samples, and returns their duration in seconds. */
  advance(samples: number): number {
    if (!this.#rate) return 0;
    this.#samples += samples;
    return samples / this.#rate;
  }

  /** Moves on by time that no samples account for. */
  skip(seconds: number): void {
    this.#epoch += seconds;
  }
}
