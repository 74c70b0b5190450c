// A stream under inspection. It is indexed in the background, in slices short enough to leave keys responsive.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { isSuspect } from '../../diagnose/crc/explanation.js';
import { neighboursOf } from '../../diagnose/crc/hypotheses.js';
import { Diagnosis } from '../../diagnose/diagnosis.js';
import type { Report } from '../../diagnose/report.js';
import { messageOf } from '../../io/errors.js';
import type { KeptInput } from '../../io/kept-input.js';
import { stopCaptures } from '../../io/network/capture.js';
import type { Frame, Item } from '../../items/item.js';
import { framingOf } from '../../read/formats.js';
import { StreamReader } from '../../read/stream-reader.js';
import { ItemStore, type Shown } from './item-store.js';
import { RowIndex, severityOfItem } from './row-index.js';
import { Timeline } from './timeline.js';

const SLICE_MS = 4;
const PROGRESS_MS = 200;

export class OpenStream {
  readonly name: string;
  readonly input: KeptInput;
  readonly index = new RowIndex();
  readonly timeline = new Timeline();
  /** Called when more of the stream is known. */
  onProgress: () => void = () => {};
  isIndexed = false;
  /** Why the stream cannot be read any further, or again. */
  trouble: string | undefined;
  readonly #reader: StreamReader;
  readonly #diagnosis: Diagnosis;
  readonly #store: ItemStore;
  readonly #steps: AsyncGenerator<void>;
  #report: Report | undefined;
  #shown: { row: number; shown: Shown } | undefined;
  #closed = false;

  private constructor(name: string, input: KeptInput) {
    this.name = name;
    this.input = input;
    this.#reader = new StreamReader(input, { isWatched: true });
    this.#diagnosis = new Diagnosis({ name });
    this.#diagnosis.crc.leavesSearchToCaller = true;
    this.#store = new ItemStore(input);
    this.#steps = this.#reader.steps((item) => this.#add(item));
  }

  /** Resolves as soon as there is a frame to show, and rejects if the input is no AAC. */
  static async open(name: string, input: KeptInput): Promise<OpenStream> {
    const stream = new OpenStream(name, input);
    try {
      while (stream.index.frameCount === 0) await stream.#steps.next();
    } catch (error) {
      stream.close();
      throw error;
    }
    return stream;
  }

  get report(): Report {
    this.#report ??= this.#diagnosis.report(this.#reader.info);
    return this.#report;
  }

  /** From 0 to 1, or undefined for a pipe. */
  get progress(): number | undefined {
    return this.input.size && this.index.at(this.index.length - 1).offset / this.input.size;
  }

  get isLive(): boolean {
    return !this.isIndexed && (this.input.broadcast?.isLive ?? false);
  }

  async indexRest(): Promise<void> {
    const ticker = setInterval(() => this.#announce(), PROGRESS_MS);
    const { crc } = this.#diagnosis;
    let sliceStart = performance.now();
    const runSlices = async (step: () => boolean | Promise<boolean>): Promise<void> => {
      while (!this.#closed && (crc.searchNext() || (await step()))) {
        if (performance.now() - sliceStart < SLICE_MS) continue;
        await nextTurn();
        sliceStart = performance.now();
      }
    };
    await runSlices(async () => !(await this.#steps.next()).done).catch((error) => {
      this.trouble = messageOf(error);
    });
    crc.finish();
    await runSlices(() => false);
    clearInterval(ticker);
    this.isIndexed = true;
    this.#announce();
  }

  shown(row: number): Shown {
    if (this.#shown?.row === row) return this.#shown.shown;
    try {
      this.input.assertIntact();
    } catch (error) {
      this.trouble = messageOf(error);
    }
    const shown = this.#store.load(row, this.index.at(row));
    const { item } = shown;
    if (item.kind === 'frame' && isSuspect(item)) {
      shown.explanation = this.#diagnosis.crc.explain(
        item,
        neighboursOf(this.#frame(item.index - 1), this.#frame(item.index + 1)),
        true,
      );
    }
    this.#shown = { row, shown };
    return shown;
  }

  *framesFrom(row: number): Generator<Frame> {
    for (let index = this.index.at(row).index; index < this.index.frameCount && !this.#closed; index++) {
      const frame = this.#frame(index);
      if (frame) yield frame;
    }
  }

  close(): void {
    this.#closed = true;
    stopCaptures();
    this.#store.close();
    this.input.close();
  }

  #frame(index: number): Frame | undefined {
    const row = index < 0 ? undefined : this.index.rowOfFrame(index);
    const item = row === undefined ? undefined : this.#store.load(row, this.index.at(row), false).item;
    return item?.kind === 'frame' ? item : undefined;
  }

  #add(item: Item): void {
    if (this.#closed) return;
    this.#diagnosis.add(item);
    if (item.kind === 'group' && item.correction && !item.code) return;
    this.index.add(item);
    this.timeline.add(item, severityOfItem(item));
    this.#store.add(
      item,
      item.kind === 'frame'
        ? !item.extents && !framingOf(item).hasErrorCorrection
        : this.#reader.info.wrappers.length === 0,
    );
  }

  #announce(): void {
    this.#report = undefined;
    this.#shown = undefined;
    if (!this.#closed) this.onProgress();
  }
}
