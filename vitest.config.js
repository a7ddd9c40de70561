import os from 'node:os';
import path from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  define: { DIST_DIR: JSON.stringify(path.join(import.meta.dirname, 'dist')) },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    maxWorkers: os.availableParallelism(),
    isolate: false,
  },
});
