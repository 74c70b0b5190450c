import type { BitReader } from '../../bits/bit-reader.js';
import type { IcsInfo, Pulse } from './coded-channel.js';

export function pulseData(bits: BitReader, info: IcsInfo, found?: Pulse[]): void {
  if (info.short) bits.fail('pulse_data_present is set with short windows');
  bits.open('pulse_data');
  const pulses = bits.field('number_pulse', 2) + 1;
  // Pulses that start past the last band lie outside the spectrum, and change nothing.
  let line = info.edges[bits.field('pulse_start_sfb', 6)] ?? Number.POSITIVE_INFINITY;
  for (let pulse = 0; pulse < pulses; pulse++) {
    line += bits.field('pulse_offset', 5);
    const amplitude = bits.field('pulse_amp', 4);
    found?.push({ line, amplitude });
  }
  bits.close();
}
