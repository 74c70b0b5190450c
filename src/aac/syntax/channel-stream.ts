import { ER_AAC_ELD, ER_AAC_LD, hasErSyntax } from '../config.js';
import type { CodedBand, CodedChannel, IcsInfo } from './coded-channel.js';
import { gainControlData } from './gain-control-data.js';
import { icsInfo } from './ics-info.js';
import { ltpData } from './prediction.js';
import { pulseData } from './pulse-data.js';
import { scaleFactorData } from './scale-factor-data.js';
import { type Sections, sectionData } from './section-data.js';
import { spectralData } from './spectral-data.js';
import { tnsData } from './tns-data.js';
import type { Walk } from './walk.js';

export function individualChannelStream(walk: Walk, commonWindow?: IcsInfo, isSecondOfPair = false): Sections {
  const { bits } = walk;
  bits.open('individual_channel_stream');
  // With a common window, LD has the prediction data of each channel here and not in ics_info.
  const hasOwnLtp = commonWindow?.isPredicted && walk.config.objectType === ER_AAC_LD;
  const ownLtp = hasOwnLtp ? ltpData(walk, commonWindow.maxSfb) : undefined;
  const start = bits.position;
  const globalGain = bits.field('global_gain', 8);
  const info = commonWindow ?? icsInfo(walk, false);
  const sections = sectionData(bits, info, isSecondOfPair);
  const channel = walk.channels && !bits.fault ? codedChannel(walk, globalGain, start, info, sections) : undefined;
  if (channel) {
    channel.ltp = ownLtp ?? info.ltp?.[commonWindow && isSecondOfPair ? 1 : 0];
    walk.channels?.push(channel);
  }
  scaleFactorData(walk, sections, globalGain, channel);
  toolData(walk, info, channel);
  spectralData(walk, sections, channel);
  bits.close();
  return sections;
}

/** ELD has TNS alone. The other error resilient types have its filters only after the last flag. */
function toolData(walk: Walk, info: IcsInfo, channel: CodedChannel | undefined): void {
  const { bits, config } = walk;
  const isEld = config.objectType === ER_AAC_ELD;
  const hasFiltersLast = hasErSyntax(config);
  if (!isEld && bits.flag('pulse_data_present')) pulseData(bits, info, channel?.pulses);
  const hasTns = bits.flag('tns_data_present');
  if (hasTns && !hasFiltersLast) tnsData(walk, info, channel?.tnsFilters);
  if (!isEld && bits.flag('gain_control_data_present')) gainControlData(walk, info);
  if (hasTns && hasFiltersLast) tnsData(walk, info, channel?.tnsFilters);
}

/** Returns a channel that knows its sections, and awaits the values that follow them. */
function codedChannel(
  { channels = [], recycled, config }: Walk,
  globalGain: number,
  globalGainBit: number,
  info: IcsInfo,
  sections: Sections,
): CodedChannel {
  const old = recycled?.[channels.length];
  return {
    globalGain,
    globalGainBit,
    info,
    bands: fillBands(old?.bands ?? [], info, sections),
    quantised: old?.quantised.fill(0) ?? new Int16Array(config.samplesPerBlock),
    pulses: [],
    tnsFilters: [],
    msUsed: undefined,
    ltp: undefined,
    coupling: undefined,
  };
}

function fillBands(bands: CodedBand[], { groups, maxSfb }: IcsInfo, sections: Sections): CodedBand[] {
  let count = 0;
  for (let section = 0, group = 0, firstWindow = 0, sfb = 0; section < sections.count; section++) {
    const windows = groups[group] ?? 0;
    for (let at = 0; at < (sections.bands[section] ?? 0); at++) {
      if (count === bands.length) bands.push(emptyBand());
      const band = bands[count++] as CodedBand;
      band.sfb = sfb++;
      band.firstWindow = firstWindow;
      band.windows = windows;
      band.codebook = sections.codebooks[section] ?? 0;
      band.opensSection = at === 0;
      band.scaleFactor = 0;
    }
    if (sfb < maxSfb) continue;
    group++;
    firstWindow += windows;
    sfb = 0;
  }
  if (bands.length > count) bands.length = count;
  return bands;
}

function emptyBand(): CodedBand {
  return {
    sfb: 0,
    firstWindow: 0,
    windows: 0,
    codebook: 0,
    opensSection: false,
    scaleFactor: 0,
    scaleFactorBits: undefined,
    spectralBits: undefined,
  };
}
