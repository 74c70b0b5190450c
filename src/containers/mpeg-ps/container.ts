import type { Reader } from '../../items/byte-window.js';
import { AacscopeError } from '../../text/error.js';
import type { Container, ContainerInput, Demuxer } from '../container.js';
import { probeHead } from '../probe-head.js';
import { StreamWriter } from '../stream-writer.js';
import { AAC, chooseTrack } from '../tracks.js';
import { ProgramDemuxer } from './demuxer.js';
import { type ProgramProbe, probeProgram } from './probe.js';
import { showsProgramStream } from './syntax.js';

// This file recognises an MPEG program stream, as discs and IP cameras write it, and joins the packets of one track.

export const MPEG_PS: Container<'mpeg-ps', 'stream'> = {
  id: 'mpeg-ps',
  name: 'MPEG-PS',
  extension: '.mpg',
  playsAs: ['.mpg', '.mpeg', '.vob'],
  packets: 'stream',
  isIndexed: false,
  showsIn: showsProgramStream,
  loadDescription: () => import('./describe.js'),
  open,
};

function* open({ input, head, track, measureAppended, ...identify }: ContainerInput): Reader<Demuxer | undefined> {
  if (!MPEG_PS.showsIn(head)) return undefined;
  const hasAac = ({ audio }: ProgramProbe): boolean => audio.some(({ codec }) => codec === AAC);
  const { audio, hasVideo } = yield* probeHead(input, head, (bytes) => probeProgram(bytes, identify), hasAac);
  if (audio.length > 0 && audio.every(({ isScrambled }) => isScrambled))
    throw new AacscopeError(
      'encrypted',
      'The program stream is scrambled (encrypted), not damaged. Get it through a player that has the key.',
    );
  const { chosen, tracks } = chooseTrack(audio, track, 'an MPEG program stream', ({ isLone }) => !isLone);
  return {
    tracks,
    hasVideo,
    *demux(units, output) {
      const detail = chosen.wrongLabel;
      if (detail) output.addEvent({ code: 'wrong-stream-type', offset: units.offset, length: 0, detail });
      yield* new ProgramDemuxer(units, new StreamWriter(units, output, measureAppended), chosen.id).demux();
    },
  };
}
