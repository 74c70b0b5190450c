// Builds dist/: the library with its types, the page, and the command as a bundle, which starts in half the time of loose modules.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import { thirdPartyNotices } from './notices.js';
import { buildPage } from './page.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = { bundle: true, format: 'esm', target: 'node20.19', logLevel: 'warning' };

/** Importing one of Node's modules loads all that it offers lazily, such as streams with `fs`. Requiring it does not. */
const requiredBuiltins = {
  name: 'required-builtins',
  setup(builder) {
    builder.onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) =>
      isBuiltin(path) && kind === 'import-statement' ? { path, namespace: 'builtin' } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = require('${path}')`,
    }));
  },
};

/** Ink's bridge to React's developer tools imports a package that is not installed, and the inspector never loads it. */
const withoutDevtools = {
  name: 'without-devtools',
  setup(builder) {
    builder.onLoad({ filter: /ink[\\/]build[\\/]devtools\.js$/ }, () => ({ contents: '' }));
  },
};

/**
 * string-width sets up Unicode tables as it loads, which takes a fifth of a command's start. yargs needs it only to lay out
 * help, so there it is loaded at the first call. It is the same library, and computes the same.
 */
const lazyStringWidth = {
  name: 'lazy-string-width',
  setup(builder) {
    builder.onResolve({ filter: /^string-width$/ }, ({ kind, resolveDir }) => {
      const [importer] = /yargs|cliui|wrap-ansi/.exec(relative('.', resolveDir)) ?? [];
      const isLazy = importer && kind === 'import-statement';
      return isLazy ? { path: importer, namespace: 'lazy', pluginData: resolveDir } : undefined;
    });
    builder.onLoad({ filter: /./, namespace: 'lazy' }, ({ pluginData }) => ({
      contents: "export default (...args) => require('string-width').default(...args);",
      resolveDir: pluginData,
    }));
  },
};

rmSync('dist', { recursive: true, force: true });

await build({
  ...common,
  entryPoints: ['src/index.ts'],
  outdir: 'dist',
  platform: 'neutral',
  splitting: true,
  packages: 'external',
});

const { metafile } = await build({
  ...common,
  entryPoints: { main: 'src/cli/entry.ts', worker: 'src/jobs/worker.ts' },
  outdir: 'dist/cli',
  platform: 'node',
  splitting: true,
  minify: true,
  metafile: true,
  define: {
    'process.env.NODE_ENV': '"production"',
    AACSCOPE_VERSION: JSON.stringify(version),
    // Ink's layout engine would fetch its own inline WebAssembly, and so load Node's whole HTTP client.
    fetch: 'undefined',
  },
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  plugins: [requiredBuiltins, withoutDevtools, lazyStringWidth],
});
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(metafile));
writeFileSync('dist/aacscope.html', await buildPage());

const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'scripts/tsconfig.types.json'], { stdio: 'inherit' });

// The compiler declares every module that the library reaches. Only those that its types refer to are shipped.
const needed = new Set([resolve('dist/types/index.d.ts')]);
for (const file of needed) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]+)\.js['"]/g))
    needed.add(resolve(dirname(file), `${path}.d.ts`));
}
for (const name of readdirSync('dist/types', { recursive: true })) {
  if (name.endsWith('.d.ts') && !needed.has(resolve('dist/types', name))) rmSync(join('dist/types', name));
}
