import type { BitReader } from '../../bits/bit-reader.js';
import { type IcsInfo, type Pulse, windowLength } from './coded-channel.js';

export function pulseData(bits: BitReader, info: IcsInfo, found?: Pulse[]): void {
  if (info.short) bits.fail('pulse_data_present is set with short windows');
  bits.open('pulse_data');
  const pulses = bits.field('number_pulse', 2) + 1;
  const bands = info.edges.length - 1;
  const startSfb = bits.field('pulse_start_sfb', 6);
  if (startSfb >= bands) bits.fail(`pulse_start_sfb is ${startSfb}, but this rate has ${bands} bands`);
  const lines = windowLength(info);
  let line = info.edges[startSfb] ?? 0;
  for (let pulse = 0; pulse < pulses; pulse++) {
    line += bits.field('pulse_offset', 5);
    if (line >= lines) bits.fail(`a pulse lies at line ${line}, past the last of ${lines}`);
    const amplitude = bits.field('pulse_amp', 4);
    found?.push({ line, amplitude });
  }
  bits.close();
}
