import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { OpenStream } from '../../src/inspector/model/open-stream.js';
import { initialState, TABS } from '../../src/inspector/state.js';
import { tabPane } from '../../src/inspector/tabs/tabs.js';
import { ScratchFile } from '../../src/io/files/scratch-file.js';
import { keepInput } from '../../src/io/input/kept-input.js';
import { plain } from '../../src/present/rows.js';
import { folderWith } from '../support/command.js';
import { fixture, fixturePath, join } from '../support/streams.js';

async function indexed(path) {
  const stream = await OpenStream.open(path, keepInput(path), new ScratchFile());
  onTestFinished(() => stream.close());
  await stream.indexRest();
  return stream;
}

test.each(['tour.aac', 'hev2.loas', 'he-32k-mono-24.dabp'])(
  'the tab data of %s can go to another thread',
  async (name) => {
    const stream = await indexed(fixturePath(name));
    const { problems } = stream.index;
    for (const row of [1, ...Array.from({ length: problems.length }, (_, at) => problems.at(at))]) {
      const panes = TABS.map((tab) => tabPane(tab, initialState(row), stream));
      expect(JSON.stringify(structuredClone(panes))).toBe(JSON.stringify(panes));
    }
  },
);

test('the inspector bundles for a browser', async () => {
  const entryPoints = [fileURLToPath(new URL('../../src/inspector/viewer.ts', import.meta.url))];
  const { metafile } = await build({ entryPoints, bundle: true, platform: 'browser', write: false, metafile: true });
  expect(Object.keys(metafile.inputs).filter((name) => /node_modules\/(ink|react|string-width)\//.test(name))).toEqual(
    [],
  );
});

test('a frame that is an error shows its problem, also where a hole caused it', async () => {
  const whole = fixture('lc-mono.m2ts');
  const lost = join(whole.subarray(0, 40 * 192), whole.subarray(41 * 192, 60 * 192), whole.subarray(62 * 192));
  const stream = await indexed(`${folderWith({ 'a.ts': lost })}/a.ts`);
  const rows = Array.from({ length: stream.index.length }, (_, row) => row);
  const errors = rows.filter((row) => stream.index.at(row).severity === 'error');
  expect(errors.length).toBeGreaterThan(1);
  for (const row of errors) expect(plain(tabPane('Header', initialState(row), stream).top[0].row)).toMatch(/^✗/);
});
