// A muxer that can depart from the standard's CRC procedure, written on strings of bits.
import { bitsOf, CMS, slowCrc, stored } from './crc.js';

const AUDIO = ['SCE', 'CPE', 'CCE', 'LFE'];
const zeros = (length) => '0'.repeat(length);
const put = (bits, at, width, value) =>
  bits.slice(0, at) + value.toString(2).padStart(width, '0') + bits.slice(at + width);

function headerBits(bytes, has) {
  let bits = bitsOf(bytes.subarray(0, 7));
  if (has['protection-absent']) bits = put(bits, 15, 1, 1);
  if (has['length-short']) bits = put(bits, 30, 13, bytes.length - has['length-short']);
  if (has['length-zero']) bits = put(bits, 30, 13, 0);
  if ('buffer-fullness' in has) bits = put(bits, 43, 11, has['buffer-fullness']);
  return bits.slice(has['sync-omitted'] ?? 0, has['header-omitted'] ? 0 : has['fixed-header-only'] ? 28 : 56);
}

function elementRuns(bits, block, has) {
  const window = (start, end, size) => {
    const own = bits.slice(start, Math.min(start + size, has['padded-with-following'] ? block.end : end));
    return has['no-padding'] ? own : own.padEnd(size, '0');
  };
  const fed = block.elements.filter(
    ({ name }) => name !== 'END' && (name === 'FIL' ? has['fill-included'] : !has[`${name.toLowerCase()}-omitted`]),
  );
  const elements = has['first-element-only'] ? fed.filter(({ name }) => AUDIO.includes(name)).slice(0, 1) : fed;
  return elements.flatMap(({ name, start: afterId, end, secondChannel }) => {
    const start = afterId - (has['element-id-included'] ? 3 : 0);
    if (!AUDIO.includes(name) || has['whole-elements']) return bits.slice(start, end);
    const first = window(start, end, has['element-bits'] ?? 192);
    if (!secondChannel || has['second-channel-omitted']) return first;
    return [first, window(secondChannel, end, has['second-channel-bits'] ?? 128)];
  });
}

/** Returns the frames with the CRCs of a muxer that has these departures, each as `{ code, value }`. */
export function muxed(frames, { departures, model = CMS, ordering = 'normal' }) {
  const has = Object.fromEntries(departures.map(({ code, value = true }) => [code, value]));
  const mask = has['low-byte-only'] ? 0xff : has['high-byte-only'] ? 0xff00 : 0xffff;
  let [register, earlier] = [model.init, []];
  return frames.map(({ bytes, blocks, crcChecks }) => {
    const [bits, header, gap] = [bitsOf(bytes), headerBits(bytes, has), zeros(has['crc-field-included'] ? 16 : 0)];
    const positions = has['positions-omitted'] ? '' : bits.slice(56, crcChecks[0].bit);
    const runsOf = (block, before) => [before, ...elementRuns(bits, block, has)].slice(has['register-reset'] ? -1 : 0);
    const messages =
      blocks.length === 1
        ? [runsOf(blocks[0], header + gap)]
        : [[header, positions, gap], ...blocks.map((block) => runsOf(block, has['header-in-blocks'] ? header : ''))];
    const crcs = messages.map((runs, number) => {
      const message = runs.join('') + zeros(has['zeros-appended'] ? 16 : 0);
      const init = has['register-carried'] || (has['blocks-chained'] && number > 0) ? register : model.init;
      register = slowCrc({ ...model, init, refout: false, xorout: 0 }, message);
      return stored(slowCrc({ ...model, init }, message) & mask, ordering);
    });
    const frame = Buffer.from(bytes);
    for (const [number, { bit }] of crcChecks.entries())
      frame.writeUInt16BE((has['previous-frame'] ? earlier : crcs)[number] ?? 0, bit / 8);
    earlier = crcs;
    return has['crc-at-end'] ? Buffer.concat([frame.subarray(0, 7), frame.subarray(9), frame.subarray(7, 9)]) : frame;
  });
}
