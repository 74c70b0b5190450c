import type { Reader } from '../../items/byte-window.js';
import type { Container, ContainerInput, Demuxer } from '../container.js';
import { probeHead } from '../probe-head.js';
import { chooseTrack } from '../tracks.js';
import { isChunk } from './chunks.js';
import { AviDemuxer } from './demuxer.js';
import { type AviProbe, probeAvi } from './probe.js';

// This file recognises AVI, and chooses its track. The chunks are read in order, so no index is needed.

export const AVI: Container<'avi', 'either'> = {
  id: 'avi',
  name: 'AVI',
  extension: '.avi',
  playsAs: ['.avi'],
  packets: 'either',
  isIndexed: false,
  showsIn: (head) => isChunk(head, 0, 'RIFFAVI '),
  loadDescription: () => import('./describe.js'),
  open,
};

function* open({ input, head, track, measureAppended, ...identify }: ContainerInput): Reader<Demuxer | undefined> {
  if (!AVI.showsIn(head)) return undefined;
  const isEnough = (result: AviProbe | undefined): boolean => result?.audio.every(({ hasData }) => hasData) ?? false;
  const found = yield* probeHead(input, head, (bytes) => probeAvi(bytes, identify), isEnough);
  // Without its list of streams, the file is left to carving.
  if (!found) return undefined;
  const { chosen, tracks } = chooseTrack(found.audio, track, 'an AVI file');
  return {
    tracks,
    hasVideo: found.hasVideo,
    metadata: found.metadata,
    packets: chosen.isFramed ? 'stream' : 'unit',
    demux: (chunks, output) => new AviDemuxer(chunks, output, chosen, measureAppended).demux(),
  };
}
