// Reaches the Vitest that has loaded the hook. The types hold what the hook uses of it, in every version.
import {realpathSync} from 'node:fs'
import {createRequire} from 'node:module'
import path from 'node:path'
import {pathToFileURL} from 'node:url'

export interface Config {
  root: string
  name?: string
  pool: string
  maxWorkers?: number
  fileParallelism?: boolean
  /** Until Vitest 3. */
  poolOptions?: Record<string, Record<string, unknown> | undefined>
  browser: {enabled: boolean}
  typecheck: {enabled: boolean; include: string[]}
  sequence: {
    groupOrder?: number
    sequencer: new (vitest: Vitest) => Record<'shard' | 'sort', (specs: Spec[]) => Spec[] | Promise<Spec[]>>
  }
  shard?: unknown
  bail?: number
  passWithNoTests?: boolean
  dangerouslyIgnoreUnhandledErrors?: boolean
  coverage: {enabled?: boolean; thresholds?: unknown}
  testNamePattern?: unknown
  changed?: unknown
  /** What the command line names. */
  reporter?: string | string[]
  reporters: unknown[]
}

export interface Project {
  config: Config
  globFiles(include: string[], exclude: string[], folder: string): Promise<string[]>
}

/** A file in a project. It is a pair in Vitest 1. */
export type Spec = {project: Project; moduleId: string; pool: string} | [Project, string]

/** A file, a suite or a test. */
export interface Task {
  projectName?: string | null
  tasks?: Task[]
  result?: {state: string; errors?: unknown[]; retryCount?: number}
}

export interface Vitest {
  config: Config
  reporters: object[]
  isCancelling: boolean
  coverageProvider?: {options?: {thresholds?: unknown}} | null
  state: {filesMap: Map<string, Task[]>; getUnhandledErrors(): {VITEST_TEST_PATH?: string}[]}
  pool: {runTests: (specs: Spec[], invalidated?: unknown) => Promise<void>}
  start: (filters?: string[]) => Promise<unknown>
  runFiles: (specs: Spec[], allTestsRun: boolean) => Promise<unknown>
  initializeGlobalSetup: (specs: Spec[]) => Promise<void>
  /** From Vitest 3, in place of the next two. */
  getRelevantTestSpecifications?(filters?: string[]): Promise<Spec[]>
  globTestFiles(filters?: string[]): Promise<Spec[]>
  filterTestsBySource(specs: Spec[]): Promise<Spec[]>
}

export type Import = (url: string) => Promise<unknown>

export class Installation {
  private readonly manifest = createRequire(realpathSync(process.argv[1] ?? '.')).resolve('vitest/package.json')
  private readonly require = createRequire(this.manifest)
  readonly version = (this.require(this.manifest) as {version: string}).version
  readonly major = Number.parseInt(this.version)

  constructor(private readonly importUrl: Import) {}

  /** Loads a package, or a file in it, as Vitest would. */
  async load<T>(name: string, file?: string): Promise<T> {
    const found = file
      ? path.join(this.require.resolve(`${name}/package.json`), '..', file)
      : this.require.resolve(name)
    return (await this.importUrl(pathToFileURL(found).href)) as T
  }
}

/**
 * Calls back with Vitest before it starts. A reporter's `onInit` is too late, for by then the coverage folder and the
 * JUnit file are emptied. But `createVitest` resolves to it, and a promise looks for `then` on whatever it resolves to.
 */
export function onCreated(adopt: (vitest: Vitest) => void): void {
  Object.defineProperty(Object.prototype, 'then', {
    configurable: true,
    get(this: object) {
      if (!(Object(this) === this && 'runFiles' in this && 'reporters' in this)) return undefined
      Reflect.deleteProperty(Object.prototype, 'then')
      adopt(this as Vitest)
      return undefined
    },
    set(this: object, value: unknown) {
      Object.defineProperty(this, 'then', {value, configurable: true, enumerable: true, writable: true})
    },
  })
}
