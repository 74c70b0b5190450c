import type { Reader } from '../../items/byte-window.js';
import { AacscopeError } from '../../text/error.js';
import type { Container, ContainerInput, Demuxer } from '../container.js';
import { probeHead } from '../probe-head.js';
import { AAC, chooseTrack } from '../tracks.js';
import { demuxPid } from './demuxer.js';
import { packetGrid } from './packet.js';
import { type Probe, probe } from './probe.js';

/** A head shorter than this may show packets by chance. */
const MIN_HEAD_BYTES = 4096;

export const MPEG_TS: Container<'mpeg-ts', 'stream'> = {
  id: 'mpeg-ts',
  name: 'MPEG-TS',
  extension: '.ts',
  playsAs: ['.ts', '.m2t', '.m2ts', '.mts'],
  packets: 'stream',
  isIndexed: false,
  showsIn: (head) => head.length > MIN_HEAD_BYTES && packetGrid(head) !== undefined,
  loadDescription: () => import('./describe/describe.js'),
  open,
};

function* open({ input, head, track, measureAppended, ...identify }: ContainerInput): Reader<Demuxer | undefined> {
  const grid = packetGrid(head);
  if (!grid) return undefined;
  const { start, stride } = grid;
  const probeFrom = (bytes: Uint8Array): Probe => probe(bytes.subarray(start), stride, identify);
  const hasAac = ({ audio }: Probe): boolean => audio.some(({ codec, hasData }) => codec === AAC && hasData);
  const isEnough = (result: Probe): boolean => hasAac(result) && (result.hasTables || track === undefined);
  // A live stream may be joined inside a long picture, so while the packets go on, finding nothing yet means nothing.
  const found = yield* probeHead(
    input,
    head,
    probeFrom,
    (result) => isEnough(result) || (isEmpty(result) && !result.endsInPackets),
  );
  if (isEmpty(found)) return undefined;
  // A table may list a stream that is never sent.
  const { chosen, tracks } = chooseTrack(found.audio, track, 'a transport stream', ({ hasData }) => hasData);
  if (chosen.isScrambled) {
    throw new AacscopeError(
      'encrypted',
      'The transport stream is scrambled (encrypted), not damaged. Capture it through a receiver that has the key.',
    );
  }
  return {
    tracks,
    hasVideo: found.hasVideo,
    metadata: { pictureStart: found.pictureStart },
    *demux(packets, audio) {
      // A capture can start at any byte, so a part of a packet in front is no damage.
      if (start >= stride) audio.addEvent({ code: 'leading-junk', offset: packets.offset, length: start });
      packets.advance(start);
      const detail = chosen.wrongLabel;
      if (detail) audio.addEvent({ code: 'wrong-stream-type', offset: packets.offset, length: 0, detail });
      yield* demuxPid(packets, audio, stride, chosen.id, measureAppended);
    },
  };
}

function isEmpty({ hasTables, hasVideo, audio }: Probe): boolean {
  return !hasTables && !hasVideo && audio.length === 0;
}
