import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configInSdp } from '../../src/records/sdp-config.js';
import { AacscopeError } from '../../src/text/error.js';

const found = (text) => Buffer.from(configInSdp(text).bytes).toString('hex');
const VIDEO = 'm=video 0 RTP/AVP 96\r\na=rtpmap:96 MP4V-ES/90000\r\na=fmtp:96 config=000001B001\r\n';
const audio = (name, parameters) =>
  `m=audio 0 RTP/AVP 96\r\na=rtpmap:96 ${name}/44100/2\r\na=fmtp:96 ${parameters}\r\n`;

// FFmpeg writes 1210 for stereo LC at 44.1 kHz, and 400024203fc0 for the same as LATM.
test.each([
  'config=1210',
  'a=fmtp:97 streamtype=5;\n  Config="1210"; SizeLength=13',
  `v=0\r\n${VIDEO}${audio('MPEG4-GENERIC', 'mode=AAC-hbr;config=1210')}`,
  `v=0\r\n${audio('MP4A-LATM', 'cpresent=0;config=400024203fc0')}${VIDEO}`,
  'a=fmtp:96 profile-level-id=41;config=400024203fc0',
  'a=fmtp:96 cpresent=0;object=2;config=40002420',
])('the config is found in %j', (text) => expect(found(text)).toBe('1210'));

test.each([
  [VIDEO, /no AAC format/],
  [audio('MP4A-LATM', 'cpresent=1'), /in the RTP payload/],
  [audio('MP4A-LATM', 'config=400024'), /no whole StreamMuxConfig/],
  [audio('mpeg4-generic', 'config=121'), /odd number/],
])('%j is refused', (text, message) => expect(() => configInSdp(text)).toThrow(message));

test.each(['1210', 'uint8_t config[] = { 0x12, 0x10 };', "config = b'\\x12\\x10'"])('%s is no SDP', (text) => {
  expect(configInSdp(text)).toBeUndefined();
});

test('any StreamMuxConfig gives bytes or a refusal', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1 }), (bytes) => {
      try {
        return found(audio('MP4A-LATM', `config=${Buffer.from(bytes).toString('hex')}`)).length > 0;
      } catch (error) {
        return error instanceof AacscopeError;
      }
    }),
    { seed: 1 },
  );
});
