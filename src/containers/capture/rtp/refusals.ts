// These refusals say why a stream that is known to be AAC cannot be read.

import { AacscopeError } from '../../../text/error.js';
import { SNAP_ADVICE } from '../refusal.js';
import type { MediaFormat } from '../sessions/sdp.js';
import { unreadParameterOf } from './mpeg4-generic.js';

/** Returns why a stream of this format cannot be read, if its description alone says so. */
export function declaredRefusal(format: MediaFormat): AacscopeError | undefined {
  const parameter = unreadParameterOf(format);
  if (!format.isEncrypted) return parameter ? unsupportedRefusal(parameter) : undefined;
  return new AacscopeError(
    'encrypted',
    'The AAC in this capture is sent as SRTP, which is encrypted, not damaged. Capture a session of plain RTP (RTP/AVP).',
  );
}

export function unsupportedRefusal(feature: string): AacscopeError {
  const message = `The AAC in this capture is sent with ${feature}, which aacscope does not read. Set the sender to plain AAC-hbr.`;
  return new AacscopeError('unsupported', message);
}

export function snappedRefusal(): AacscopeError {
  const message = `The packets of the AAC stream are snapped: the snapshot length has left no unit whole. ${SNAP_ADVICE}`;
  return new AacscopeError('empty', message);
}

export function unpackedRefusal(): AacscopeError {
  return new AacscopeError(
    'not-aac',
    'The session description announces AAC, but the RTP packets hold none in any known packing. They may be encrypted, or of another codec.',
  );
}

export function configlessRefusal(): AacscopeError {
  return new AacscopeError(
    'no-config',
    'The RTP in this capture is packed as AAC is, but its units do not show their config, as those of low-delay AAC and xHE-AAC never do. Give it with --sdp or --config.',
  );
}
