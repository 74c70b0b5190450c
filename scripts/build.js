// Builds dist/: the library with its types, and the command as a bundle, which starts in half the time of loose modules.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = { bundle: true, format: 'esm', target: 'node20.19', logLevel: 'warning' };

// Ink imports React's developer tools, an optional peer that a bundle has no use for.
const withoutDevtools = {
  name: 'without-devtools',
  setup(builder) {
    builder.onResolve({ filter: /^react-devtools-core$/ }, ({ path }) => ({ path, namespace: 'empty' }));
    builder.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'export default {}' }));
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

await build({
  ...common,
  entryPoints: { main: 'src/cli/main.ts', worker: 'src/io/worker.ts' },
  outdir: 'dist/cli',
  platform: 'node',
  splitting: true,
  minifyWhitespace: true,
  minifySyntax: true,
  define: { 'process.env.NODE_ENV': '"production"', AACSCOPE_VERSION: JSON.stringify(version) },
  // Bundled CommonJS packages call require() for Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  plugins: [withoutDevtools],
});

const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'scripts/tsconfig.types.json'], { stdio: 'inherit' });
