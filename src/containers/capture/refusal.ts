// These words say why a capture gives no AAC: what it holds instead, and what to do about that.

import { AacscopeError } from '../../text/error.js';
import { count, list } from '../../text/words.js';

/** These may hide AAC, and are not read. */
export const UNREAD = {
  rtp: 'RTP of an unknown kind',
  tls: 'TLS',
  rtmpe: 'RTMPE',
  brokenRtmp: 'RTMP with bytes missing',
  tcp: 'TCP of an unknown kind',
  indexed: 'an MP4 or CAF file',
  wifi: 'Wi-Fi radio frames',
  tunnel: 'a tunnel',
  offloaded: 'the set-up of A2DP for AAC',
};

const ADVICE = new Map([
  [UNREAD.rtp, 'That RTP may be SRTP, or another codec. If it is AAC, give its session description with --sdp.'],
  [UNREAD.tls, 'TLS is encrypted: capture a session without it, such as rtsp:// in place of rtsps://.'],
  [UNREAD.rtmpe, 'RTMPE is encrypted: capture a session of plain rtmp://.'],
  [
    UNREAD.brokenRtmp,
    'RTMP cannot be read beyond a hole: capture it again with a larger buffer, as by tcpdump -B 65536.',
  ],
  [UNREAD.tcp, 'RTMP and FLV can be read only from the start of their connection.'],
  [UNREAD.indexed, "Save that file with Wireshark's Export Objects, and give aacscope that."],
  [UNREAD.wifi, 'Capture on the network interface itself, without monitor mode.'],
  [UNREAD.tunnel, "Capture on the tunnel's own interface."],
  [UNREAD.offloaded, 'If the phone played, turn off its A2DP hardware offload, and let it log without a filter.'],
]);

export const SNAP_ADVICE = 'Capture whole packets, as with tcpdump -s 0.';

export function isUnreadKind(words: string): boolean {
  return ADVICE.has(words);
}

export function noAacRefusal(contents: readonly string[], hasSnapped: boolean, packets: number): AacscopeError {
  if (packets === 0) return new AacscopeError('empty', 'This capture holds no packet. Check its interface and filter.');
  const held = contents.length ? list(contents, 'and') : `${count(packets, 'packet')}, and no stream of media`;
  const advice = hasSnapped
    ? [`Its packets are snapped, which may hide the audio. ${SNAP_ADVICE}`]
    : contents.flatMap((words) => ADVICE.get(words) ?? []);
  return new AacscopeError('not-aac', [`No AAC was found in this capture. It holds ${held}.`, ...advice].join(' '));
}
