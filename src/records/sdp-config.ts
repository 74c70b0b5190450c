// This file finds the AudioSpecificConfig in SDP. The `config` parameter of mpeg4-generic (RFC 3640) is the config
// itself, and that of MP4A-LATM (RFC 6416) is a StreamMuxConfig around it.

import { findConfigInMux } from '../aac/latm/config-in-mux.js';
import { aacEncodingOf, MP4A_LATM, mediaOf, parameterOf } from '../containers/capture/sessions/sdp.js';
import { AacscopeError } from '../text/error.js';
import { parseHex } from '../text/hex-input.js';

const SDP_MARK = /\b(?:fmtp|rtpmap):\s*\d|\bconfig\s*=\s*"?[\da-f]+"?\s*(?:;|$)|^m=(?:audio|video) /im;

/** Returns the first AAC config in a session description or a part of one, and undefined for any other text. */
export function configInSdp(text: string): { bytes: Uint8Array; place: string } | undefined {
  if (!SDP_MARK.test(text)) return undefined;
  const formats = mediaOf(text).flatMap(({ formats }) => formats.filter(aacEncodingOf));
  const configured = formats.filter((format) => parameterOf(format, 'config'));
  const [first] = configured;
  if (!first) {
    const isInBand = formats.some((format) => aacEncodingOf(format) === MP4A_LATM);
    const reason = isInBand ? ' MP4A-LATM then sends it in the RTP payload.' : '';
    throw new AacscopeError('no-config', `This SDP has no AAC format with a config parameter.${reason}`);
  }
  const bytes = parseHex(parameterOf(first, 'config') ?? '', 'The config parameter');
  const owner = first.payloadType === undefined ? '' : ` of payload type ${first.payloadType}`;
  const rank = configured.length > 1 ? `, the first of ${configured.length}. Give one fmtp line for another` : '';
  const place = `the config parameter${owner}${rank}`;
  if (aacEncodingOf(first) !== MP4A_LATM) return { bytes, place };
  return { bytes: configInMux(bytes), place: `the StreamMuxConfig in ${place}` };
}

export function configInMux(mux: Uint8Array): Uint8Array {
  const inner = findConfigInMux(mux);
  if (typeof inner !== 'string') return inner;
  throw new AacscopeError('not-aac', `The config parameter of MP4A-LATM is no whole StreamMuxConfig: ${inner}.`);
}
