// The viewer holds the state of one open stream between keys, and carries out what the keys request.

import { messageOf } from '../text/error.js';
import type { Host, WriteOrder } from './host.js';
import { endSearch, settleFilter } from './keys/finding.js';
import { goTo } from './keys/go-to.js';
import { press } from './keys/keymap.js';
import { Finder } from './model/finder.js';
import { LevelScan } from './model/level-scan.js';
import { listedRows } from './model/listed-rows.js';
import type { OpenStream } from './model/open-stream.js';

import { exportFrame, writeCopy } from './saving.js';
import { initialState, type Request, type State, type View, type ViewContext } from './state.js';

export class Viewer<Layout extends View> {
  state: State = initialState(0);
  readonly #stream: OpenStream;
  readonly #host: Host;
  readonly #layoutFor: (state: State) => Layout;
  readonly #changed: () => void;
  readonly #finder: Finder;
  readonly #levels: LevelScan;

  /** The viewer jumps to this frame once it is indexed, unless a key is pressed first. */
  #startFrame: number | undefined;
  /** On a live stream, the cursor keeps to the end until the user moves it away. */
  #followsEnd: boolean;
  #isWriting = false;

  constructor(
    stream: OpenStream,
    frame: number | undefined,
    host: Host,
    layoutFor: (state: State) => Layout,
    changed: () => void,
  ) {
    this.#stream = stream;
    this.#startFrame = frame;
    this.#followsEnd = stream.isLive && frame === undefined;
    this.#host = host;
    this.#layoutFor = layoutFor;
    this.#changed = changed;
    this.#levels = new LevelScan(stream);
    this.#finder = new Finder(stream, {
      onSearchProgress: changed,
      onSearchEnd: (match, start) => this.#show(endSearch(this.state, this.context, match, start)),
      onFilterProgress: () => this.#show(settleFilter(this.state, this.context)),
      onFailure: (message) => this.#show({ ...this.state, seek: undefined, filter: undefined, message }),
    });
    stream.onProgress = () => this.#catchUp();
    if (stream.refusal) this.#accept({ ...this.state, tab: 'Container', focus: 'detail' }, false);
    this.#catchUp();
    void stream.indexRest();
  }

  get context(): ViewContext<Layout> {
    const { matches, searchProgress } = this.#finder;
    const layout = this.#layoutFor(this.state);
    return { stream: this.#stream, layout, matches, searchProgress, levelProgress: this.#levels.progress };
  }

  /** Returns what the key asks of the application as a whole. */
  press(key: string): Request | undefined {
    const { request, copied, ...state } = press(this.state, this.context, key);
    const { saveAs } = this.#host;
    const order = request === 'write-chosen' || !saveAs ? state.writing : undefined;
    this.#accept(order ? { ...state, writing: undefined } : state, key === 'G' || key === 'end');
    if (copied) this.#host.copy(copied);
    if (request === 'export') this.say(exportFrame(this.#host, this.#stream.name, this.#stream.itemAt(state.row)));
    else if (order || request === 'write') void this.#write(order);
    else if (request === 'play') void this.#togglePlaying();
    else if ((request === 'files' || request === 'track') && this.#isWriting)
      this.say('The copy is still being written.');
    else return request;
    return undefined;
  }

  /** Takes on a state that the user has chosen without a key, as with the mouse. */
  choose(state: State): void {
    this.#accept(state, false);
  }

  say(message: string): void {
    this.#show({ ...this.state, message });
  }

  close(): void {
    this.#finder.close();
    this.#levels.stop();
    this.#host.player.stop();
    this.#stream.close();
  }

  /** Takes on a state that no key caused. */
  #show(state: State): void {
    this.state = state;
    this.#finder.follow(state);
    this.#changed();
  }

  #lastRow(): number {
    const rows = listedRows(this.state, this.context);
    return rows.length ? rows.rowAt(rows.length - 1) : this.state.row;
  }

  #accept(state: State, asksForEnd: boolean): void {
    const isMove = state.row !== this.state.row || asksForEnd;
    if (isMove) this.#followsEnd = this.#stream.isLive && state.row === this.#lastRow();
    if (state.seek) this.#followsEnd = false;
    this.state = state;
    this.#startFrame = undefined;
    this.#finder.follow(state);
    if (state.showsLevel) this.#levels.start(this.#changed, (error) => this.say(messageOf(error)));
    else this.#levels.stop();
    this.#levels.rest();
    if (state.tab === 'Spectrum' && !this.#stream.sound) void this.#stream.loadSound().then(this.#changed);
    if (state.tab === 'Container' && !this.#stream.container.tree)
      void this.#stream.loadContainer().then(this.#changed);
  }

  #catchUp(): void {
    const { index, isIndexed } = this.#stream;
    if (this.#followsEnd) this.state = { ...this.state, row: this.#lastRow() };
    if (this.#startFrame !== undefined && (this.#startFrame < index.frameCount || isIndexed)) {
      this.state = goTo({ ...this.state, message: undefined }, this.context, String(this.#startFrame));
      this.#startFrame = undefined;
    }
    if (this.#startFrame === undefined) this.#changed();
    else this.say(`Reading on to frame ${this.#startFrame}…`);
  }

  async #write(order: WriteOrder | undefined): Promise<void> {
    const [host, stream] = [this.#host, this.#stream];
    this.say(order ? 'Writing…' : 'Writing a repaired copy…');
    if (this.#isWriting) return;
    this.#isWriting = true;
    const ordered = order && host.saveAs?.(stream.name, stream.input, order).catch(messageOf);
    this.say(await (ordered ?? writeCopy(host, stream, order !== undefined)));
    this.#isWriting = false;
  }

  async #togglePlaying(): Promise<void> {
    const { playedFrom } = await import('./playing.js');
    if (this.#host.player.isPlaying) {
      this.#host.player.stop();
      this.say('Stopped.');
    } else if (this.#stream.refusal) this.say('There is no audio to play.');
    else {
      const { bytes, format } = playedFrom(this.#stream, this.state.row);
      void this.#host.player.play(bytes, format, (message) => this.say(message));
    }
  }
}
