import {defineConfig} from 'vitest/config'

export default defineConfig(({mode}) => ({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    globalSetup: 'test/support/sandboxes.ts',
    // One more than the cores, as many tests wait for a budget to pass.
    maxWorkers: 3,
    maxConcurrency: 3,
    isolate: false,
    // These two folders hold all the tests that need a runner, a browser or an install.
    ...(mode === 'quick' && {exclude: ['test/runners/**', 'test/e2e/**'], env: {QUICK: '1'}}),
  },
}))
