// The level scan measures every frame for the timeline. It starts with frames far apart and then fills in between
// them, so that an hour has its outline at once.
import type { OpenStream } from './open-stream.js';
import { runScan, type Scan, type ScanStatus } from './scan.js';
import { meanPower, spectraOf } from './spectra.js';

/** Each pass takes the rows midway between those of the passes before it. */
const HALVINGS = 16;
/** The scan rests this long after a key, so that the key's picture does not wait for it. */
const REST_MS = 100;

export class LevelScan implements Scan {
  readonly #stream: OpenStream;
  readonly #passes = [
    { row: 0, stride: 2 ** HALVINGS },
    ...Array.from({ length: HALVINGS }, (_, pass) => 2 ** (HALVINGS - pass)).map((stride) => ({
      row: stride / 2,
      stride,
    })),
  ];
  #measuredRows = 0;
  #restsUntil = 0;
  #abort: AbortController | undefined;

  constructor(stream: OpenStream) {
    this.#stream = stream;
  }

  /** This is the share of the rows that has been measured, from 0 to 1. */
  get progress(): number {
    return this.#measuredRows / this.#stream.index.length;
  }

  step(): ScanStatus {
    if (performance.now() < this.#restsUntil) return 'waiting';
    const { index, timeline, isIndexed } = this.#stream;
    const pass = this.#passes.find(({ row }) => row < index.length);
    if (!pass) return isIndexed ? 'done' : 'waiting';
    const levels = spectraOf(this.#stream.frameAt(pass.row)).flatMap(({ channels }) =>
      channels.map(({ level }) => level),
    );
    if (levels.length > 0) timeline.addPower(index.at(pass.row).time, meanPower(levels));
    pass.row += pass.stride;
    this.#measuredRows++;
    return 'working';
  }

  /** Goes on from where the scan was stopped. */
  start(onProgress: () => void, onFailure: (error: unknown) => void): void {
    if (this.#abort) return;
    this.#abort = new AbortController();
    this.#restsUntil = 0;
    runScan(this, this.#abort.signal, onProgress).catch(onFailure);
  }

  rest(): void {
    this.#restsUntil = performance.now() + REST_MS;
  }

  stop(): void {
    this.#abort?.abort();
    this.#abort = undefined;
  }
}
