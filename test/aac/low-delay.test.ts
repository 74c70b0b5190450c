import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FieldTree, leavesOf, nodesNamed } from '../../src/bits/field-tree.js';
import { check, parseConfig, repair } from '../../src/index.js';
import { parseFrame, syntaxOf } from '../../src/read/syntax.js';
import { SYNTAX_NAMES } from '../../src/records/query/syntax-names.js';
import { run } from '../support/command.js';
import { codesOf, findingIn, itemsOf } from '../support/items.js';
import { bytesOf, fixture, fixturePath, flipped, join } from '../support/streams.js';

/** FDK's decoder gives these: output rate and channels, units, and the bits it reads in channel elements and SBR data. */
const STREAMS = [
  ['ld-512-mono', 48000, 1, 189, 120465, 0],
  ['ld-480-stereo', 44100, 2, 139, 161766, 0],
  ['eld-480-mono', 16000, 1, 68, 63143, 0],
  ['eld-512-stereo', 32000, 2, 95, 118721, 0],
  ['eld-sbr-512-mono', 48000, 1, 282, 81117, 14293],
  ['eld-sbr-480-stereo', 44100, 2, 139, 144475, 18740],
  ['eld-sbr-surround', 48000, 6, 53, 157109, 21474],
  ['eld-v2', 48000, 2, 142, 72093, 10627],
  ['eld-sbr-crc', 48000, 2, 142, 119438, 19619],
  ['er-lc-stereo', 44100, 2, 80, 149330, 0],
];

const sum = (values) => values.reduce((total, value) => total + value, 0);
const namesIn = (nodes) => nodes.flatMap(({ name, children = [] }) => [name, ...namesIn(children)]);

describe.each(STREAMS)('%s', (name, sampleRate, channels, blockCount, elementBits, sbrBits) => {
  const bytes = fixture(`${name}.loas`);

  test("is intact, and has the rate and channels of FDK's output", async () => {
    expect(await check(bytes)).toMatchObject({
      blockCount,
      findings: [],
      segments: [{ sampleRate, channels, walked: true }],
    });
  });

  test('its elements and SBR data take as many bits as in FDK', async () => {
    const frames = await itemsOf(bytes);
    const elements = frames.flatMap(({ blocks }) => blocks[0].elements);
    expect(sum(elements.map(({ start, end }) => end - start))).toBe(elementBits);
    expect(sum(nodesNamed(frames.flatMap(syntaxOf), 'low_delay_sbr_data').map(({ bits }) => bits))).toBe(sbrBits);
  });

  test('the tree accounts for every bit once, under names that conditions know', async () => {
    const trees = (await itemsOf(bytes)).map((frame) => [frame, syntaxOf(frame)]);
    for (const [frame, tree] of trees) {
      const fields = leavesOf(tree);
      const ends = fields.map(({ bit, bits }) => bit + bits);
      expect([...fields.map(({ bit }) => bit), 8 * frame.length]).toEqual([0, ...ends]);
    }
    expect(SYNTAX_NAMES).toEqual(expect.arrayContaining([...new Set(trees.flatMap(([, tree]) => namesIn(tree)))]));
  });
});

const binary = (value, width) => value.toString(2).padStart(width, '0');
const bitsOf = (bytes) => [...bytes].map((byte) => binary(byte, 8)).join('');
const packed = (bits) =>
  Buffer.from(
    bits
      .replaceAll(' ', '')
      .match(/.{1,8}/g)
      .map((digits) => Number.parseInt(digits.padEnd(8, '0'), 2)),
  );

/** A LOAS stream with the config in each frame. The config and the units are spelled out as bits. */
function loas(config, units) {
  const frames = units.map(packed).map((unit) => {
    const element = packed(
      `0 0 1 000000 0000 000 ${config} 000 11111111 0 0 ${binary(unit.length, 8)} ${bitsOf(unit)}`,
    );
    return join(Buffer.of(0x56, 0xe0 | (element.length >> 8), element.length), element);
  });
  return join(frames);
}

/** These are mono at 48 kHz, in blocks of 512 samples. */
const ELD_START = '11111 000111 0011 0001 0';
const ELD = `${ELD_START} 000 0 0000 00`;
const SILENT_ELD = '01100100 000000 0';
const times = (count, unit) => Array(count).fill(unit);

describe('the config', () => {
  test.each([
    ['without SBR', `${ELD_START} 000 0 0011 0001 0110 0000 0000 00`, 24000],
    ['at a rate without an index', `${ELD_START} 000 0 0011 0100 1111 ${binary(12000, 24)} 0000 0000 00`, 12000],
    ['with SBR of dual rate', `${bitsOf(bytesOf('F8EC41ED00AE')).slice(0, 47)} 0011 0001 1001 0000 0000 00`, 24000],
  ])('of a downscaled stream %s gives the rate at which it plays', (_, bits, sampleRate) => {
    expect(parseConfig(packed(bits))).toMatchObject({ codec: 'ER AAC ELD', sampleRate });
  });

  test.each([
    ['resilient spectral data', `${ELD_START} 001 0 0000 00`],
    ['epConfig 1', `${ELD_START} 000 0 0000 01`],
    ['channel configuration 0', '11111 000111 0011 0000 0 000 0 0000 00'],
  ])('with %s keeps the walk from starting, and the report says so', async (reason, config) => {
    const report = await check(loas(config, times(8, SILENT_ELD)));
    expect(findingIn(report, 'not-walked').message).toContain(reason);
  });
});

test('long term prediction in LD stands before each channel of a pair with a common window', async () => {
  const channel = '01100100 0000 00010 0 0 0'; // One section of zeros covers both bands.
  const unit = `0000 1 0 00 0 000010 1 00 1 1 ${binary(700, 10)} 101 10 ${channel} 1 0 011 01 ${channel}`;
  const [frame] = await itemsOf(loas('10111 0011 0010 0 0 0 00', times(4, unit)));
  const values = (name) => nodesNamed(syntaxOf(frame), name).map(({ value }) => value);
  expect([frame.problems, values('ltp_lag'), values('ltp_coef')]).toEqual([[], [700], [5, 3]]);
});

describe('after the audio', () => {
  const STRAY = `${SILENT_ELD} 0110 1011 0101`;

  test.each([
    ['fill', '0000 1011 0101'],
    ['fill data', '0001 0000 10100101 10100101'],
    ['a data element and dynamic range data', '0010 0000 00000001 01000001 1011 0000 1 0000100'],
    ['a payload with a length', '0011 0010 0100 1111 11111111 0001 0000'],
  ])('%s may come', async (_, payloads) => {
    expect((await check(loas(ELD, times(8, SILENT_ELD).with(3, `${SILENT_ELD} ${payloads}`)))).findings).toEqual([]);
  });

  test('stray bits are damage in one frame, and a habit in every third', async () => {
    expect(codesOf(await check(loas(ELD, times(90, SILENT_ELD).with(40, STRAY))))).toEqual(['damaged-frame']);
    const units = times(90, SILENT_ELD).map((unit, at) => (at % 3 ? unit : STRAY));
    expect((await check(loas(ELD, units))).findings).toMatchObject([
      { code: 'stray-bits', severity: 'warning', count: 30 },
    ]);
  });
});

test.each(['ld-512-mono', 'eld-512-stereo', 'eld-sbr-480-stereo'])(
  'wiped samples of %s are no silence',
  async (name) => {
    const m4a = (await run(['convert', fixturePath(`${name}.loas`), '--to', 'm4a', '-o', '-'])).bytes;
    const frames = await itemsOf(m4a);
    const report = await check(Buffer.from(m4a).fill(0, frames[40].offset, frames[50].offset));
    expect(findingIn(report, 'damaged-frame').count).toBe(10);
  },
);

describe('low-delay SBR', () => {
  test('every CRC matches, and a flipped bit of SBR data fails its own', async () => {
    const bytes = fixture('eld-sbr-crc.loas');
    expect((await check(bytes)).sbrCrc).toEqual({ ok: 142, mismatch: 0 });
    const frame = (await itemsOf(bytes))[66];
    const report = await check(flipped(bytes, 8 * frame.offset + frame.units[0].bit + 796));
    expect([codesOf(report), report.sbrCrc]).toEqual([['sbr-crc-mismatch'], { ok: 141, mismatch: 1 }]);
  });

  test('a header in a block replaces that of the config', async () => {
    const [first, ...frames] = await itemsOf(fixture('eld-sbr-512-mono.loas'));
    const field = (frame, name) => nodesNamed(syntaxOf(frame), name)[0];
    const part = (frame, { bit, bits }) => bitsOf(frame.bytes).slice(bit, bit + bits);
    const header = part(first, field(first, 'sbr_header'));
    const units = frames.slice(0, 60).map((frame, at) => {
      const [data, element] = [field(frame, 'sbr_single_channel_element'), field(frame, 'single_channel_element')];
      return `${part(frame, element)} ${at ? '0' : `1 ${header}`} ${part(frame, data)}`;
    });
    // The config's header has another bs_xover_band, and so too few bands.
    const config = `${ELD_START} 000 1 0 0 ${header.slice(0, 9)} 011 ${header.slice(12)} 0000 00`;
    expect((await check(loas(config, units))).findings).toEqual([]);
  });

  test('a header that a flipped bit makes up costs only its own frame', async () => {
    const bytes = fixture('eld-v2.loas');
    const frame = (await itemsOf(bytes))[30];
    const makesHeader = (bit) => {
      const [block] = parseFrame(flipped(frame.bytes, bit), frame.context).blocks ?? [];
      return block && !block.fault && block.sbrHeaders.length > 0;
    };
    const bits = Array.from({ length: frame.units[0].bits }, (_, at) => frame.units[0].bit + at).filter(makesHeader);
    expect(bits).not.toEqual([]);
    for (const bit of bits) {
      const damaged = flipped(bytes, 8 * frame.offset + bit);
      expect((await check(damaged)).findings).toMatchObject([{ code: 'damaged-frame', count: 1 }]);
      const repaired = await repair(damaged);
      expect(await check(repaired.bytes)).toMatchObject({ frameCount: 141, findings: [] });
      expect(JSON.stringify(repaired.summary)).not.toContain('damaged-sbr');
    }
  });
});

test('any flipped bits give the same problems with a tree as without', async () => {
  const streams = await Promise.all(STREAMS.map(([name]) => itemsOf(fixture(`${name}.loas`))));
  const frames = streams.flatMap((items) => items.slice(10, 30));
  const property = fc.property(fc.constantFrom(...frames), fc.array(fc.nat(), { maxLength: 4 }), (frame, places) => {
    const bytes = flipped(frame.bytes, ...places.map((place) => place % (8 * frame.length)));
    const messages = (tree) => parseFrame(bytes, frame.context, tree).problems.map(({ message }) => message);
    expect(messages(new FieldTree())).toEqual(messages());
  });
  fc.assert(property, { numRuns: 500 });
});
