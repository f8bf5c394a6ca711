import { defineConfig } from 'vitest/config'

// Each has a script of its own in package.json. `.ci/run` runs all but windows.
const APART = ['faults', 'hosts', 'windows']

export default defineConfig({
  test: {
    testTimeout: 120_000,
    // Most tests wait for a child process, so every core gets a worker.
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: { name: 'main', include: ['test/**/*.test.js'], exclude: APART.map((name) => `test/${name}/**`) },
      },
      ...APART.map((name) => ({
        extends: true,
        test: { name, include: [`test/${name}/*.test.js`], testTimeout: 600_000, hookTimeout: 600_000 },
      })),
    ],
  },
})
