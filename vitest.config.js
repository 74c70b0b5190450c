import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter.js';

export default defineConfig({
  test: {
    reporters: ['default', new SkipReporter()],
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Most tests wait for the command that they run, so no core is kept free.
    maxWorkers: '100%',
    testTimeout: 60_000,
  },
});
