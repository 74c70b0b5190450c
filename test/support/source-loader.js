// Node loads `src` itself through these hooks. Vitest's own runner looks each import up at every use, which makes the
// parsers several times slower.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { transform } from 'esbuild';

const SOURCE = new URL('../../src/', import.meta.url).href;

// The hooks run in a thread of their own, which loads this file again.
if (isMainThread) register(import.meta.url);

export function resolve(specifier, context, next) {
  if (!specifier.startsWith('.') || !context.parentURL?.startsWith(SOURCE)) return next(specifier, context);
  const urls = ['.ts', '.tsx'].map((extension) => new URL(specifier.replace(/\.js$/, extension), context.parentURL));
  return next(urls.find(existsSync)?.href ?? specifier, context);
}

export async function load(url, context, next) {
  if (!url.startsWith(SOURCE)) return next(url, context);
  const options = { loader: url.endsWith('x') ? 'tsx' : 'ts', jsx: 'automatic', target: 'node20.19' };
  const { code } = await transform(await readFile(new URL(url), 'utf8'), {
    ...options,
    sourcefile: url,
    sourcemap: 'inline',
  });
  return { format: 'module', source: code, shortCircuit: true };
}
