// This file finds out what one direction of a TCP connection speaks, by its content and never by its port, and reads it.

import { ByteWindow, type Reader } from '../../../items/byte-window.js';
import { passOn } from '../../../wrappers/wrapper.js';
import { CarriedFile, showsFile } from '../carried-file.js';
import type { Route } from '../network/route.js';
import type { TcpReceiver } from '../network/tcp.js';
import { type Payload, writePayload } from '../payload.js';
import { UNREAD } from '../refusal.js';
import type { RtpSources } from '../rtp/sources.js';
import type { Scene } from '../scene.js';
import type { StreamDescription } from './descriptions.js';
import { holeEvent, upToHole } from './holes.js';
import { readHttp } from './http.js';
import { nextMessageHeader } from './message.js';
import { opensRtmp, RTMP_OPENING_BYTES, RTMP_VERSION } from './rtmp.js';
import { readRtmpAsFlv } from './rtmp-tags.js';
import { holdsInterleaved, readRtsp } from './rtsp.js';

/** A connection that was joined late is tried after each of these numbers of bytes. */
const SNIFF_BYTES = [4 * 1024, 32 * 1024];
/** A handshake of RTMPE opens with one of these in place of the version. */
const RTMPE_VERSIONS = [6, 8, 9];
const TLS_RECORDS = { first: 20, last: 23, major: 3 };

export class TcpSession implements TcpReceiver {
  readonly #route: Route;
  readonly #scene: Scene;
  readonly #sources: RtpSources;
  /** These are let go once nothing more is to be learnt from the connection. */
  #reading: { input: ByteWindow; reader: Reader } | undefined;
  #file: CarriedFile | undefined;

  /** `isFromStart` says that the capture shows the connection being opened. */
  constructor(route: Route, isFromStart: boolean, scene: Scene, sources: RtpSources) {
    const input = new ByteWindow();
    this.#route = route;
    this.#scene = scene;
    this.#sources = sources;
    this.#reading = { input, reader: this.#read(input, isFromStart) };
  }

  /** Says whether the file that is being read comes over this connection. Interleaved RTP can be taken up again. */
  get isChosen(): boolean {
    return this.#file?.state === 'chosen';
  }

  add(data: Payload): void {
    if (this.#reading) writePayload(this.#reading.input, data);
    this.#resume();
  }

  skip(length: number, offset: number, isSnapped: boolean): void {
    this.#reading?.input.addEvent(holeEvent(length, offset, isSnapped));
    this.#resume();
  }

  end(isClosed: boolean): void {
    if (this.#reading) this.#reading.input.closed = true;
    this.#resume();
    if (isClosed) this.#file?.close();
  }

  #resume(): void {
    if (this.#file?.state === 'dropped' || this.#reading?.reader.next().done) this.#reading = undefined;
  }

  *#read(input: ByteWindow, isFromStart: boolean): Reader {
    const header = yield* nextMessageHeader(input);
    if (header?.protocol === 'RTSP' || header?.protocol === 'SIP') return yield* this.#readRtsp(input);
    if (header) {
      this.#scene.note('HTTP');
      if (yield* readHttp(input, () => this.#openFile('HTTP'))) yield* this.#readRtsp(input);
      return;
    }
    const [first = 0, second] = input.peek(2);
    if (first >= TLS_RECORDS.first && first <= TLS_RECORDS.last && second === TLS_RECORDS.major)
      return this.#scene.note(UNREAD.tls);
    const isEncrypted = isFromStart && RTMPE_VERSIONS.includes(first);
    if (first === RTMP_VERSION || isEncrypted) {
      const handshake = yield* upToHole(input, RTMP_OPENING_BYTES);
      if (opensRtmp(handshake)) return yield* readRtmpAsFlv(input, this.#scene, () => this.#openFile('RTMP'));
      if (isEncrypted && handshake.length === RTMP_OPENING_BYTES) return this.#scene.note(UNREAD.rtmpe);
    }
    yield* this.#readJoinedLate(input);
  }

  *#readJoinedLate(input: ByteWindow): Reader {
    for (const length of SNIFF_BYTES) {
      const bytes = yield* input.look(length);
      if (holdsInterleaved(bytes)) return yield* this.#readRtsp(input);
      if (showsFile(bytes, this.#scene.lent)) {
        const { window } = this.#openFile('TCP');
        yield* passOn(input, window, Number.POSITIVE_INFINITY);
        return input.forward(window, 0);
      }
      if (bytes.length < length) break;
    }
    if (input.available > 0) this.#scene.note(UNREAD.tcp);
  }

  #readRtsp(input: ByteWindow): Reader {
    const [route, { descriptions }] = [this.#route, this.#scene];
    let snaps = 0;
    return readRtsp(input, {
      message: (header, body) => {
        this.#scene.note(header.protocol);
        descriptions.addMessage(header, body, route);
      },
      packet: (channel, payload) => {
        const describe = (type: number): StreamDescription | undefined => descriptions.describe(route, type, channel);
        this.#sources.add(payload, { name: route.name, key: `${route.name} ${channel}`, snaps, describe });
      },
      hole({ code }) {
        if (code === 'snapped-packets') snaps++;
      },
    });
  }

  #openFile(protocol: string): CarriedFile {
    this.#file = new CarriedFile(this.#scene, protocol, this.#route.name);
    return this.#file;
  }
}
