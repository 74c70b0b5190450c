import { claimOf, type StatedClaim } from '../../items/claim.js';
import type { StreamInfo } from '../../read/info.js';

/** These are the names that each kind of manifest has for its statements. */
const SOURCES = {
  hls: { codecs: 'CODECS', bandwidth: 'BANDWIDTH', channels: 'CHANNELS' },
  dash: { codecs: 'codecs', bandwidth: 'bandwidth', channels: 'AudioChannelConfiguration' },
};

/** Returns what the manifest and the container state about the stream as a whole. */
export function statedClaims({ metadata, playlist }: StreamInfo): readonly StatedClaim[] {
  const ofContainer = metadata?.claims ?? [];
  if (!playlist) return ofContainer;
  const { codecStrings, bandwidth, sampleRate, channels, duration, isDurationShared, targetDuration } =
    playlist.statements;
  const sources = SOURCES[playlist.kind];
  return [
    ...claimOf('duration', 'mediaPresentationDuration', duration, { covers: isDurationShared ? 'more' : undefined }),
    ...claimOf('codecString', sources.codecs, codecStrings?.join(',')),
    ...claimOf('sampleRate', 'audioSamplingRate', sampleRate),
    ...claimOf('channels', sources.channels, channels),
    ...claimOf('bitrate', sources.bandwidth, bandwidth, { covers: 'more' }),
    ...claimOf('targetDuration', 'EXT-X-TARGETDURATION', targetDuration),
    // The length and the bitrate in a segment's own headers are not those of the whole.
    ...ofContainer.filter(({ name }) => name !== 'duration' && name !== 'bitrate'),
  ];
}
