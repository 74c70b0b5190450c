import { expect, test } from 'vitest';
import { BitWriter } from '../../src/bits/bit-writer.js';
import { check, repair } from '../../src/index.js';
import { convert } from '../support/convert.js';
import { decode, needsFfmpeg } from '../support/ffmpeg.js';
import { itemsOf } from '../support/items.js';
import { fixture, join, withLength } from '../support/streams.js';

/** Returns lc-mono.aac with an aligned data element of two bytes before each END, from the fourth frame on. */
async function withAlignedData() {
  const frames = (await itemsOf(fixture('lc-mono.aac'))).map(({ bytes, blocks: [{ elements }] }, index) => {
    if (index < 3) return bytes;
    const writer = new BitWriter().copy(bytes, 0, elements.at(-2).end);
    writer.write(4, 3).write(0, 4).write(1, 1).write(2, 8).align().write(0x1234, 16).write(7, 3);
    return withLength(writer.finish());
  });
  return join(frames);
}

test('aligned data goes into LOAS and back with every bit as it was', async () => {
  const adts = await withAlignedData();
  const loas = await convert(adts, { to: 'loas' });
  expect((await check(loas)).findings).toEqual([]);
  expect(await convert(loas, { to: 'adts' })).toEqual(adts);
});

test('FFmpeg decodes that LOAS, also where a frame was concealed', async (context) => {
  needsFfmpeg(context);
  const adts = await withAlignedData();
  const loas = await convert(adts, { to: 'loas' });
  const clean = decode(adts);
  expect(decode(loas, 'loas')).toEqual({ samples: clean.samples, messages: '' });

  const { offset, length } = (await itemsOf(loas))[10];
  const { bytes } = await repair(loas.fill(0xee, offset + 16, offset + length), { conceal: true });
  const { samples, messages } = decode(bytes, 'loas');
  expect([samples.length, messages]).toEqual([clean.samples.length, '']);
});
