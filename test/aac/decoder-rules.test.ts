import fc from 'fast-check';
import { expect, test } from 'vitest';
import { leavesOf, nodesNamed } from '../../src/bits/field-tree.js';
import { buildConfig, check, repair } from '../../src/index.js';
import { sourceOf } from '../../src/items/source.js';
import { syntaxOf } from '../../src/read/syntax.js';
import { adts, bits, block, cpe, fill, packed, sce } from '../support/blocks.js';
import { bitsOf } from '../support/crc.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { codesOf, itemsOf, readSource } from '../support/items.js';
import '../support/seed.js';
import { fixture, flipped, framesOf, join, withBits, withLength } from '../support/streams.js';

const MAIN = 1;
const reset = (group) => ({ prediction: `11${bits(group, 5)}0` });
const mono = (options, objectType) => adts(block(sce(options)), 1, objectType);

/** At 48000 Hz the last of 49 bands starts at line 928. */
const REJECTED = [
  ['pulse_start_sfb is 49', mono({ pulse: { sfb: 49, offsets: [0] } })],
  ['a pulse lies at line 1024', mono({ pulse: { sfb: 48, offsets: [31, 31, 31, 3] } })],
  ['predictor_reset_group_number is 0', mono(reset(0), MAIN)],
  ['predictor_reset_group_number is 31', mono(reset(31), MAIN)],
  ['a TNS filter has order 21', mono({ tnsOrder: 21 })],
];
const ACCEPTED = [
  ['a pulse on the last line', mono({ pulse: { sfb: 48, offsets: [31, 31, 31, 2] } })],
  ['reset group 1', mono(reset(1), MAIN)],
  ['reset group 30', mono(reset(30), MAIN)],
  ['intensity in the second channel', adts(block(cpe({}, { intensity: true })), 2)],
];
/** The header's config is stated, since a band that one rate lacks is lawful at another, and would overrule it. */
async function problemsOf(frame) {
  const config = buildConfig({ sampleRate: 48000, channels: frame[3] >> 6, profile: frame[2] >> 6 ? 'lc' : 'main' });
  const source = sourceOf(join(Array(8).fill(frame)), { config });
  return (await readSource(source)).items[4].problems;
}

test.each([
  ...REJECTED,
  ['only the second channel of a pair', mono({ intensity: true })],
  ['only the second channel of a pair', adts(block(cpe({ intensity: true }, {})), 2)],
])('damage even in every frame: %s', async (rule, frame) => {
  expect(await problemsOf(frame)).toMatchObject([{ code: 'damaged-frame', message: expect.stringContaining(rule) }]);
});

test.each(ACCEPTED)('no damage: %s', async (_, frame) => {
  expect(await problemsOf(frame)).toEqual([]);
});

test('FFmpeg draws the same lines', (context) => {
  needsFfmpeg(context);
  const plays = ([, frame]) => decode(join(Array(8).fill(frame))).messages === '';
  expect(REJECTED.filter(plays)).toEqual([]);
  expect(ACCEPTED.filter(plays)).toEqual(ACCEPTED);
});

const DYNAMIC_RANGE = '1011000000000000';
const ANCILLARY = `00100000${bits(2, 8)}${bitsOf(Buffer.from('hi'))}`;

/** Puts other payloads in front of the SBR data, in the same fill element. */
async function withPayloads(name, payloads) {
  const frames = (await itemsOf(fixture(name))).map((frame) => {
    const [type] = nodesNamed(syntaxOf(frame), 'extension_type');
    const { start, end } = frame.blocks[0].elements.find((element) => element.name === 'FIL');
    const all = bitsOf(frame.bytes);
    return withLength(packed(`${all.slice(0, start - 3)}${fill(payloads + all.slice(type.bit, end))}111`));
  });
  return join(frames);
}

test.each([DYNAMIC_RANGE, ANCILLARY, DYNAMIC_RANGE + ANCILLARY])('SBR data is found behind %s', async (payloads) => {
  expect(await check(await withPayloads('sbr-crc-ps.aac', payloads))).toMatchObject({
    segments: [{ codec: 'HE-AAC v2', channels: 2 }],
    sbrCrc: { ok: framesOf('sbr-crc-ps.aac').length, mismatch: 0 },
    findings: [],
  });
});

test('an SBR header that repair adds behind another payload gets a right CRC', async () => {
  const frames = framesOf(await withPayloads('sbr-crc.aac', DYNAMIC_RANGE));
  const outputs = [];
  for (let first = 1; first < 9; first++) outputs.push(await repair(join('junk', frames.slice(first))));
  expect(outputs.some(({ summary }) => summary.actions.some(({ action }) => action === 'config-added'))).toBe(true);
  for (const { bytes } of outputs) expect((await check(bytes)).sbrCrc.mismatch).toBe(0);
});

test('whatever a fill element holds, the block goes on behind it', async () => {
  const payload = fc.oneof(fc.constantFrom(DYNAMIC_RANGE, ANCILLARY), fc.uint8Array({ maxLength: 9 }).map(bitsOf));
  const property = fc.asyncProperty(fc.array(payload, { maxLength: 5 }), async (payloads) => {
    const [frame] = await itemsOf(adts(block(sce(), fill(payloads.join('')))));
    expect(frame.blocks[0].elements.map(({ name }) => name)).toEqual(['SCE', 'FIL', 'END']);
    expect(Math.max(...leavesOf(syntaxOf(frame)).map(({ bit, bits }) => bit + bits))).toBe(8 * frame.length);
  });
  await fc.assert(property);
});

/** Gives a frame a CRC that fails. */
const failing = (frame) => withLength(flipped(join(frame.subarray(0, 7), '\x12\x34', frame.subarray(7)), 15));

test.each([0, 20])('frames whose CRC fails, from frame %i on, do not make SBR or count toward its CRC', async (at) => {
  const frames = framesOf('lc-mono-crc.aac');
  const noise = failing(
    join(withBits(frames[0].subarray(0, 7), 15, 1, 1), block(sce(), fill(`1110${'1'.repeat(20)}`))),
  );
  const report = await check(join(frames.toSpliced(at, 4, ...Array(4).fill(noise))));
  expect(report).toMatchObject({ segments: [{ codec: 'AAC LC' }], sbrCrc: { ok: 0, mismatch: 0 } });
  expect(codesOf(report)).toEqual(['crc-mismatch']);
});

test('a stream whose every CRC is wrong still shows its SBR', async () => {
  const report = await check(join(framesOf('he-crc.aac').map((frame) => flipped(frame, 56, 60))));
  expect(report.segments).toMatchObject([{ codec: 'HE-AAC' }]);
});
