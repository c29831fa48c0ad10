// The parts of Mocha that the hook uses. They are the same from Mocha 9 to 12.
import type {EventEmitter} from 'node:events'

export interface Test {
  file?: string
  fullTitle(): string
  currentRetry?(): number
}

export interface Suite {
  file?: string
  root: boolean
  tests: Test[]
  suites: Suite[]
  hasOnly(): boolean
  filterOnly(): void
  eachTest(visit: (test: Test) => void): void
}

/** `failed` is the suite whose hook has failed, if one has. */
export type Next = (failed?: Suite) => void

export interface Runner extends EventEmitter {
  failures: number
  suite: Suite
  _abort?: boolean
  runSuite(suite: Suite, next: Next): void
  runTests(suite: Suite, next: Next): void
  isParallelMode(): boolean
  /** Only in parallel mode. */
  _createFileRunner(pool: Pool, options: unknown): (file: string) => Promise<void>
}

export interface Pool {
  run(file: string, options: unknown): Promise<{failureCount: number; events: {eventName: string; data?: unknown}[]}>
}

export interface Mocha {
  files: string[]
  suite: Suite
  options: {
    bail?: boolean
    delay?: boolean
    jobs?: number
    sort?: boolean
    file?: string[]
    grep?: RegExp
    invert?: boolean
  }
  _runnerClass: new (...args: unknown[]) => Runner
  run: (this: Mocha, ...args: unknown[]) => Runner
}
