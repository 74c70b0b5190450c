import { ER_AAC_ELD, ER_AAC_LD, hasErSyntax } from '../config.js';
import { type CodedBand, type CodedChannel, type IcsInfo, windowLength } from './coded-channel.js';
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
  if (commonWindow?.isPredicted && walk.config.objectType === ER_AAC_LD) ltpData(walk, commonWindow.maxSfb);
  const start = bits.position;
  const globalGain = bits.field('global_gain', 8);
  const info = commonWindow ?? icsInfo(walk, false);
  const sections = sectionData(bits, info, isSecondOfPair);
  const channel = walk.channels && !bits.fault ? codedChannel(globalGain, start, info, sections) : undefined;
  if (channel) walk.channels?.push(channel);
  scaleFactorData(bits, sections, globalGain, channel);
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
function codedChannel(globalGain: number, globalGainBit: number, info: IcsInfo, sections: Sections): CodedChannel {
  return {
    globalGain,
    globalGainBit,
    info,
    bands: bandsOf(info, sections),
    quantised: new Int16Array(info.groups.reduce((sum, windows) => sum + windows) * windowLength(info)),
    pulses: [],
    tnsFilters: [],
    msUsed: undefined,
  };
}

function bandsOf({ groups, maxSfb }: IcsInfo, sections: Sections): CodedBand[] {
  const bands: CodedBand[] = [];
  let [group, firstWindow, sfb] = [0, 0, 0];
  for (let section = 0; section < sections.count; section++) {
    const windows = groups[group] ?? 0;
    for (let at = 0; at < (sections.bands[section] ?? 0); at++) {
      bands.push({
        sfb: sfb++,
        firstWindow,
        windows,
        codebook: sections.codebooks[section] ?? 0,
        opensSection: at === 0,
        scaleFactor: 0,
        scaleFactorBits: undefined,
        spectralBits: undefined,
      });
    }
    if (sfb === maxSfb) [group, firstWindow, sfb] = [group + 1, firstWindow + windows, 0];
  }
  return bands;
}
