// Holds the state between keys, carries out what keys ask for, and tells the components when to draw.
import { press } from './keys/keymap.js';
import { layoutOf, type Size } from './layout.js';
import type { OpenStream } from './model/open-stream.js';
import { initialState, type State, type World } from './state.js';
import type { Terminal } from './terminal/terminal.js';

export class Controller {
  state: State = initialState(0);
  readonly #stream: OpenStream;
  readonly #terminal: Terminal;
  readonly #quit: () => void;
  #version = 0;
  #listener: (() => void) | undefined;
  #drawing: NodeJS.Immediate | undefined;

  constructor(stream: OpenStream, terminal: Terminal, quit: () => void) {
    this.#stream = stream;
    this.#terminal = terminal;
    this.#quit = quit;
    stream.onProgress = () => this.changed();
  }

  readonly version = (): number => this.#version;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listener = listener;
    return () => {
      this.#listener = undefined;
    };
  };

  get size(): Size {
    return this.#terminal.size;
  }

  get world(): World {
    const stream = this.#stream;
    return { stream, layout: layoutOf(this.size, stream.report) };
  }

  press(key: string): void {
    const { request, ...state } = press(this.state, this.world, key);
    this.state = state;
    if (request === 'quit') this.#quit();
    if (request === 'suspend') this.#terminal.suspend();
    this.changed();
  }

  /** All the keys that have arrived are drawn as one picture, so a held key builds no backlog. */
  changed(): void {
    this.#drawing ??= setImmediate(() => {
      this.#drawing = undefined;
      this.#version++;
      this.#listener?.();
    });
  }
}
