// Each test spoils a file that FFmpeg made, in a known way. The frames that went into it must all come back.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AacscopeError, check, repair } from '../../src/index.js';
import { folderWith } from '../support/command.js';
import { needsFfmpeg } from '../support/ffmpeg.js';
import { itemsOf } from '../support/items.js';
import { fixture, fixturePath, framesOf, join, noise } from '../support/streams.js';

const blocksOf = (name) => framesOf(name).map((frame) => frame.subarray(7));
const [MONO, STEREO] = [blocksOf('lc-mono.aac'), blocksOf('lc-stereo.aac')];
const M4A = fixture('lc-mono.m4a');
const FRAGMENTED = fixture('lc-mono-fragmented.mp4');

const startOf = (file, type) => file.indexOf(type) - 4;
const inserted = (file, at, bytes) => join(file.subarray(0, at), bytes, file.subarray(at));
const withSize = (file, at, size) => {
  const copy = Buffer.from(file);
  copy.writeUInt32BE(size, at);
  return copy;
};
const box = (type, length) => withSize(join('\0\0\0\0', type, Buffer.alloc(length - 8)), 0, length);
const INIT = FRAGMENTED.subarray(0, startOf(FRAGMENTED, 'moof'));

function muxed(context, ...args) {
  needsFfmpeg(context);
  const cwd = folderWith();
  const input = ['-i', fixturePath('lc-stereo.aac')];
  execFileSync(
    'ffmpeg',
    [
      '-v',
      'error',
      ...input,
      ...args,
      ...(args.includes('aac') ? [] : ['-c:a', 'copy', '-bsf:a', 'aac_adtstoasc']),
      'a.mp4',
    ],
    {
      cwd,
    },
  );
  return readFileSync(`${cwd}/a.mp4`);
}
const VIDEO = ['-f', 'lavfi', '-i', 'testsrc=d=3:s=64x48', '-c:v', 'mpeg4'];
const FAST_START = ['-movflags', '+faststart'];

async function expectRead(bytes, codes, blocks = MONO) {
  const { findings, missing } = await check(bytes);
  expect([findings.map(({ code }) => code), missing]).toEqual([codes, undefined]);
  const frames = (await itemsOf(bytes)).filter(({ kind }) => kind === 'frame');
  expect(join(frames.map(({ offset, length }) => bytes.subarray(offset, offset + length))).equals(join(blocks))).toBe(
    true,
  );
  expect(frames.length).toBe(blocks.length);
  return findings[0];
}

describe('offsets that are wrong', () => {
  test('a box of any size before the media is found to shift them by that size', async () => {
    const property = fc.asyncProperty(fc.integer({ min: 8, max: 100_000 }), async (size) => {
      const { locations } = await expectRead(inserted(M4A, startOf(M4A, 'mdat'), box('free', size)), ['wrong-offsets']);
      expect(locations[0].detail).toContain(`${size} bytes later`);
    });
    await fc.assert(property, { numRuns: 15 });
  });

  test('a box that was taken out shifts them back', async () => {
    const at = startOf(M4A, 'free');
    const { locations } = await expectRead(join(M4A.subarray(0, at), M4A.subarray(at + 8)), ['wrong-offsets']);
    expect(locations[0].detail).toContain('8 bytes earlier');
  });

  test('repair gives the stream that went in', async () => {
    const { bytes, summary } = await repair(inserted(M4A, startOf(M4A, 'mdat'), box('uuid', 300)));
    expect(summary).toMatchObject({ status: 'repaired', secondsLost: 0 });
    expect(fixture('lc-mono.aac').equals(bytes)).toBe(true);
  });

  test.for([[VIDEO], [[...VIDEO, ...FAST_START]]])('beside video: %s', async ([args], context) => {
    const file = muxed(context, ...args);
    await expectRead(inserted(file, startOf(file, 'mdat'), box('free', 777)), ['wrong-offsets'], STEREO);
  });

  test('in fragments that count from the start of the file', async (context) => {
    const file = muxed(context, '-movflags', 'empty_moov+delay_moov', '-frag_duration', '500000');
    await expectRead(inserted(file, startOf(file, 'moof'), box('free', 99)), ['wrong-offsets'], STEREO);
  });

  test('bytes lost amid the samples cost those samples, and are counted', async () => {
    const from = M4A.indexOf(MONO[20]);
    const report = await check(join(M4A.subarray(0, from), M4A.subarray(from + join(MONO.slice(20, 25)).length)));
    expect(report).toMatchObject({ frameCount: MONO.length - 5, missing: { frames: 5, estimated: false } });
  });

  test('bytes lost in two places cost only the samples there', async () => {
    const [a, b] = [20, 45].map((frame) => M4A.indexOf(MONO[frame]) + 30);
    const items = await itemsOf(join(M4A.subarray(0, a), M4A.subarray(a + 7, b), M4A.subarray(b + 11)));
    const intact = items.filter(({ kind, problems }) => kind === 'frame' && problems.length === 0);
    expect(intact.map(({ bytes }) => Buffer.from(bytes))).toEqual(MONO.filter((_, at) => at !== 20 && at !== 45));
  });

  test('in silence, whose samples are all alike', async (context) => {
    const file = muxed(context, '-f', 'lavfi', '-i', 'anullsrc=d=9', '-map', '1', '-c:a:0', 'aac');
    const report = await check(inserted(file, startOf(file, 'mdat'), box('free', 180)));
    expect(report).toMatchObject({ frameCount: (await check(file)).frameCount, findings: [{ code: 'wrong-offsets' }] });
  });

  test('zeros over the last samples are damage, and no shift', async () => {
    const end = startOf(M4A, 'moov');
    const { findings } = await check(Buffer.from(M4A).fill(0, end - 2000, end));
    expect(findings.map(({ code }) => code)).toEqual(['damaged-frame']);
  });
});

describe('boxes that are wrong', () => {
  test.each([0, 8, 1000, 0x3f3f3f3f, 0xffffffff])('an mdat of size %i hides the index behind it', async (size) => {
    await expectRead(withSize(M4A, startOf(M4A, 'mdat'), size), ['damaged-box']);
  });

  test('a 64-bit size that was never filled in', async () => {
    const bytes = Buffer.from(M4A);
    bytes.write('\0\0\0\x01mdat\0\0\0\0\0\0\0\0', startOf(M4A, 'free'), 'latin1');
    expect((await expectRead(bytes, ['damaged-box'])).message).toContain('never filled in');
  });

  test('noise before the index', async () => {
    await expectRead(inserted(M4A, startOf(M4A, 'moov'), noise(333)), ['damaged-box']);
  });

  test.each([3, 0x7fffffff])('a first box of size %i', async (size) => {
    await expectRead(withSize(M4A, startOf(M4A, 'free'), size), ['damaged-box']);
  });

  test.for([
    [0, []],
    [8, ['damaged-box']],
    [0x7fffffff, ['damaged-box']],
  ])('an mdat of size %i after the index gives %j', async ([size, codes], context) => {
    const file = muxed(context, ...FAST_START);
    await expectRead(withSize(file, startOf(file, 'mdat'), size), codes, STEREO);
  });

  test('an index without media is refused as such', async () => {
    const bytes = join(M4A.subarray(0, startOf(M4A, 'mdat')), box('mdat', 8), M4A.subarray(startOf(M4A, 'moov')));
    await expect(check(bytes)).rejects.toThrow('(mdat) is empty');
  });

  test('an overwritten file type box', async () => {
    await expectRead(Buffer.from(M4A).fill(0, 0, 24), ['damaged-box']);
  });

  test.each([
    ['stco', 12],
    ['stsz', 12],
    ['stsz', 0],
  ])('zeros in %s at %i leave the audio to carving', async (type, distance) => {
    const at = M4A.indexOf(type) + distance;
    await expectRead(Buffer.from(M4A).fill(0, at, at + 4), ['no-index']);
  });

  test('a stream at the end is not left out unsaid', async () => {
    expect((await check(join(M4A, fixture('lc-mono.aac')))).findings).toMatchObject([{ code: 'junk' }]);
  });

  test('a tag at the end is no fault', async () => {
    await expectRead(join(M4A, 'TAG', Buffer.alloc(125, 'a')), []);
  });
});

describe('joined files', () => {
  test.each([
    ['plain', [M4A, M4A, M4A]],
    ['fragmented', [FRAGMENTED, FRAGMENTED]],
    ['mixed', [FRAGMENTED, M4A]],
    ['with bytes between them', [join(M4A, noise(70)), M4A]],
  ])('%s', async (_, files) => {
    const { message } = await expectRead(
      join(files),
      ['joined-files'],
      files.flatMap(() => MONO),
    );
    expect(message).toContain(`${files.length} files`);
  });

  test('each has its own config', async (context) => {
    await expectRead(join(M4A, muxed(context)), ['joined-files', 'config-change'], [...MONO, ...STEREO]);
  });

  test('what is cut from the first is missing, and the second is whole', async (context) => {
    const file = muxed(context, ...FAST_START);
    const report = await check(join(file.subarray(0, file.indexOf(STEREO[30])), M4A));
    expect(report).toMatchObject({ frameCount: 30 + MONO.length, missing: { frames: STEREO.length - 30 } });
  });

  test('an init segment that is repeated within one stream is no fault', async () => {
    await expectRead(inserted(FRAGMENTED, FRAGMENTED.lastIndexOf('moof') - 4, INIT), []);
  });
});

describe('the start of the file', () => {
  test.each(['wide', 'free', 'skip'])('may be a %s box', async (type) => {
    await expectRead(join(M4A.toString('latin1').replace('ftyp', type)), []);
  });

  test.each([[M4A], [FRAGMENTED]])('may lie in a form upload', async (file) => {
    const header = '--x1\r\nContent-Disposition: form-data; name="f"\r\n\r\n';
    const { locations } = await expectRead(join(header, file, '\r\n--x1--\r\n'), ['leading-junk']);
    expect(locations).toMatchObject([{ length: header.length, detail: expect.stringContaining('form upload') }]);
  });

  test('is not looked for behind ADTS, in an archive or in a word', async () => {
    expect((await check(join(fixture('lc-mono.aac'), M4A))).format).toBe('adts');
    await expect(check(join('PK\x03\x04', Buffer.alloc(40), M4A))).rejects.toMatchObject({ code: 'not-aac' });
    await expect(check(join('The free press is no audio.\n'))).rejects.toThrow('text');
  });
});

test('an init segment is named, with its config', async () => {
  await expect(check(INIT)).rejects.toThrow(/init segment for AAC LC, \d+ Hz, mono, with the config [\dA-F]{4}/);
});

test('encrypted AAC is refused as encrypted', async (context) => {
  const key = '00112233445566778899aabbccddeeff';
  const file = muxed(context, '-encryption_scheme', 'cenc-aes-ctr', '-encryption_key', key, '-encryption_kid', key);
  await expect(check(file)).rejects.toMatchObject({ code: 'encrypted' });
});

test('any series of pieces of MP4 files is read or refused, and no frame lies outside it', async () => {
  const edges = (file) => [
    0,
    file.length,
    ...['free', 'mdat', 'moov', 'moof'].map((type) => Math.max(0, startOf(file, type))),
  ];
  const place = (file) => fc.oneof(fc.constantFrom(...edges(file)), fc.nat(file.length));
  const slice = (file) =>
    fc.tuple(place(file), place(file)).map((ends) => file.subarray(Math.min(...ends), Math.max(...ends)));
  const header = fc
    .tuple(fc.constantFrom('ftyp', 'mdat', 'moov', 'free'), fc.constantFrom(0, 1, 8, 16, 0xffffffff))
    .map(([type, size]) => withSize(box(type, 8), 0, size));
  const piece = fc.oneof(fc.constantFrom(M4A, FRAGMENTED, INIT), slice(M4A), slice(FRAGMENTED), header);
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 5 }), async (pieces) => {
    const bytes = join(M4A.subarray(0, startOf(M4A, 'free')), pieces);
    const items = await itemsOf(bytes).catch((error) => (error instanceof AacscopeError ? [] : Promise.reject(error)));
    for (const frame of items.filter(({ kind }) => kind === 'frame'))
      expect(bytes.subarray(frame.offset, frame.offset + frame.length).equals(frame.bytes)).toBe(true);
  });
  await fc.assert(property, { numRuns: 60 });
});

describe('audio that no timestamp follows or precedes', () => {
  const lastMoof = FRAGMENTED.lastIndexOf('moof') - 4;
  const wiped = (from, to) => Buffer.from(FRAGMENTED).fill(0xff, from, to);
  const smashed = (at) => wiped(at, at + 40);

  test.each([INIT.length, lastMoof])('is carved where the fragment at %i is smashed', async (at) => {
    const report = await check(smashed(at));
    expect([report.frameCount, report.status]).toEqual([MONO.length, 'damaged']);
  });

  test.each([
    ['the first fragment is wiped', wiped(INIT.length, FRAGMENTED.indexOf('moof', INIT.length + 8) - 4)],
    ['the last fragment is wiped', wiped(lastMoof, FRAGMENTED.lastIndexOf('mfra') - 4)],
    ['the file ends inside a moof box', FRAGMENTED.subarray(0, lastMoof + 30)],
  ])('is estimated where %s', async (_, bytes) => {
    const { frameCount, missing } = await check(bytes);
    expect(frameCount).toBeLessThan(MONO.length);
    expect(missing.estimated).toBe(true);
    expect(missing.frames).toBeGreaterThan((MONO.length - frameCount) / 2);
  });

  test.each([
    ['an M4A file', M4A],
    ['fragments', FRAGMENTED],
  ])('is lost to a repair where ADTS was appended to %s', async (_, file) => {
    const { summary } = await repair(join(file, fixture('lc-mono.aac')), { allowLoss: true });
    expect(summary.framesMissing / MONO.length).toBeCloseTo(1, 0);
    expect(summary.actions[0].locations[0].detail).toContain(`tail -c +${file.length + 1}`);
  });

  test('is not supposed in padding behind the last fragment and its mfra box', async () => {
    expect((await check(join(FRAGMENTED, Buffer.alloc(4000)))).findings).toEqual([]);
  });
});
