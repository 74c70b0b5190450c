import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter.js';

const SOURCE = fileURLToPath(new URL('src/', import.meta.url)).replaceAll('\\', '/');

export default defineConfig({
  test: {
    reporters: ['default', new SkipReporter()],
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    isolate: false,
    execArgv: ['--enable-source-maps', '--import', new URL('test/support/source-loader.js', import.meta.url).href],
    server: { deps: { external: [new RegExp(`^${SOURCE.replace(/\W/g, '\\$&')}`)] } },
    // Many tests wait for a server or a peer, so there are more workers than cores.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 60_000,
  },
});
