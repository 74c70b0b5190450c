import type { BitReader } from '../../bits/bit-reader.js';
import type { IcsInfo } from './ics-info.js';

export function pulseData(bits: BitReader, info: IcsInfo): void {
  if (info.short) bits.fail('pulse_data_present is set with short windows');
  bits.open('pulse_data');
  const pulses = bits.field('number_pulse', 2) + 1;
  bits.field('pulse_start_sfb', 6);
  for (let pulse = 0; pulse < pulses; pulse++) {
    bits.field('pulse_offset', 5);
    bits.field('pulse_amp', 4);
  }
  bits.close();
}
