import { openAsBlob } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import * as aacscope from '../../src/index.js';
import { blobSource } from '../../src/library/blob.js';
import { Task } from '../../src/read/task.js';
import { repairSource } from '../../src/rewrite/repair.js';
import { memorySink } from '../../src/rewrite/sink.js';
import { blocksOf, unfinishedMp4, withVideo } from '../support/carving.js';
import { chunked, fixture, fixturePath, framesOf, join } from '../support/streams.js';

const { AacscopeError, buildConfig, calculateCrc, check, convert, diff, readFrames, repair } = aacscope;
const STREAM = fixture('lc-stereo-crc.aac');
const M4A = fixture('lc-mono.m4a');

const WHOLE_FORMS = {
  ArrayBuffer: (bytes) => new Uint8Array(bytes).buffer,
  'ArrayBuffer of another context': (bytes) => runInNewContext('new Uint8Array(bytes).buffer', { bytes }),
  DataView: (bytes) => new DataView(new Uint8Array(join('junk', bytes)).buffer, 4),
  Blob: (bytes) => new Blob([bytes]),
  Response: (bytes) => new Response(bytes),
};

test.each(Object.entries(WHOLE_FORMS))('every job takes a %s', async (_, formOf) => {
  for (const bytes of [fixture('demo.aac'), M4A]) {
    expect(await check(formOf(bytes))).toEqual(await check(bytes));
    expect(await aacscope.explainCrc(formOf(bytes))).toEqual(await aacscope.explainCrc(bytes));
    expect(await repair(formOf(bytes))).toEqual(await repair(bytes));
    expect(await convert(formOf(bytes), { to: 'm4a' })).toEqual(await convert(bytes, { to: 'm4a' }));
    expect(await diff(formOf(bytes), formOf(bytes))).toMatchObject({ sameAudio: true, differences: [] });
  }
});

test('the functions that answer at once take an ArrayBuffer', () => {
  const [frame] = framesOf(STREAM);
  const buffer = WHOLE_FORMS.ArrayBuffer(frame);
  const { parseHeader, findFrame, verifyCrc, parseConfig } = aacscope;
  for (const job of [parseHeader, findFrame, verifyCrc, parseConfig, calculateCrc])
    expect(job(buffer)).toEqual(job(frame));
  expect(join([aacscope.removeAdtsHeader(buffer)])).toEqual(frame.subarray(9));
});

test('a File gives the report its name, and a file on disk can be read as a Blob', async () => {
  expect((await check(new File([STREAM], 'song.aac'))).input).toBe('song.aac');
  expect((await check(await openAsBlob(fixturePath('lc-mono.m4a')))).bytes).toBe(M4A.length);
});

test('of a large MP4 file in a Blob, only the index and the audio are read', async () => {
  const size = 256 * 1024 * 1024;
  const free = Buffer.from('\0\0\0\0free', 'latin1');
  free.writeUInt32BE(size);
  const zeros = new Blob([new Uint8Array(size / 256)]);
  const blob = new Blob([M4A, new Blob([free, ...Array(256).fill(zeros)]).slice(0, size)]);
  const slice = blob.slice.bind(blob);
  let read = 0;
  blob.slice = (start, end) => {
    read += end - start;
    return slice(start, end);
  };
  expect(await check(blob)).toMatchObject({ status: 'ok', frameCount: (await check(M4A)).frameCount });
  expect(read).toBeLessThan(size / 100);
});

const ZEROED = Buffer.from(M4A).fill(0, 5000, 5400);

test.each([
  ['in place', ZEROED, { keepContainer: true }],
  ['with no index', unfinishedMp4(withVideo(blocksOf('lc-stereo.aac'))), {}],
  ['with a hole among its fragments', Buffer.from(fixture('lc-mono-fragmented.mp4')).fill(0, 6000, 9000), {}],
  ['after a text-mode transfer', join(M4A.toString('latin1').replaceAll('\n', '\r\n')), {}],
])('a repair of an MP4 file %s is the same from a Blob with tiny pages', async (_, bytes, options) => {
  const sink = memorySink();
  const summary = await repairSource(blobSource(new Blob([bytes]), 64, 0), new Task(), options, () => sink);
  expect({ status: 'repaired', summary, bytes: sink.bytes() }).toEqual(await repair(bytes, options));
});

async function used(response) {
  await response.arrayBuffer();
  return response;
}

test.each([
  ['fs.openAsBlob', () => check('song.aac')],
  ['not undefined', () => check()],
  ['not 7', () => readFrames(7).next()],
  ['Await it first', () => repair(Promise.resolve(STREAM))],
  ['chunks of bytes', () => check([0xff, 0xf1])],
  ['not a stream', () => repair(chunked(STREAM, [77]))],
  ['not a stream', () => diff(STREAM, new Blob([STREAM]).stream())],
  ['has been read', async () => check(await used(new Response(STREAM)))],
  ['options takes an object, not null', () => check(STREAM, null)],
  ['Did you mean conceal?', () => repair(STREAM, { concel: true })],
  ['Did you mean sampleRate?', () => check(STREAM, { sample_rate: 44100 })],
  ['profile takes', () => repair(STREAM, { profile: 'LC' })],
  ['only takes', () => repair(STREAM, { only: 'start' })],
  ['conceal takes true or false', () => repair(STREAM, { conceal: 'repeat' })],
  ['output takes', () => repair(STREAM, { output: 'out.aac' })],
  ['from takes', () => check(STREAM, { from: 'adts' })],
  ['track takes', () => check(STREAM, { track: -1 })],
  ['duration takes', () => check(STREAM, { duration: '10' })],
  ['config takes', () => check(STREAM, { config: '1210' })],
  ['signal takes', () => check(STREAM, { signal: new AbortController() })],
  ['onProgress takes', () => check(STREAM, { onProgress: true })],
  ['profile takes', () => check(STREAM, { from: 'raw', sampleRate: 44100, profile: 'he' })],
  ['to takes', () => convert(STREAM, { to: 'mp3' })],
  ['frames takes', () => convert(STREAM, { frames: [1, 5] })],
  ['time takes', () => convert(STREAM, { time: { from: 2, to: 1 } })],
  ['profile takes', async () => buildConfig({ sampleRate: 44100, channels: 2, profile: 'LC' })],
  ['needs both', async () => buildConfig({ sampleRate: 44100 })],
  ['arrayBuffer()', async () => aacscope.parseHeader(new Blob([STREAM]))],
  ['offset takes', async () => aacscope.verifyCrc(STREAM, 0.5)],
  ['model takes', async () => calculateCrc(STREAM, { model: 16 })],
])('a wrong argument is refused: %s', async (words, call) => {
  await expect(call()).rejects.toMatchObject({ code: 'usage', message: expect.stringContaining(words) });
});

test('no function throws anything but an AacscopeError, whatever it is given', async () => {
  const values = [
    undefined,
    null,
    'x',
    -1,
    Number.NaN,
    1n,
    Symbol('x'),
    {},
    [],
    [null],
    () => {},
    new Uint8Array(),
    STREAM,
  ];
  for (const [name, job] of Object.entries(aacscope).filter(([, job]) => job !== AacscopeError)) {
    for (const args of values.flatMap((first) => values.map((second) => [first, second]))) {
      const call = async () => (name === 'readFrames' ? job(...args).next() : job(...args));
      await call().catch((error) => expect(error, name).toBeInstanceOf(AacscopeError));
    }
  }
});

test('a response that failed, and a Blob that cannot be read, each name the cause', async () => {
  await expect(check(new Response('Not found', { status: 404 }))).rejects.toMatchObject({ code: 'http-error' });
  const broken = new ReadableStream({ pull: (controller) => controller.error(new TypeError('terminated')) });
  await expect(repair(new Response(broken))).rejects.toMatchObject({ code: 'connection-lost' });
  const gone = Object.assign(new Blob([STREAM]), { slice: () => ({ arrayBuffer: () => Promise.reject(new Error()) }) });
  await expect(check(gone)).rejects.toMatchObject({ code: 'unreadable' });
});
