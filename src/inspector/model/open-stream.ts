// An open stream is the model behind the inspector. It is indexed in the background, in turns short enough to
// keep keys responsive.

import type { SyntaxNode } from '../../bits/field-tree.js';
import { isSuspect } from '../../diagnose/crc/explanation.js';
import { neighboursOf } from '../../diagnose/crc/suspect.js';
import { type Diagnosis, diagnose } from '../../diagnose/diagnosis.js';
import type { Report } from '../../diagnose/report.js';
import type { Frame, Item } from '../../items/item.js';
import { type KeptInput, type RandomAccess, seemsLive } from '../../items/source.js';
import { containerShownBy, describedContainer } from '../../read/container-tree.js';
import { framingOf } from '../../read/formats.js';
import { open, readEach } from '../../read/open.js';
import { sharedHeaderOf, syntaxOf } from '../../read/syntax.js';
import { INTERACTIVE_PACE, Task } from '../../read/task.js';
import { AacscopeError, messageOf } from '../../text/error.js';
import type { Scratch } from '../host.js';
import { ContainerModel } from './container-model.js';
import { ItemStore, type LoadedItem } from './item-store.js';
import { RowIndex, severityOfItem } from './row-index.js';
import type { Sound } from './sound.js';
import { Spectrogram } from './spectrogram.js';
import { Timeline } from './timeline.js';

export class OpenStream {
  readonly name: string;
  readonly input: KeptInput;
  readonly index = new RowIndex();
  readonly timeline = new Timeline();
  readonly spectrogram = new Spectrogram(this);
  /** The decoder takes long to load, so this is there only after `loadSound`. */
  sound: Sound | undefined;
  readonly container = new ContainerModel(() => this.#file);
  /** This message says why a container has no audio that can be read. The stream then has only its Container tab. */
  refusal: string | undefined;
  /** This callback runs whenever more of the stream has been indexed. */
  onProgress: () => void = () => {};
  isIndexed = false;
  /** This message says why the input can no longer be read. */
  readError: string | undefined;
  readonly #abort = new AbortController();
  readonly #diagnosis: Diagnosis;
  readonly #store: ItemStore;

  #report: Report | undefined;
  /** This many bytes of a pipe or an address had come when progress was last told. */
  #received: number | undefined;
  #cached: { row: number; loaded: LoadedItem } | undefined;

  private constructor(name: string, input: KeptInput, scratch: Scratch) {
    this.name = name;
    this.input = input;
    const task = new Task({ signal: this.#abort.signal });
    this.#diagnosis = diagnose(open(input, task, { isWatched: true }), { name });
    this.#store = new ItemStore({ read: (position, length) => this.#read(position, length) }, scratch);
  }

  /** Resolves as soon as there is a frame to show, and rejects if the input is neither AAC nor a container. */
  static async open(name: string, input: KeptInput, scratch: Scratch): Promise<OpenStream> {
    const stream = new OpenStream(name, input, scratch);
    try {
      while (stream.index.frameCount === 0)
        for (const item of (await stream.#diagnosis.batches.next()).value ?? []) stream.#add(item);
    } catch (error) {
      if (stream.#opensWithoutAudio(error)) return stream;
      stream.close();
      throw error;
    }
    return stream;
  }

  get report(): Report {
    this.#report ??= this.#diagnosis.report();
    return this.#report;
  }

  /** Returns the share of the input that is indexed, from 0 to 1, or undefined for a pipe. */
  get progress(): number | undefined {
    const size = this.#diagnosis.info.pasted?.bytes.length ?? this.input.size;
    return size && this.index.at(this.index.length - 1).offset / size;
  }

  /** Returns the number of rows, which is an estimate until the stream is indexed. */
  get expectedRows(): number {
    return this.isIndexed ? this.index.length : this.index.length / (this.progress || 1);
  }

  get isLive(): boolean {
    return !this.isIndexed && seemsLive(this.input.broadcast);
  }

  async loadSound(): Promise<void> {
    const { Sound } = await import('./sound.js');
    this.sound ??= new Sound((index) => this.#frame(index));
    this.#cached = undefined;
  }

  loadContainer(): Promise<void> {
    const { report } = this;
    const container = (this.refusal && containerShownBy(this.#file)) || describedContainer(report);
    return this.container.load(container, report.tracks?.find(({ selected }) => selected)?.id);
  }

  async indexRest(): Promise<void> {
    if (this.isIndexed) return;
    // A broadcast may fall silent just after its last frames, so progress is told by the clock and not by the task.
    const ticker = setInterval(() => this.#announce(), INTERACTIVE_PACE.progressMs);
    const noteFailure = (error: unknown): void => {
      this.readError ??= messageOf(error);
    };
    await readEach(this.#diagnosis, (item) => this.#add(item)).catch(noteFailure);
    await this.#diagnosis.finish().catch(noteFailure);
    clearInterval(ticker);
    this.isIndexed = true;
    this.#announce();
  }

  itemAt(row: number): LoadedItem {
    if (this.#cached?.row === row) return this.#cached.loaded;
    try {
      this.input.assertIntact();
    } catch (error) {
      this.readError = messageOf(error);
    }
    const loaded = this.#store.load(row, this.index.at(row));
    const { item } = loaded;
    if (item.kind === 'frame' && isSuspect(item)) {
      loaded.explanation = this.#diagnosis.crc.explain(
        item,
        neighboursOf(this.#frame(item.index - 1), this.#frame(item.index + 1)),
        true,
      );
    }
    if (item.kind === 'gap' && item.code === 'truncated-frame')
      loaded.syntax = this.#cutHeader(loaded.bytes, item.index);
    this.#cached = { row, loaded };
    return loaded;
  }

  /** Returns the row's frame without its tree, or undefined if the row holds something else. */
  frameAt(row: number): Frame | undefined {
    const { item } = this.#store.load(row, this.index.at(row), false);
    return item.kind === 'frame' ? item : undefined;
  }

  /** Returns the number of frames that a row says are missing. */
  missingAt(row: number): number {
    return this.#store.load(row, this.index.at(row), false).item.missing?.frames ?? 0;
  }

  *framesFrom(row: number): Generator<Frame> {
    for (let index = this.index.at(row).index; index < this.index.frameCount && !this.#closed; index++) {
      const frame = this.#frame(index);
      if (frame) yield frame;
    }
  }

  *itemsFrom(first: number): Generator<Item> {
    for (let row = first; row < this.index.length && !this.#closed; row++) {
      const { item, bytes } = this.#store.load(row, this.index.at(row), false);
      yield item.kind === 'tag' || item.kind === 'group' ? { ...item, bytes } : item;
    }
  }

  close(): void {
    this.#abort.abort();
    this.#store.close();
    this.input.close();
  }

  get #closed(): boolean {
    return this.#abort.signal.aborted;
  }

  get #file(): RandomAccess {
    const { pasted, bytes } = this.#diagnosis.info;
    this.#received ??= bytes;
    return {
      size: pasted?.bytes.length ?? this.input.size ?? this.#received,
      read: (position, length) => this.#read(position, length),
    };
  }

  /** A wrong option is the user's to put right, so it is still an error. The one row stands for the whole file. */
  #opensWithoutAudio(error: unknown): boolean {
    if (!(error instanceof AacscopeError) || error.code === 'usage' || !containerShownBy(this.#file)) return false;
    this.refusal = error.message;
    this.isIndexed = true;
    if (this.index.length === 0)
      this.#add({
        kind: 'gap',
        code: 'junk',
        detail: undefined,
        index: 0,
        offset: 0,
        length: this.#file.size,
        time: 0,
      });
    return true;
  }

  /** Reads at an item's offset, which in pasted text counts the bytes that it spells. */
  #read(position: number, length: number): Uint8Array {
    return (
      this.#diagnosis.info.pasted?.bytes.subarray(position, position + length) ?? this.input.read(position, length)
    );
  }

  /** Reads what is left of a cut frame's header, in the context of the frame before it. */
  #cutHeader(bytes: Uint8Array, nextIndex: number): SyntaxNode[] {
    const context = this.#frame(Math.max(0, nextIndex - 1))?.context;
    if (!context || sharedHeaderOf(context)) return [];
    return syntaxOf({ bytes, context }).filter(({ name }) => name !== 'raw_data_block');
  }

  #frame(index: number): Frame | undefined {
    const row = index < 0 ? undefined : this.index.rowOfFrame(index);
    return row === undefined ? undefined : this.frameAt(row);
  }

  #add(item: Item): void {
    if (this.#closed) return;

    const isOnlyCorrectionCount = item.kind === 'group' && item.correction && !item.code;
    if (isOnlyCorrectionCount) return;
    const row = item.kind === 'gap' && item.isRevised ? this.index.rowAtOffset(item.offset) : this.index.length;
    this.index.set(row, item);
    this.timeline.add(item, severityOfItem(item));
    const isVerbatim =
      item.kind === 'frame'
        ? !item.extents && !item.context.isTranslated && !framingOf(item).hasErrorCorrection
        : this.#diagnosis.info.wrappers.length === 0;
    this.#store.set(row, item, isVerbatim);
  }

  #announce(): void {
    this.#report = undefined;
    this.#cached = undefined;
    this.#received = undefined;
    if (!this.#closed) this.onProgress();
  }
}
