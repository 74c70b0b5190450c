// The places in fq-outlines.json are from fq 0.3.0: the start of each box, element, chunk or packet, and its length or
// stated size. Other expected places are from tshark 4.0 and ffprobe, or from how a file was made.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spells } from '../../src/bits/bytes.js';
import { openBranches, plainTree } from '../../src/containers/outline/branches.js';
import { inMemory } from '../../src/items/source.js';
import { containerShownBy, loadContainerTree } from '../../src/read/container-tree.js';
import { mutated, randomFrom } from '../fuzz/mutate.js';
import { sampleCaptures } from '../support/capture.js';
import { folderWith, run } from '../support/command.js';
import { flv } from '../support/flv.js';
import { itemsOf } from '../support/items.js';
import { element, matroska } from '../support/matroska.js';
import { avi, caf, programStream } from '../support/recorders.js';
import { schemaErrors } from '../support/schema.js';
import { campaign } from '../support/seed.js';
import { fixture, fixturePath, framesOf, join } from '../support/streams.js';

const FQ = JSON.parse(readFileSync(new URL('fq-outlines.json', import.meta.url), 'utf8'));
const FRAMES = framesOf('lc-mono.aac').slice(0, 12);
const UNITS = FRAMES.map((frame) => frame.subarray(7));
const FILES = {
  mp4: fixture('lc-mono.m4a'),
  fragmented: fixture('lc-mono-fragmented.mp4'),
  matroska: matroska(UNITS),
  'live Matroska': matroska(UNITS, { isLive: true, inGroups: true, lacing: 'ebml' }),
  avi: avi(UNITS),
  pcap: fixture('camera.pcap'),
  flv: flv(UNITS),
  'Enhanced FLV': flv(UNITS, { isEnhanced: true }),
  caf: caf(UNITS),
  ts: fixture('lc-mono.m2ts'),
  ps: join(programStream(FRAMES)),
  'MPEG-1 program stream': join(programStream(FRAMES, { isMpeg1: true })),
  ...Object.fromEntries(sampleCaptures().map((bytes, at) => [`capture ${at}`, bytes])),
};

async function treeOf(bytes, trackId) {
  const file = inMemory(bytes);
  const container = containerShownBy(file);
  return container && (await loadContainerTree(container, trackId))(file);
}
const allNodes = (roots) => openBranches(roots, () => true).map(({ node }) => node);
const placeOf = ({ name, bit, bits }) => `${name} ${bit / 8}+${bits / 8}`;
const framesIn = async (bytes) => (await itemsOf(bytes)).filter(({ kind }) => kind === 'frame');
const around = async (bytes, frame) => allNodes((await treeOf(bytes)).around((await framesIn(bytes))[frame]).layers);
const placesIn = async (bytes) => allNodes([(await treeOf(bytes)).outline]).map(placeOf);
const box = (type, ...content) => {
  const bytes = join(Buffer.alloc(4), type, ...content);
  bytes.writeUInt32BE(bytes.length);
  return bytes;
};
const FILE_TYPE = box('ftyp', 'M4A \0\0\0\0');

test.each(Object.keys(FQ))('the outline of %s agrees with fq', async (kind) => {
  const places = await placesIn(FILES[kind]);
  expect(FQ[kind].filter((place) => !places.includes(place))).toEqual([]);
});

test('the tables of a transport stream agree with tshark', async () => {
  const [pat, pmt] = [4 + 192, 4 + 2 * 192];
  const wanted = [
    `PAT ${pat}+188`,
    `CRC_32 ${pat + 17}+4`,
    `PMT ${pmt}+188`,
    `stream_type ${pmt + 29}+1`,
    `CRC_32 ${pmt + 34}+4`,
  ];
  expect(await placesIn(FILES.ts)).toEqual(expect.arrayContaining(wanted));
});

test('the layers of a captured packet agree with tshark', async () => {
  const data = 1937 + 16;
  const layers = [
    ['Ethernet', 0, 14],
    ['IPv4', 14, 20],
    ['source', 26, 4],
    ['UDP', 34, 8],
    ['sequence_number', 44, 2],
    ['SSRC', 50, 4],
  ];
  const nodes = await around(FILES.pcap, 1);
  expect(nodes.map(placeOf)).toEqual(
    expect.arrayContaining(layers.map(([name, at, size]) => `${name} ${data + at}+${size}`)),
  );
  expect(nodes.find(({ name }) => name === 'sequence_number').value).toBe(65529);
  expect(nodes[0].meaning).toMatch(/^number 11,/);
});

test('the tags of FLV start where ffprobe says', async () => {
  for (const [frame, offset] of [32, 543, 904, 1156].entries())
    expect((await around(FILES.flv, frame))[0].bit).toBe(8 * offset);
});

test.each(Object.keys(FILES))('in %s, the layers around each frame hold exactly its bytes', async (kind) => {
  const [bytes, tree] = [FILES[kind], await treeOf(FILES[kind])];
  const frames = await framesIn(bytes);
  expect(frames.length).toBeGreaterThan(5);
  for (const frame of frames) {
    const nodes = allNodes(tree.around(frame).layers);
    const pieces = nodes
      .filter(({ name }) => name === 'audio')
      .map(({ bit, bits }) => bytes.subarray(bit / 8, (bit + bits) / 8));
    // Over Bluetooth, a config of some odd bits comes before each frame and shifts it.
    if (spells(bytes, 0, 'btsnoop'))
      expect([join(pieces).length, nodes.some(({ name }) => name === 'RTP')]).toEqual([frame.length, true]);
    else expect(join(pieces).equals(frame.bytes), `frame ${frame.index}`).toBe(true);
    expect(nodes.filter(({ name }) => name === 'error')).toEqual([]);
  }
});

test.each([
  ['mp4', 'entry_size'],
  ['fragmented', 'sample_size'],
  ['caf', 'packet_size'],
])('in %s, the entry that leads to a frame has its size', async (kind, field) => {
  for (const frame of [0, 5, 11])
    expect((await around(FILES[kind], frame)).find(({ name }) => name === field).value).toBe(UNITS[frame].length);
});

test('a deep tree, and a wide one, are shown as far as the limits and say so', async () => {
  const lastOf = async (bytes) =>
    allNodes([(await treeOf(bytes)).outline]).findLast(({ name }) => name === 'limit').meaning;
  const nested = (wrap, depth, inner = '') => Array.from({ length: depth }).reduce(wrap, inner);
  expect(
    await lastOf(
      join(
        FILE_TYPE,
        nested((inner) => box('moov', inner), 3000),
      ),
    ),
  ).toBe('only 16 levels are shown');
  expect(
    await lastOf(
      join(
        element('1a45dfa3'),
        nested((inner) => element('67c8', inner), 40),
      ),
    ),
  ).toBe('only 16 levels are shown');
  expect(await lastOf(join(FILE_TYPE, Buffer.alloc(8 * 2e6, box('free'))))).toBe('only the first 1000 are shown');
  const wide = nested((inner) => box('moov', Array(300).fill(inner)), 2, box('free'));
  expect(await lastOf(join(FILE_TYPE, wide))).toBe('no group is opened after 50000 nodes');
});

test('every tree of a mutated file lies within the file', async () => {
  const files = Object.values(FILES);
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...files.keys()), fc.nat(), async (kind, seed) => {
      const random = randomFrom(seed);
      const bytes = mutated(files[kind], random);
      const tree = await treeOf(bytes);
      if (!tree) return;
      const place = { offset: random(bytes.length), length: 200 };
      const items = [
        { kind: 'frame' },
        ...['damaged-box', 'lost-packets', 'table-crc-mismatch'].map((code) => ({ kind: 'event', code })),
      ];
      plainTree(tree.outline);
      const nodes = allNodes(items.flatMap((item) => tree.around({ ...item, ...place }).layers));
      expect(
        nodes.filter(({ bit, bits }) => !(bit >= 0 && bits >= 0 && (bits === 0 || bit + bits <= 8 * bytes.length))),
      ).toEqual([]);
    }),
    { numRuns: campaign(300, 20_000) },
  );
});

test('dump --container prints the outline of a file or a pipe, with or without audio', async () => {
  const { stdout } = await run(['dump', '-', '--container'], { input: FILES.matroska });
  expect(schemaErrors('container', JSON.parse(stdout))).toBeNull();
  expect(JSON.parse(stdout).outline.map(placeOf)).toEqual(['EBML 0+20', 'Segment 20+4053']);

  const tags = box(
    'udta',
    box('meta', '\0\0\0\0', box('ilst', box('\xa9nam', box('data', '\0\0\0\x01\0\0\0\0', 'a\x1b[2Jb')))),
  );
  const cwd = folderWith({ 'a.m4a': join(FILE_TYPE, box('moov', tags)) });
  const text = await run(['dump', 'a.m4a', '--container', '--format', 'text'], { cwd });
  expect(text.status).toBe(0);
  expect(text.stdout).toContain('value ("a\\x1b[2Jb")');
});

test.each([
  ['demo.aac', [], 'in no container'],
  ['lc-mono.m4a', ['--frames', '3'], 'leave out --frames'],
  ['lc-mono.m4a', ['--format', 'csv'], 'Use json or text'],
])('dump %s --container %s is refused', async (name, options, words) => {
  const { status, stderr } = await run(['dump', fixturePath(name), '--container', ...options]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
});
