import { codedChannel } from './coded-channel.js';
import { gainControlData } from './gain-control-data.js';
import { type IcsInfo, icsInfo } from './ics-info.js';
import { pulseData } from './pulse-data.js';
import { scaleFactorData } from './scale-factor-data.js';
import { type Sections, sectionData } from './section-data.js';
import { spectralData } from './spectral-data.js';
import { tnsData } from './tns-data.js';
import type { Walk } from './walk.js';

export function individualChannelStream(walk: Walk, commonWindow?: IcsInfo): Sections {
  const { bits } = walk;
  bits.open('individual_channel_stream');
  const start = bits.position;
  const globalGain = bits.field('global_gain', 8);
  const info = commonWindow ?? icsInfo(walk, false);
  const sections = sectionData(bits, info);
  const channel = walk.channels && !bits.fault ? codedChannel(globalGain, start, info, sections) : undefined;
  if (channel) walk.channels?.push(channel);
  scaleFactorData(bits, sections, globalGain, channel);
  if (bits.flag('pulse_data_present')) pulseData(bits, info, channel?.pulses);
  if (bits.flag('tns_data_present')) tnsData(walk, info, channel?.tnsFilters);
  if (bits.flag('gain_control_data_present')) gainControlData(walk, info);
  spectralData(walk, sections, channel);
  bits.close();
  return sections;
}
