// A capture of packets is a container whose tracks are the audio streams in it. All but this file and the signatures is
// loaded only for a capture.

import { waitFor } from '../../items/byte-window.js';
import type { Container } from '../container.js';
import { isBtsnoop, pcapOrder, sectionOrder } from './files/signatures.js';

export const PCAP = captureContainer('pcap', ['.pcap', '.pcapng', '.cap'], (head) =>
  Boolean(pcapOrder(head) ?? sectionOrder(head)),
);
export const BTSNOOP = captureContainer('btsnoop', ['.btsnoop'], isBtsnoop);

/** The access units in RTP make no file by themselves, so this only gives them a name. */
export const RTP = { id: 'rtp', name: 'RTP' } as const;

function captureContainer<Id extends string>(
  id: Id,
  playsAs: readonly [string, ...string[]],
  showsIn: (head: Uint8Array) => boolean,
): Container<Id, 'stream'> {
  return {
    id,
    name: id,
    extension: playsAs[0],
    playsAs,
    packets: 'stream',
    // What looks like a wrapper or a tag belongs to one of the packets.
    isIndexed: true,
    showsIn,
    loadDescription: () => import('./describe/describe.js'),
    *open(given) {
      if (!showsIn(given.head)) return undefined;
      const { openCapture } = yield* waitFor(import('./demuxer.js'));
      return yield* openCapture(given);
    },
  };
}
