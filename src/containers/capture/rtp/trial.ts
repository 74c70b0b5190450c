// A session description is only a claim, and may be absent. So each packing is tried on the first packets of a stream: the
// sizes must add up, and the units must decode.

import { inferConfig, tellingUnits, trialOf } from '../../../aac/config/infer-config.js';
import { type AudioConfig, isWalkable } from '../../../aac/config.js';
import { joinPayloads, partOf } from '../payload.js';
import type { Lent } from '../scene.js';
import { aacEncodingOf, type MediaFormat, MP4A_LATM, parameterOf } from '../sessions/sdp.js';
import { Assembler, type PacketGroup } from './assembler.js';
import { LATM_WITH_CONFIG, LATM_WITHOUT_CONFIG } from './mp4a-latm.js';
import { declaredGenericPacking, USUAL_GENERIC_PACKINGS } from './mpeg4-generic.js';
import type { OrderedPacket } from './order.js';
import type { Packing, RtpUnit, Unpack } from './packing.js';

export interface PackingTrial {
  packing: Packing;
  /** This makes a reader of the packing, which has learnt from the first packets what it can. */
  open(): Unpack;
  groups: PacketGroup[];
  /** These are some of the units, and silent ones only if there are no others. */
  sample: Uint8Array[];
  /** The packets themselves give this config. */
  config: AudioConfig | undefined;
  /** The units are frames of ADTS. */
  isFramed: boolean;
  /** The units' headers number them out of their order, and more often than damage would. */
  isInterleaved: boolean;
  /** The sizes add up in this share of the groups that lack no packet. */
  share: number;
}

/** A packing is worth a look if the sizes add up in this share of the groups. */
const MIN_SHARE = 0.5;
const MIN_DECODING_SHARE = 0.5;
const OPENING_PACKETS = 128;

/** Returns the packings under which the sizes add up, the declared one first. */
export function tryPackings(
  packets: readonly OrderedPacket[],
  format: MediaFormat | undefined,
  lent: Lent,
): PackingTrial[] {
  const opening = packets.slice(0, OPENING_PACKETS).map(({ payload }) => payload);
  const trials = packingsFor(format, lent).map((packing) =>
    trialOfPacking(packing, () => withAdtsSplit(packing.open(opening), lent), packets),
  );
  return trials.filter(({ share, sample }) => share >= MIN_SHARE && sample.length > 0);
}

/** Says whether the units are AAC, under a config that is claimed for them or under any. */
export function decodesAsAac(
  { sample, config: own, isFramed }: PackingTrial,
  claimed: AudioConfig | undefined,
): boolean {
  const config = own ?? claimed;
  // A frame of ADTS shows itself by its header, and xHE-AAC, which cannot be walked, by its config.
  if (isFramed || (own?.usac && sample.length > 1)) return true;
  return Boolean((config && isWalkable(config) && trialOf(sample, config, MIN_DECODING_SHARE)) || inferConfig(sample));
}

function packingsFor(format: MediaFormat | undefined, lent: Lent): Packing[] {
  const isOutOfBand = format && parameterOf(format, 'config') && parameterOf(format, 'cpresent') !== '1';
  const latm = isOutOfBand ? [LATM_WITHOUT_CONFIG, LATM_WITH_CONFIG] : [LATM_WITH_CONFIG, LATM_WITHOUT_CONFIG];
  const declared = format && declaredGenericPacking(format);
  const generic = [...(declared ? [declared] : []), ...USUAL_GENERIC_PACKINGS];
  // Some cameras send ADTS with no header of RTP's own.
  const bare: Packing = {
    open: () => (payloads) => {
      const data = joinPayloads(payloads);
      return lent.framesIn(data.bytes) && { units: [{ data }] };
    },
  };
  return format && aacEncodingOf(format) === MP4A_LATM ? [...latm, ...generic, bare] : [...generic, bare, ...latm];
}

/** A unit that is ADTS may be several frames, each of which takes its time and names its config. */
function withAdtsSplit(unpack: Unpack, { framesIn }: Lent): Unpack {
  const framesOf = (unit: RtpUnit): RtpUnit[] => {
    let end = 0;
    const frames = framesIn(unit.data.bytes)?.map(({ bytes, config }) => {
      end += bytes.length;
      return { ...unit, data: partOf(unit.data, end - bytes.length, end), config, isFramed: true };
    });
    return frames ?? [unit];
  };
  return (payloads) => {
    const unpacked = unpack(payloads);
    return unpacked && { ...unpacked, units: unpacked.units.flatMap(framesOf) };
  };
}

function trialOfPacking(packing: Packing, open: () => Unpack, packets: readonly OrderedPacket[]): PackingTrial {
  const groups: PacketGroup[] = [];
  const assembler = new Assembler(open(), (group) => groups.push(group));
  for (const packet of packets) assembler.add(packet);
  assembler.end();
  const judged = groups.filter(({ unpacked, mayLackStart, mayLackEnd }) =>
    unpacked ? unpacked.units.length > 0 : !mayLackStart && !mayLackEnd,
  );
  const share = judged.filter(({ unpacked }) => unpacked).length / judged.length;
  const units = groups.flatMap(({ unpacked }) => unpacked?.units ?? []);
  const sample = tellingUnits(units.map(({ data }) => data.bytes));
  const [first] = units;
  const isInterleaved = 4 * groups.filter(({ unpacked }) => unpacked?.isInterleaved).length > groups.length;
  return {
    packing,
    open,
    groups,
    sample,
    config: first?.config,
    isFramed: first?.isFramed === true,
    isInterleaved,
    share,
  };
}
