import {defineConfig} from 'vitest/config'

export default defineConfig(({mode}) => ({
  test: {
    include: ['test/**/*.test.ts'],
    // The matrix runs several JVM builds at once.
    testTimeout: process.env.MATRIX ? 400_000 : 120_000,
    hookTimeout: 120_000,
    globalSetup: 'test/support/sandboxes.ts',
    // One more than the cores, as many tests wait for a budget to pass.
    maxWorkers: 3,
    maxConcurrency: 3,
    isolate: false,
    // These two folders hold the tests that need a runner, git, a browser or an install, and those of whole commands.
    ...(mode === 'quick' && {exclude: ['test/runners/**', 'test/e2e/**'], env: {QUICK: '1'}}),
  },
}))
