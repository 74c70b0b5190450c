// A2DP sends audio to headphones as RTP on an L2CAP channel, after AVDTP has chosen the codec on another. Both are known by
// their content, so that a log need not begin before the devices connect.

import { byteAt } from '../../../bits/bytes.js';
import type { L2capPacket } from '../network/bluetooth.js';
import { UNREAD } from '../refusal.js';
import type { RtpSources } from '../rtp/sources.js';
import type { Scene } from '../scene.js';
import { MP4A_LATM } from './sdp.js';

/** The channels below this number have fixed uses. */
const FIRST_DYNAMIC_CHANNEL = 0x40;
const SET_CONFIGURATION = 3;
const CATEGORY = { mediaTransport: 1, mediaCodec: 7 };
const CODECS: Readonly<Record<number, string>> = { 0: 'SBC', 1: 'MP3', 2: MP4A_LATM, 4: 'ATRAC' };
const VENDOR_CODEC = "a vendor's codec";

export class A2dp {
  readonly #scene: Scene;
  readonly #sources: RtpSources;
  /** This holds the codec in force for each handle. */
  readonly #encodings = new Map<number, string>();

  constructor(scene: Scene, sources: RtpSources) {
    this.#scene = scene;
    this.#sources = sources;
  }

  add({ handle, isReceived, channel, payload }: L2capPacket): void {
    if (channel < FIRST_DYNAMIC_CHANNEL) return;
    const chosen = chosenEncoding(payload.bytes);
    if (chosen) {
      this.#encodings.set(handle, chosen);
      this.#scene.note(chosen === MP4A_LATM ? UNREAD.offloaded : `the set-up of A2DP for ${chosen}`);
      return;
    }
    const encoding = this.#encodings.get(handle);
    const format = encoding ? { payloadType: undefined, encoding, parameters: '', kind: 'audio' } : undefined;
    const name = `A2DP ${isReceived ? 'from' : 'to'} handle ${handle}`;
    // The channel's number may change with each connection, and its stream with each codec.
    const key = `${name} ${channel} ${encoding}`;
    this.#sources.add(payload, { name, key, describe: () => format && { format, isCertain: true } });
  }
}

/** Returns the encoding that a packet chooses, if it is AVDTP's command to set the configuration. */
function chosenEncoding(signal: Uint8Array): string | undefined {
  const isWholeCommand = (byteAt(signal, 0) & 0x0f) === 0;
  if (!isWholeCommand || signal[1] !== SET_CONFIGURATION) return undefined;
  const starts = new Map<number, number>();
  let at = 4;
  for (; at < signal.length; at += 2 + byteAt(signal, at + 1)) starts.set(byteAt(signal, at), at + 2);
  const codec = starts.get(CATEGORY.mediaCodec);
  if (at !== signal.length || !codec || !starts.has(CATEGORY.mediaTransport)) return undefined;
  return CODECS[byteAt(signal, codec + 1)] ?? VENDOR_CODEC;
}
