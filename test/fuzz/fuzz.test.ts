// Mutates the fixtures. `npm test` tries a few cases of each, and `npm run test:full` more. `npm run fuzz` goes on for ten
// minutes, from a new seed.
// A failure names its case, and CASE=<number> runs that one again.

import { expect, test } from 'vitest';
import { configInEsds } from '../../src/containers/mp4/esds.js';
import { searchModels } from '../../src/crc/search.js';
import { AacscopeError, check, parseConfig, repair } from '../../src/index.js';
import { offsetOfByte } from '../../src/items/positions.js';
import { sourceOf } from '../../src/items/source.js';
import { blobSource } from '../../src/library/blob.js';
import { parseFrame, syntaxOf } from '../../src/read/syntax.js';
import { Task } from '../../src/read/task.js';
import { convertSource } from '../../src/rewrite/convert.js';
import { parseHex, parseHexOrBase64 } from '../../src/text/hex-input.js';
import { readPasted } from '../../src/text/pasted/read-pasted.js';
import { elementsOf, sampleCaptures } from '../support/capture.js';
import { blocksOf, lengthPrefixed, unfinishedMp4, withVideo } from '../support/carving.js';
import { inChunks, withIcy } from '../support/faults.js';
import { flv } from '../support/flv.js';
import { outline, readSource } from '../support/items.js';
import { matroska } from '../support/matroska.js';
import { avi, caf, programStream } from '../support/recorders.js';
import { schemaErrors } from '../support/schema.js';
import { campaign } from '../support/seed.js';
import { bytesOf, chunked, fixture, framesOf, id3v2, join, titleTag } from '../support/streams.js';
import { transport } from '../support/transport.js';
import { packed, STEREO_FROM_MONO, USAC_UNITS, usacLoas } from '../support/usac.js';
import { mutated, randomFrom } from './mutate.js';

const IS_LONG = import.meta.env.MODE === 'long';
const LONG_MS = 600_000;
const QUICK_CASES = campaign(4, 40);

const opening = (name, frames = 12) => join(framesOf(name).slice(0, frames));
const MONO = opening('lc-mono.aac', 20);
const UNITS = framesOf(MONO).map((frame) => frame.subarray(7));
const APE = join(
  'APETAGEX\xd0\x07\0\0\x30\0\0\0\x01\0\0\0\0\0\0\xa0',
  Buffer.alloc(8),
  '\x02\0\0\0\0\0\0\0Title\0HiAPETAGEX\xd0\x07\0\0\x30\0\0\0\x01\0\0\0\0\0\0\x80',
  Buffer.alloc(8),
);
const ID3V1 = 'TAG'.padEnd(128, 'x');
const PRIV = id3v2({
  PRIV: join('com.apple.streaming.transportStreamTimestamp\0', Buffer.alloc(8, 1)),
  TPE1: '\x01\xff\xfeA\0',
});

/** Only a refusal may be thrown. */
async function refusedOr(work) {
  try {
    return await work();
  } catch (error) {
    if (error instanceof AacscopeError) return undefined;
    throw error;
  }
}

const read = (input, options) => readSource(sourceOf(input, options));

/** A container has bytes that are no audio, and DAB+ corrects its own. In all else, every byte is in one item. */
function expectNoLostByte(bytes, { items, info }) {
  const frames = items.filter(({ kind }) => kind === 'frame');
  if (!info.container) {
    const outer = info.format === 'dabplus' ? items.filter(({ kind }) => kind !== 'frame') : items;
    expect(outer.reduce((sum, { length }) => sum + length, 0)).toBe(bytes.length);
  }
  if (info.format === 'dabplus') return;
  // A unit of LATM in RTP need not start on a byte of the capture.
  const inPlace = frames.filter(({ extents }) => info.format !== 'rtp' || extents?.[0].position !== 0);
  expect(inPlace.every((frame) => frame.bytes.every((byte, at) => byte === bytes[offsetOfByte(frame, at)]))).toBe(true);
}

const stream = (options) => async (bytes, random) => {
  const result = await refusedOr(() => read(bytes, options));
  if (!result) return;
  expectNoLostByte(bytes, result);
  expect(outline((await read(chunked(bytes, [1 + random(3000)]), options)).items)).toEqual(outline(result.items));
  // With small pages of which none is kept, any read that does not wait for its bytes fails.
  const paged = await readSource({ ...blobSource(new Blob([bytes]), 32 + random(500), 0), options });
  expect(outline(paged.items)).toEqual(outline(result.items));
  for (const frame of result.items.filter(({ kind, causedBy }) => kind === 'frame' && !causedBy)) {
    // The inspector parses a frame again from a copy of its bytes and context, and must find the same.
    expect(parseFrame(new Uint8Array(frame.bytes), JSON.parse(JSON.stringify(frame.context))).problems).toEqual(
      frame.problems,
    );
    if (frame.problems.length) syntaxOf(frame);
  }
  expect(schemaErrors('report', JSON.parse(JSON.stringify(await check(bytes, options))))).toBeNull();
  await refusedOr(() =>
    convertSource(sourceOf(bytes, options), new Task(), { to: ['adts', 'loas', 'raw', 'm4a'][random(4)] }, () => {}),
  );
  if (options) return;
  const repaired = await repair(bytes, { allowLoss: true, conceal: random(2) === 1 });
  if (repaired.summary.status === 'repaired') expect((await check(repaired.bytes)).status).toBe('ok');
};

async function pasted(bytes) {
  const parsed = await refusedOr(() => parseHex(bytes.toString()));
  await refusedOr(() => parseHexOrBase64(bytes.toString('latin1')));
  await refusedOr(() => readPasted(bytes.toString()));
  if (!parsed) return;
  expect(parseHex(Buffer.from(parsed).toString('hex'))).toEqual(parsed);
  searchModels(
    [1, 2, 2, 3, 5].map((length, at) => ({
      message: { bytes: parsed.subarray(at, at + length), bits: 8 * parsed.subarray(at, at + length).length },
      stored: parsed[at] ?? 0,
    })),
  );
}

const TARGETS = {
  ADTS: [stream(), [MONO, opening('lc-stereo-crc.aac'), opening('blocks2-crc.aac', 4), opening('blocks3.aac', 4)]],
  blocks: [
    stream(),
    ['main.aac', 'ltp.aac', 'coupling.aac', 'pce-crc.aac', 'surround-metadata-crc.aac', 'ancillary-crc.aac'].map(
      (name) => opening(name, 6),
    ),
  ],
  SBR: [stream(), ['he-crc.aac', 'sbr-crc.aac', 'sbr-crc-ps.aac'].map((name) => opening(name))],
  LOAS: [stream(), ['lc.loas', 'hev2.loas'].map((name) => fixture(name).subarray(0, 5000))],
  'xHE-AAC': [
    stream(),
    [usacLoas(STEREO_FROM_MONO, USAC_UNITS), flv(USAC_UNITS, { config: packed(STEREO_FROM_MONO) })],
  ],
  'low delay': [
    stream(),
    [
      'er-lc-stereo',
      'ld-480-stereo',
      'eld-480-mono',
      'eld-sbr-512-mono',
      'eld-sbr-surround',
      'eld-sbr-crc',
      'eld-v2',
    ].map((name) => fixture(`${name}.loas`).subarray(0, 4000)),
  ],
  ADIF: [stream(), [fixture('lc.adif').subarray(0, 3000)]],
  raw: [stream({ from: 'raw', sampleRate: 22050 }), [join(UNITS)]],
  'MPEG-TS': [
    stream(),
    [
      fixture('lc-mono.m2ts').subarray(0, 192 * 40),
      join(transport([{ bytes: MONO }, { bytes: fixture('lc.loas').subarray(0, 3000), type: 0x11 }])),
    ],
  ],
  MP4: [
    stream(),
    [
      fixture('lc-mono.m4a'),
      fixture('lc-mono-fragmented.mp4'),
      join(titleTag('Title'), fixture('lc-mono.m4a')),
      join(fixture('lc-mono.m4a'), fixture('lc-mono-fragmented.mp4')),
      join('--x\r\n\r\n', fixture('lc-mono.m4a'), '\r\n--x--\r\n'),
    ],
  ],
  carving: [
    stream(),
    [
      unfinishedMp4(blocksOf('lc-mono.aac').slice(0, 20)),
      unfinishedMp4(withVideo(blocksOf('hev2-crc.aac').slice(0, 20))),
      lengthPrefixed(blocksOf('lc-stereo.aac').slice(0, 20)),
    ],
  ],
  Matroska: [
    stream(),
    [{}, { lacing: 'xiph', isLive: true }, { lacing: 'ebml', inGroups: true }].map((options) =>
      matroska(UNITS, options),
    ),
  ],
  FLV: [stream(), [{}, { config: null }, { isEnhanced: true }].map((options) => flv(UNITS, options))],
  CAF: [stream(), [{}, { table: 'last' }, { table: null }].map((options) => caf(UNITS, options))],
  AVI: [stream(), [avi(UNITS), avi(framesOf(MONO), { config: Buffer.alloc(0) })]],
  'MPEG-PS': [
    stream(),
    [{ streamType: 0x0f }, { isMpeg1: true }].map((options) => join(programStream(framesOf(MONO), options))),
  ],
  'bare LATM': [stream(), [join(elementsOf('lc.loas').slice(0, 14))]],
  captures: [stream(), sampleCaptures()],
  'DAB+': [
    stream(),
    [fixture('he-32k-mono-24.dabp').subarray(0, 3600), fixture('lc-48k-stereo-96.dabp').subarray(0, 5760)],
  ],
  tags: [
    stream(),
    [
      join(PRIV, titleTag('Title'), opening('lc-mono.aac', 3), APE, ID3V1),
      join(opening('lc-mono.aac', 3), ID3V1, APE.subarray(32), 'LYRICSBEGINETT00002Hi000021LYRICS200', ID3V1),
      join(opening('lc-mono.aac', 3), 'LYRICSBEGINLa la laLYRICSEND', ID3V1, ID3V1),
    ],
  ],
  ICY: [
    stream(),
    [withIcy(MONO, 700, { 0: 'A', 3: 'B' }), join('ICY 200 OK\r\nicy-metaint: 1000\r\n\r\n', withIcy(MONO, 1000))],
  ],
  chunks: [
    stream(),
    [inChunks(MONO, [500, 90]), join('HTTP/1.1 200 OK\r\n\r\n', inChunks(withIcy(MONO, 900, { 1: 'A' }), [1000]))],
  ],
  config: [
    (bytes) => refusedOr(() => parseConfig(bytes)),
    [
      '1210',
      'EB8A0800',
      '138856E5A54880',
      'F8E6412A0000000000',
      'F8EC41ED00AE00',
      'F8E620316000',
      packed(STEREO_FROM_MONO).toString('hex'),
      '118004C8050001088000',
      'FFF150802E7FFC',
    ].map(bytesOf),
  ],
  esds: [
    (bytes) => refusedOr(() => configInEsds(bytes)),
    [bytesOf('0319000000041140150000000001F4000001F40005021210060102')],
  ],
  hex: [
    pasted,
    ['0xFF, 0xF1, 0x5\r\n', "b'\\x12\\x10'", 'ff:f1:50:80:2e 7ffc 00 11', 'EhBW5QA='].map((text) => Buffer.from(text)),
  ],
};

const share = LONG_MS / Object.keys(TARGETS).length;

test.each(Object.entries(TARGETS))('%s', { timeout: 60_000 + share }, async (name, [attempt, seeds]) => {
  const [first, end] = [Number(process.env.CASE ?? (IS_LONG ? Date.now() % 1e6 : 1)), Date.now() + share];
  const goesOn = (number) =>
    process.env.CASE ? number === first : IS_LONG ? Date.now() < end : number < first + QUICK_CASES;
  let number = first;
  for (; goesOn(number); number++) {
    const random = randomFrom(number);
    await attempt(mutated(seeds[random(seeds.length)], random), random).catch((error) => {
      throw new Error(`CASE=${number}: ${error.message}`, { cause: error });
    });
  }
  if (IS_LONG) console.log(`${name}: ${number - first} cases from ${first}`);
});
