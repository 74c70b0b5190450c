// An audio message of RTMP is the body of an FLV tag. This file makes the tags whole again, for the reader of FLV.

import { BitWriter } from '../../../bits/bit-writer.js';
import type { ByteWindow, Reader } from '../../../items/byte-window.js';
import { CUT_OFF, type LossEvidence } from '../../../items/loss.js';
import { SIGNATURE, TAG_HEADER_BYTES, TAG_TYPE, tagHeader } from '../../flv/tag.js';
import type { CarriedFile } from '../carried-file.js';
import { discardRest } from '../discard.js';
import { type Payload, partOf, writePayload } from '../payload.js';
import { UNREAD } from '../refusal.js';
import type { Scene } from '../scene.js';
import { bytesLackingAt, skipHole } from './holes.js';
import { type RtmpMessage, readRtmp } from './rtmp.js';

/** A message of this type holds several whole tags. */
const AGGREGATE = 22;
const TAG_SIZE_BYTES = 4;
/** This header announces audio, and is followed by the size of no tag. */
const FILE_HEADER = Uint8Array.from(`${SIGNATURE}\x04\0\0\0\x09\0\0\0\0`, (letter) => letter.charCodeAt(0));

export function* readRtmpAsFlv(input: ByteWindow, scene: Scene, openFile: () => CarriedFile): Reader {
  let file: CarriedFile | undefined;
  let [first, last] = [
    { milliseconds: 0, position: 0 },
    { milliseconds: 0, position: 0 },
  ];
  const wants = (type: number): boolean => {
    if (type === TAG_TYPE.video) scene.noteVideo('RTMP video');
    return type === TAG_TYPE.audio || type === AGGREGATE;
  };
  const onMessage = (message: RtmpMessage): void => {
    for (const { type, milliseconds, body } of message.type === AGGREGATE ? aggregated(message) : [message]) {
      if (!wants(type) || type === AGGREGATE) continue;
      last = { milliseconds, position: input.position };
      // A sequence header may have the time 0 in a stream that began long ago.
      if (first.milliseconds === 0) first = last;
      if (!file) {
        file = openFile();
        file.window.write(FILE_HEADER, Math.max(0, body.offset - TAG_HEADER_BYTES - FILE_HEADER.length));
      }
      writeAudioTag(file.window, milliseconds, body);
    }
  };
  const isSound = yield* readRtmp(input, wants, onMessage);
  const { offset } = input;
  const hole = skipHole(input);
  if (isSound && !hole) return;
  if (!file) return scene.note(UNREAD.brokenRtmp);
  // The rest of the connection is taken to hold as much audio in each byte as its start did.
  const rest = (hole ? bytesLackingAt(hole) : 0) + (yield* discardRest(input));
  const seconds = (rest * (last.milliseconds - first.milliseconds)) / (last.position - first.position) / 1000;
  const event = (isSound && hole) || ({ code: 'junk', offset, length: 0, detail: 'bytes that are no chunk' } as const);
  const loss: LossEvidence = seconds > 0 && Number.isFinite(seconds) ? { basis: 'bytes', seconds } : CUT_OFF;
  file.window.addEvent({ ...event, detail: `${event.detail}, after which RTMP cannot be read`, evidence: [loss] });
}

/** The tags in an aggregate keep their distances in time, and the first has the time of the message. */
function aggregated({ milliseconds, body }: RtmpMessage): RtmpMessage[] {
  const messages: RtmpMessage[] = [];
  const start = tagHeader(body.bytes).timestamp;
  for (let at = 0; at + TAG_HEADER_BYTES <= body.bytes.length; ) {
    const { type, timestamp, end } = tagHeader(body.bytes.subarray(at));
    const data = partOf(body, at + TAG_HEADER_BYTES, Math.min(at + end, body.bytes.length));
    messages.push({ type, milliseconds: milliseconds + Math.round(1000 * (timestamp - start)), body: data });
    at += end + TAG_SIZE_BYTES;
  }
  return messages;
}

function writeAudioTag(output: ByteWindow, milliseconds: number, body: Payload): void {
  const { length } = body.bytes;
  const header = new BitWriter().write(TAG_TYPE.audio, 8).write(length, 24);
  header
    .write(milliseconds & 0xffffff, 24)
    .write(milliseconds >>> 24, 8)
    .zeros(24);
  output.write(header.finish(), body.offset - TAG_HEADER_BYTES);
  writePayload(output, body);
  output.write(
    new BitWriter()
      .zeros(8)
      .write(TAG_HEADER_BYTES + length, 24)
      .finish(),
  );
}
