// This file finds the AudioSpecificConfig in SDP. The `config` parameter of mpeg4-generic (RFC 3640) is the config
// itself, and that of MP4A-LATM (RFC 6416) is a StreamMuxConfig around it.

import { BitReader } from '../bits/bit-reader.js';
import { BitWriter } from '../bits/bit-writer.js';
import { concat } from '../bits/bytes.js';
import { FieldTree } from '../bits/field-tree.js';
import { streamMuxConfig } from '../framings/loas/mux-config.js';
import { AacscopeError } from '../text/error.js';
import { parseHex } from '../text/hex-input.js';

interface Format {
  payloadType: string | undefined;
  /** This is the encoding's name from the `rtpmap` line, in lower case, if there is such a line. */
  encoding: string | undefined;
  parameters: string;
}

const GENERIC = 'mpeg4-generic';
const LATM = 'mp4a-latm';
const SDP_MARK = /\b(?:fmtp|rtpmap):\s*\d|\bconfig\s*=\s*"?[\da-f]+"?\s*(?:;|$)|^m=(?:audio|video) /im;
const CONFIG_PARAMETER = /(?<![\w-])config\s*=\s*"?([^\s;"\\]+)/i;
/** Only an MPEG-4 video config opens with a start code. */
const VIDEO_CONFIG = /^000001/;
/** Some senders end a StreamMuxConfig after the config, so this many zeros stand in for the fields that follow. */
const MUX_TAIL_BYTES = 4;

/** Returns the first AAC config in a session description or a part of one, and undefined for any other text. */
export function configInSdp(text: string): { bytes: Uint8Array; place: string } | undefined {
  if (!SDP_MARK.test(text)) return undefined;
  const formats = formatsIn(text).filter(({ encoding = GENERIC }) => encoding === GENERIC || encoding === LATM);
  const configured = formats.flatMap((format) => {
    const digits = CONFIG_PARAMETER.exec(format.parameters)?.[1];
    return digits && !VIDEO_CONFIG.test(digits) ? { ...format, digits } : [];
  });
  const [first] = configured;
  if (!first) {
    const isInBand = formats.some(({ encoding, parameters }) => encoding === LATM || /cpresent/i.test(parameters));
    const reason = isInBand ? ' MP4A-LATM then sends it in the RTP payload.' : '';
    throw new AacscopeError('no-config', `This SDP has no AAC format with a config parameter.${reason}`);
  }
  const bytes = parseHex(first.digits, 'The config parameter');
  const owner = first.payloadType ? ` of payload type ${first.payloadType}` : '';
  const rank = configured.length > 1 ? `, the first of ${configured.length}. Give one fmtp line for another` : '';
  const place = `the config parameter${owner}${rank}`;
  return isLatm(first) ? { bytes: configInMux(bytes), place: `the StreamMuxConfig in ${place}` } : { bytes, place };
}

/** A payload type has its meaning only within one media section. */
function formatsIn(text: string): Format[] {
  return text.split(/(?=\bm=[a-z]+ \d)/).flatMap((section): Format[] => {
    if (section.startsWith('m=video')) return [];
    const maps = [...section.matchAll(/rtpmap:\s*(\d+)\s+([\w.-]+)/gi)];
    const encodings = new Map(maps.map(([, type, name]) => [type, name?.toLowerCase()]));
    // The parameters run to the next line of SDP, since a mail or a terminal may have folded them.
    const lines = [...section.matchAll(/fmtp:\s*(\d+)(.*?)(?=\s[a-z]=|fmtp:|$)/gis)];
    if (lines.length === 0)
      return [{ payloadType: undefined, encoding: encodings.values().next().value, parameters: section }];
    return lines.map(([, payloadType, parameters = '']) => ({
      payloadType,
      encoding: encodings.get(payloadType),
      parameters,
    }));
  });
}

/** Without an `rtpmap` line the parameters tell, or else the byte 40, which opens a StreamMuxConfig and no AAC config. */
function isLatm({ encoding, parameters, digits }: Format & { digits: string }): boolean {
  if (encoding) return encoding === LATM;
  if (/\b(?:mode|sizelength|streamtype)\s*=/i.test(parameters)) return false;
  return /\b(?:cpresent|object)\s*=/i.test(parameters) || digits.startsWith('40');
}

export function configInMux(mux: Uint8Array): Uint8Array {
  const tree = new FieldTree();
  const bits = new BitReader(concat([mux, new Uint8Array(MUX_TAIL_BYTES)]), tree);
  streamMuxConfig(bits);
  const node = tree.nodes[0]?.children?.find(({ name }) => name === 'AudioSpecificConfig');
  if (node && !bits.fault && node.bit + node.bits <= 8 * mux.length)
    return new BitWriter().copy(mux, node.bit, node.bits).finish();
  const reason = bits.fault ? `at bit ${bits.fault.bit}, ${bits.fault.message}` : 'it ends inside its config';
  throw new AacscopeError('not-aac', `The config parameter of MP4A-LATM is no whole StreamMuxConfig: ${reason}.`);
}
