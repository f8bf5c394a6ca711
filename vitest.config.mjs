import { defineConfig } from 'vitest/config'

export default defineConfig({
  // Most tests wait for a child process, so every core gets a worker.
  test: { include: ['test/**/*.test.js'], testTimeout: 120_000, maxWorkers: '100%' },
})
