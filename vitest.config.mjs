import { defineConfig } from 'vitest/config'

// Each has a script of its own in package.json. `.ci/run` runs all but windows.
const APART = ['faults', 'hosts', 'windows']
const NO_FLUSH = 'test/support/no-flush.js'
const UNIT = 'test/**/*.unit.test.js'

export default defineConfig({
  test: {
    testTimeout: 120_000,
    // Many tests wait for a child process, so every core gets a worker.
    maxWorkers: '100%',
    // Each worker then loads the source once, and not for every file.
    isolate: false,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: [UNIT], setupFiles: [NO_FLUSH, 'test/support/no-processes.js'] },
      },
      {
        extends: true,
        test: {
          name: 'main',
          include: ['test/**/*.test.js'],
          setupFiles: [NO_FLUSH],
          exclude: [UNIT, ...APART.map((name) => `test/${name}/**`)],
        },
      },
      ...APART.map((name) => ({
        extends: true,
        test: { name, include: [`test/${name}/*.test.js`], testTimeout: 600_000, hookTimeout: 600_000 },
      })),
    ],
  },
})
