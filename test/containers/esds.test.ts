import { expect, test } from 'vitest';
import { configInEsds } from '../../src/containers/mp4/esds.js';
import { bytesOf } from '../support/streams.js';

const DECODER = '04114015000000 0001F400 0001F400 05021210';
const SHORT = `0319000000 ${DECODER} 060102`;
const LONG = '0380808022000100 0480808014 4015000000 0001F400 0001F400 0580808002 1210 068080800102';
const configIn = (text) => configInEsds(bytesOf(text.replaceAll(' ', '')));

test.each([SHORT, LONG, DECODER, `00000000 ${LONG}`, `00000033 65736473 00000000 ${LONG} 00000018 73747473`])(
  'the config is found in %s',
  (text) => expect([...configIn(text)]).toEqual([0x12, 0x10]),
);

test.each([
  [SHORT.replace('041140', '04116B'), /MP3/],
  [SHORT.slice(0, -9), /end before/],
  ['05FFFFFF7F1210', /end before/],
  ['0306000000 060102', /no AudioSpecificConfig/],
])('%s is refused', (text, message) => expect(() => configIn(text)).toThrow(message));

test.each(['1210', '0300 FE00 0000 0000 00000000 1210'])('%s is no esds', (text) => {
  expect(configIn(text)).toBeUndefined();
});
