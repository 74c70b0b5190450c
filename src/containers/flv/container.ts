// This file recognises FLV, and chooses its track.
import { spells } from '../../bits/bytes.js';
import type { Reader } from '../../items/byte-window.js';
import { AacscopeError } from '../../text/error.js';
import type { Container, ContainerInput, Demuxer } from '../container.js';
import { probeHead } from '../probe-head.js';
import { AAC, chooseTrack } from '../tracks.js';
import { FlvDemuxer } from './demuxer.js';
import { type Probe, probe } from './probe.js';
import { SIGNATURE } from './tag.js';

export const FLV: Container<'flv', 'unit'> = {
  id: 'flv',
  name: 'FLV',
  extension: '.flv',
  playsAs: ['.flv'],
  packets: 'unit',
  isIndexed: false,
  showsIn: (head) => spells(head, 0, SIGNATURE),
  loadDescription: () => import('./describe.js'),
  open,
};

function* open({ input, head, track, measureAppended }: ContainerInput): Reader<Demuxer | undefined> {
  if (!FLV.showsIn(head)) return undefined;
  const found = yield* probeHead(input, head, probe, isEnough);
  const { chosen, tracks } = chooseTrack(found.audio, track, 'an FLV file');
  if (chosen.isEncrypted)
    throw new AacscopeError(
      'encrypted',
      'The audio of this FLV file is encrypted, not damaged. Get it through a player that has the key.',
    );
  const config = { audioSpecificConfig: chosen.audioSpecificConfig, sampleRate: found.sampleRate };
  return {
    tracks,
    hasVideo: found.hasVideo,
    metadata: found.metadata,
    demux: (tags, output) => new FlvDemuxer(tags, output, chosen.id, config, measureAppended).demux(),
  };
}

function isEnough({ audio }: Probe): boolean {
  return audio.some(({ codec, hasFrames }) => codec === AAC && hasFrames);
}
