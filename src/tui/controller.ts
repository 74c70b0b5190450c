// The controller routes keys and the mouse to the picker or the open stream, and tells the components when to draw.

import { dirname } from 'node:path';
import { showTab } from '../inspector/keys/moves.js';
import { OpenStream } from '../inspector/model/open-stream.js';
import { nextTrack, trackWords } from '../inspector/tracks.js';
import { Viewer } from '../inspector/viewer.js';
import { ScratchFile } from '../io/files/scratch-file.js';
import { keepInput } from '../io/input/kept-input.js';
import { shownName } from '../io/network/address.js';
import type { InputOptions } from '../io/network/capture.js';
import { messageOf } from '../text/error.js';
import { fileNameOf, saveAs, saveFrame, saveRepair } from './host/files.js';
import { Player } from './host/player.js';
import { isTooSmall, type Layout, layoutOf, type Size } from './layout.js';
import { Picker, type PickerRequest } from './picker/picker.js';
import { point } from './pointer.js';
import type { MouseEvent } from './terminal/input-decoder.js';
import type { Terminal } from './terminal/terminal.js';

/** In the help, the mouse acts as these keys. */
const HELP_KEYS = { click: 'escape', 'wheel-up': 'up', 'wheel-down': 'down' } as const;

export class Controller {
  picker: Picker | undefined;
  /** The viewer covers the picker while a stream is open. */
  viewer: Viewer<Layout> | undefined;
  readonly #terminal: Terminal;
  readonly #workerUrl: URL;
  readonly #quit: () => void;
  #version = 0;
  #listener: (() => void) | undefined;
  #drawing: NodeJS.Immediate | undefined;
  /** The stream was opened under this name, and with these options. */
  #opened: { name: string; options: InputOptions | undefined } | undefined;
  #isOpening = false;

  constructor(terminal: Terminal, workerUrl: URL, quit: () => void) {
    this.#workerUrl = workerUrl;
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
    this.picker = new Picker(folder, this.#workerUrl, this.changed);
  }

  async open(name: string, frame?: number, options?: InputOptions): Promise<void> {
    const onLoss: InputOptions['onLoss'] = ({ message }, isFinal) =>
      this.viewer?.say(`${message}${isFinal ? '' : ' Reconnecting.'}`);
    const notices: string[] = [];
    const onNotice = (message: string): void => {
      notices.push(message);
      // Until the screen is taken a notice is printed, and the footer then repeats it.
      if (this.viewer) this.viewer.say(message);
      else options?.onNotice?.(message);
    };
    const stream = await OpenStream.open(
      shownName(name),
      keepInput(name, { ...options, captures: undefined, onLoss, onNotice }),
      new ScratchFile(),
    );
    const host = {
      copy: (text: string) => this.#terminal.copy(text),
      saveFrame,
      saveRepair,
      saveAs,
      player: new Player(),
    };
    this.viewer?.close();
    this.#opened = { name, options };
    this.viewer = new Viewer(
      stream,
      frame,
      host,
      ({ columns }) => layoutOf(this.size, stream.report, columns),
      this.changed,
    );
    if (notices.length) this.viewer.say(notices.join(' '));
  }

  readonly press = (key: string): void => {
    this.#carryOut(this.viewer ? this.viewer.press(key) : this.picker?.press(key, this.size.rows));
  };

  readonly point = (event: MouseEvent): void => {
    if (isTooSmall(this.size)) return;
    const isHelpOpen = (this.viewer ?? this.picker)?.state.help !== undefined;
    if (isHelpOpen) this.press(HELP_KEYS[event.action]);
    else if (this.viewer) this.viewer.choose(point(this.viewer.state, this.viewer.context, event));
    else this.#carryOut(this.picker?.point(event, this.size.rows));
    this.changed();
  };

  #carryOut(request: PickerRequest): void {
    if (request === 'quit') this.#quit();
    else if (request === 'suspend') this.#suspend();
    else if (request === 'mouse') this.#toggleMouse();
    else if (request === 'files') this.#showFiles();
    else if (request === 'track') void this.#changeTrack();
    else if (typeof request === 'object') void this.#openPicked(request.open);
    this.changed();
  }

  #say(message: string): void {
    (this.viewer ?? this.picker)?.say(message);
  }

  #suspend(): void {
    if (this.#terminal.canSuspend) this.#terminal.suspend();
    else this.#say('This system cannot suspend a program. Press q to quit.');
  }

  #toggleMouse(): void {
    const isOn = this.#terminal.toggleMouse();
    this.#say(isOn ? 'The mouse is on.' : 'The mouse is off, so the terminal can select text. Press m to turn it on.');
  }

  async #openPicked(name: string): Promise<void> {
    if (this.#isOpening) return;
    this.#isOpening = true;
    await this.open(name).catch((error) => this.picker?.say(messageOf(error)));
    this.#isOpening = false;
  }

  /** The tab stays open. If the track cannot be read, the one before it stays too. */
  async #changeTrack(): Promise<void> {
    const [before, opened] = [this.viewer, this.#opened];
    if (!before || !opened || this.#isOpening) return;
    const track = nextTrack(before.context.stream);
    if (typeof track === 'string') return before.say(track);
    this.#isOpening = true;
    try {
      await this.open(opened.name, undefined, { ...opened.options, track });
      const { viewer } = this;
      if (viewer && !viewer.context.stream.refusal)
        viewer.choose({ ...showTab(viewer.state, before.state.tab), message: trackWords(viewer.context.stream) });
    } catch (error) {
      before.say(messageOf(error));
    }
    this.#isOpening = false;
    this.changed();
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
