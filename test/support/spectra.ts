import { frameSpectra } from '../../src/aac/spectrum/block-spectrum.js';
import { itemsOf } from './items.js';
import { bytesOf, join, withLength } from './streams.js';

/** The spectrum of every block of a stream. */
export async function spectraOf(bytes) {
  return (await itemsOf(bytes)).filter(({ kind }) => kind === 'frame').flatMap(frameSpectra);
}

/**
 * A stereo ADTS frame of 48 kHz with two bands, spelled out bit by bit, since no encoder at hand writes pulses. The left
 * channel has the lines 1 0 -1 0 and 0 1 1 -1, and pulses on lines 0 to 2. The right one has intensity bands.
 */
export function handMadeFrame(dataElement = 'take 7') {
  const byte = (value) => value.toString(2).padStart(8, '0');
  const bits = [
    '001 0000 1 0 00 0 000010 0', // A CPE has a common long window, with max_sfb 2.
    '01 01', // ms_used is set in band 1.
    `${byte(180)} 0001 00010 0 111001`, // One section has codebook 1, and the scale factors 180 and 184.
    '1 10 000000 00000 0011 00001 0101 00001 0111 0 0', // The pulses have amplitudes of 3, 5 and 7.
    '1101010 111100011',
    `${byte(180)} 1111 00010 111001 111000 0 0 0`, // The intensity positions are 4 and 0.
    `100 0000 0 ${byte(dataElement.length)} ${[...Buffer.from(dataElement, 'latin1')].map(byte).join('')}`,
    '111',
  ].join('');
  const bytes = bits.replaceAll(' ', '').match(/.{1,8}/g);
  const block = Buffer.from(bytes.map((digits) => Number.parseInt(digits.padEnd(8, '0'), 2)));
  return withLength(join(bytesOf('FFF1 4C80 001F FC'), block));
}
