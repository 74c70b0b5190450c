// The viewer holds the state of one open stream between keys, and carries out what the keys request.

import type { Target } from '../framings/framing.js';
import { hasProblem } from '../items/item.js';
import { framingOf, PLAYABLE_FRAMINGS } from '../read/formats.js';
import { playableTarget, Reframer } from '../rewrite/reframer.js';
import { exportFrame } from './actions/export-frame.js';
import { Player } from './actions/player.js';
import { writeCopy } from './actions/write-copy.js';
import { press } from './keys/keymap.js';
import { goTo } from './keys/prompt.js';
import { layoutOf, type Size } from './layout.js';
import type { OpenStream } from './model/open-stream.js';
import { initialState, type Request, type State, type ViewContext } from './state.js';

export class Viewer {
  state: State = initialState(0);
  readonly #stream: OpenStream;
  readonly #size: () => Size;
  readonly #changed: () => void;
  readonly #player = new Player();
  /** The viewer jumps to this frame once it is indexed, unless a key is pressed first. */
  #startFrame: number | undefined;
  /** On a live stream, the cursor keeps to the end until the user moves it away. */
  #followsEnd: boolean;
  #isWriting = false;

  constructor(stream: OpenStream, frame: number | undefined, size: () => Size, changed: () => void) {
    this.#stream = stream;
    this.#startFrame = frame;
    this.#followsEnd = stream.isLive && frame === undefined;
    this.#size = size;
    this.#changed = changed;
    stream.onProgress = () => this.#catchUp();
    this.#catchUp();
    void stream.indexRest();
  }

  get context(): ViewContext {
    return { stream: this.#stream, layout: layoutOf(this.#size(), this.#stream.report) };
  }

  /** Returns what the key asks of the application as a whole. */
  press(key: string): Request | undefined {
    const { request, ...state } = press(this.state, this.context, key);
    const isMove = state.row !== this.state.row || key === 'G' || key === 'end';
    if (isMove) this.#followsEnd = this.#stream.isLive && state.row === this.#stream.index.length - 1;
    this.state = state;
    this.#startFrame = undefined;
    if (request === 'export') this.say(exportFrame(this.#stream.name, this.#stream.itemAt(state.row)));
    else if (request === 'write') void this.#write();
    else if (request === 'play') this.#togglePlaying();
    else if (request === 'files' && this.#isWriting) this.say('The copy is still being written.');
    else return request;
    return undefined;
  }

  say(message: string): void {
    this.state = { ...this.state, message };
    this.#changed();
  }

  close(): void {
    this.#player.stop();
    this.#stream.close();
  }

  #catchUp(): void {
    const { index, isIndexed } = this.#stream;
    if (this.#followsEnd) this.state = { ...this.state, row: index.length - 1 };
    if (this.#startFrame !== undefined && (this.#startFrame < index.frameCount || isIndexed)) {
      this.state = goTo({ ...this.state, message: undefined }, this.context, String(this.#startFrame));
      this.#startFrame = undefined;
    }
    if (this.#startFrame === undefined) this.#changed();
    else this.say(`Reading on to frame ${this.#startFrame}…`);
  }

  async #write(): Promise<void> {
    this.say('Writing a repaired copy…');
    if (this.#isWriting) return;
    this.#isWriting = true;
    this.say(await writeCopy(this.#stream));
    this.#isWriting = false;
  }

  #togglePlaying(): void {
    if (this.#player.isPlaying) {
      this.#player.stop();
      this.say('Stopped.');
    } else {
      // Players take ADTS most readily, but its header cannot signal every configuration.
      const first = this.#stream.framesFrom(this.state.row).next().value;
      const target = first ? playableTarget(first.config) : PLAYABLE_FRAMINGS[0];
      void this.#player.play(this.#playable(target), target.writer.ffmpegName ?? target.id, (message) =>
        this.say(message),
      );
    }
  }

  *#playable(target: Target): Generator<Uint8Array> {
    const reframer = new Reframer(target);
    for (const frame of this.#stream.framesFrom(this.state.row)) {
      if (!hasProblem(frame, 'damaged-frame')) yield* reframer.wrap(frame, framingOf(frame).accessUnits(frame) ?? []);
    }
  }
}
