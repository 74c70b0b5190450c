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
  const globalGain = bits.field('global_gain', 8);
  const info = commonWindow ?? icsInfo(walk, false);
  const sections = sectionData(bits, info);
  scaleFactorData(bits, sections, globalGain);
  if (bits.flag('pulse_data_present')) pulseData(bits, info);
  if (bits.flag('tns_data_present')) tnsData(walk, info);
  if (bits.flag('gain_control_data_present')) gainControlData(walk, info);
  spectralData(walk, sections);
  bits.close();
  return sections;
}
