import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCE = join(ROOT, 'src');
const LAYERS = [
  'text',
  'bits',
  'crc',
  'aac',
  'stream',
  'diagnose',
  'rewrite',
  'index.ts',
  'io',
  'present',
  'tui',
  'cli',
];
const FILES = readdirSync(SOURCE, { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .map((name) => ({ name, text: readFileSync(join(SOURCE, name), 'utf8') }));

const layerOf = (name) => LAYERS.indexOf(name.split(sep)[0].replace('.js', '.ts'));

test('a folder imports only from those above it', () => {
  const upward = FILES.flatMap(({ name, text }) =>
    [...text.matchAll(/(?:from |import\()'(\.[^']+)'/g)]
      .map(([, path]) => relative(SOURCE, join(SOURCE, dirname(name), path)))
      .filter((target) => layerOf(name) < 0 || layerOf(target) > layerOf(name))
      .map((target) => `${name} imports ${target}`),
  );
  expect(upward).toEqual([]);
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
