import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { withIcy } from '../support/faults.js';
import { schemaErrors } from '../support/schema.js';
import { fixture, join, titleTag } from '../support/streams.js';

const MIXED = withIcy(
  join('junk', fixture('demo.aac'), titleTag('A'), fixture('sbr-crc-ps.aac'), fixture('blocks2-crc.aac')),
  8192,
  { 0: 'B' },
);

test.each([
  ['mixed ADTS', MIXED],
  ...['hev2.loas', 'lc.adif', 'lc-mono.m4a', 'lc-mono.m2ts', 'he-32k-mono-24.dabp'].map((name) => [
    name,
    fixture(name),
  ]),
])('the dump of %s fits the schema', async (_, input) => {
  for (const options of [['--hex', '--syntax', '--spectrum'], ['--headers-only']]) {
    expect(schemaErrors('dump', (await run(['dump', '-', ...options], { input })).json())).toBeNull();
  }
});

test('the schema refuses what does not fit', async () => {
  const report = (await run(['check', '-', '--json'], { input: MIXED })).json();
  expect([schemaErrors('report', report), schemaErrors('report', { ...report, status: 'fine' })]).toEqual([
    null,
    expect.stringContaining('status'),
  ]);
});

test.each([[[]], [['--json']]])(
  'a dump that fails after its frames is one document that says so: %j',
  async (options) => {
    // That a stream has no second track is known only once it has been read.
    const result = await run(['dump', '-', '--track', '1', ...options], { input: fixture('demo.aac') });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('one track') });
    expect(result.json()).toMatchObject({
      frames: expect.arrayContaining([expect.objectContaining({ index: 0 })]),
      status: 'unreadable',
      error: { code: 'usage' },
    });
    expect(schemaErrors('dump', result.json())).toBeNull();
  },
);
