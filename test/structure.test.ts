import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { CONTAINERS, FRAMINGS } from '../src/read/formats.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCE = join(ROOT, 'src');
const LAYERS = [
  'text',
  'bits',
  'crc',
  'aac',
  'items',
  'wrappers',
  'framings',
  'containers',
  'read',
  'playout',
  'records',
  'diagnose',
  'diff',
  'rewrite',
  'sound',
  'present',
  'library',
  'index.ts',
  'inspector',
  'web',
  'io',
  'jobs',
  'tui',
  'cli',
];
const FILES = readdirSync(SOURCE, { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .map((name) => ({ name, text: readFileSync(join(SOURCE, name), 'utf8') }));

const layerOf = (name) => LAYERS.indexOf(name.split(sep)[0].replace('.js', '.ts'));

/** Type imports and dynamic imports count too. */
const IMPORTS = new Map(
  FILES.map(({ name, text }) => [
    name.replace(/\.tsx?$/, '.js'),
    [...text.matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(([, path]) => join(dirname(name), path)),
  ]),
);

test('a folder imports only from those above it', () => {
  const upward = [...IMPORTS].flatMap(([name, targets]) =>
    targets
      .filter((target) => layerOf(name) < 0 || layerOf(target) > layerOf(name))
      .map((target) => `${name} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test('no files import each other in a circle', () => {
  const circles = [];
  const finished = new Set();
  const visit = (name, path) => {
    if (path.includes(name)) circles.push([...path.slice(path.indexOf(name)), name].join(' > '));
    else if (!finished.has(name)) for (const target of IMPORTS.get(name) ?? []) visit(target, [...path, name]);
    finished.add(name);
  };
  for (const name of IMPORTS.keys()) visit(name, []);
  expect(circles).toEqual([]);
});

test('a container leaves the audio to a framing, and imports none', () => {
  const containers = [...IMPORTS].filter(([name]) => name.startsWith('containers'));
  expect(containers.flatMap(([, targets]) => targets.filter((target) => target.startsWith('framings')))).toEqual([]);
});

test("outside the formats' own folders, at most eight lines ask for a format by name", () => {
  const ids = [...FRAMINGS, ...CONTAINERS].map(({ id }) => id).join('|');
  const comparison = new RegExp(
    `([!=]== |case |includes\\()'(${ids})(_header)?'|\\bisAdts\\(|[!=]== (ADTS|LOAS|ADIF|RAW|MP4)\\b`,
  );
  const lines = FILES.filter(({ name }) => !/^(framings|containers|read)\b/.test(name)).flatMap(({ name, text }) =>
    text.split('\n').flatMap((line) => (comparison.test(line) ? `${name}: ${line.trim()}` : [])),
  );
  expect(lines.length, lines.join('\n')).toBeLessThanOrEqual(8);
});

test('every exported function, class and constant is used by another file', () => {
  const unused = FILES.filter(({ name }) => name !== 'index.ts').flatMap(({ name, text }) =>
    [...text.matchAll(/^export (?:async )?(?:function\*?|class|const) (\w+)/gm)]
      .map(([, exported]) => exported)
      .filter(
        (exported) => !FILES.some((other) => other.name !== name && new RegExp(`\\b${exported}\\b`).test(other.text)),
      )
      .map((exported) => `${name}: ${exported}`),
  );
  expect(unused).toEqual([]);
});

test('the library bundles for a browser, and runs with no trace of Node', async () => {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(ROOT, 'dist/index.js')],
    bundle: true,
    platform: 'browser',
    globalName: 'aacscope',
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  expect(Object.values(metafile.outputs).flatMap(({ imports }) => imports)).toEqual([]);
  for (const name of ['demo.aac', 'lc-mono.m4a']) {
    const bytes = [...readFileSync(join(ROOT, 'fixtures', name))];
    const code = `${outputFiles[0].text}; aacscope.repair(Uint8Array.from(bytes))`;
    expect((await runInNewContext(code, { bytes, TextDecoder, TextEncoder, setTimeout })).summary.status).toMatch(
      /repaired|sound/,
    );
  }
});
