// Reaches the Jest that has loaded the hook, and what the user has configured in it.
import {createRequire} from 'node:module'
import {slashes} from '../../suite/checkout'

export interface Test {
  path: string
  context: {config: {runner: string; runnerOptions?: unknown}}
}

export interface GlobalConfig {
  bail: number
  maxWorkers: number
  onlyFailures: boolean
  testSequencer: string
  testNamePattern?: string
  shard?: unknown
  collectCoverage: boolean
  coverageThreshold?: Record<string, unknown>
}

export interface Sequencer {
  shard(tests: Test[], options: unknown): Test[] | Promise<Test[]>
  sort(tests: Test[]): Test[] | Promise<Test[]>
  allFailedTests(tests: Test[]): Test[] | Promise<Test[]>
  cacheResults(tests: Test[], results: unknown): void
}

type Arguments = {projects?: string[]}

/** The modules of a package that are loaded already. That finds the right copy under any package manager or wrapper. */
function loadedFrom(name: string): NodeJS.Module[] {
  return Object.values(require.cache).flatMap((loaded) =>
    loaded && slashes(loaded.filename ?? '').includes(`/${name}/build/`) ? loaded : [],
  )
}

/** Loads a package as Jest's core would. */
export function fromJest<T>(name: string): T {
  return createRequire(loadedFrom('@jest/core')[0]?.filename ?? __filename)(name) as T
}

export function jestVersion(): string {
  return fromJest<{version: string}>('@jest/core/package.json').version
}

/** Naming our sequencer has hidden the user's. So Jest is asked for its configuration again, without that. */
export async function ownConfig(): Promise<GlobalConfig> {
  const cli = loadedFrom('jest-cli')
    .map(({exports}) => exports as {buildArgv?: (words: string[]) => Arguments | Promise<Arguments>})
    .find(({buildArgv}) => buildArgv)
  const words = process.argv.slice(2).filter((word) => !word.startsWith('--testSequencer='))
  const args = (await cli?.buildArgv?.(words)) ?? {}
  const {readConfigs} = fromJest<{
    readConfigs: (args: Arguments, projects: string[]) => Promise<{globalConfig: GlobalConfig}>
  }>('jest-config')
  return (await readConfigs(args, args.projects ?? [process.cwd()])).globalConfig
}

export async function loadSequencer(file: string, options: unknown): Promise<Sequencer> {
  const {requireOrImportModule} = fromJest<{
    requireOrImportModule: (file: string) => Promise<new (options: unknown) => Sequencer>
  }>('jest-util')
  return new (await requireOrImportModule(file))(options)
}
