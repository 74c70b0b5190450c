// The controller routes keys to the picker or the open stream, and tells the components when to draw.

import { dirname } from 'node:path';
import { messageOf } from '../io/errors.js';
import { keepInput } from '../io/kept-input.js';
import { shownName } from '../io/network/address.js';
import type { InputOptions } from '../io/network/capture.js';
import { fileNameOf } from './actions/file-name.js';
import type { Size } from './layout.js';
import { OpenStream } from './model/open-stream.js';
import { Picker } from './picker/picker.js';
import type { Terminal } from './terminal/terminal.js';
import { Viewer } from './viewer.js';

export class Controller {
  picker: Picker | undefined;
  /** The viewer covers the picker while a stream is open. */
  viewer: Viewer | undefined;
  readonly #terminal: Terminal;
  readonly #quit: () => void;
  #version = 0;
  #listener: (() => void) | undefined;
  #drawing: NodeJS.Immediate | undefined;
  #isOpening = false;

  constructor(terminal: Terminal, quit: () => void) {
    this.#terminal = terminal;
    this.#quit = quit;
  }

  readonly version = (): number => this.#version;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listener = listener;
    return () => {
      this.#listener = undefined;
    };
  };

  /** Schedules a redraw. All the keys that have arrived by then share it, so a held key builds no backlog. */
  readonly changed = (): void => {
    this.#drawing ??= setImmediate(() => {
      this.#drawing = undefined;
      this.#version++;
      this.#listener?.();
    });
  };

  get size(): Size {
    return this.#terminal.size;
  }

  pick(folder: string): void {
    this.picker = new Picker(folder, this.changed);
  }

  async open(name: string, frame?: number, options?: InputOptions): Promise<void> {
    const onLoss: InputOptions['onLoss'] = ({ message }, isFinal) =>
      this.viewer?.say(`${message}${isFinal ? '' : ' Reconnecting.'}`);
    const stream = await OpenStream.open(shownName(name), keepInput(name, { ...options, onLoss }));
    this.viewer = new Viewer(stream, frame, () => this.size, this.changed);
  }

  press(key: string): void {
    const request = this.viewer ? this.viewer.press(key) : this.picker?.press(key, this.size.rows);
    if (request === 'quit') this.#quit();
    else if (request === 'suspend') this.#terminal.suspend();
    else if (request === 'files') this.#showFiles();
    else if (typeof request === 'object') void this.#openPicked(request.open);
    this.changed();
  }

  async #openPicked(name: string): Promise<void> {
    if (this.#isOpening) return;
    this.#isOpening = true;
    await this.open(name).catch((error) => this.picker?.say(messageOf(error)));
    this.#isOpening = false;
  }

  #showFiles(): void {
    try {
      if (!this.picker) this.pick(dirname(fileNameOf(this.viewer?.context.stream.name ?? '')));
      this.viewer?.close();
      this.viewer = undefined;
    } catch (error) {
      this.viewer?.say(messageOf(error));
    }
  }
}
