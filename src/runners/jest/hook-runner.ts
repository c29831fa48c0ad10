// Stands between Jest and the runners of its projects. A runner announces each file before it begins it, and gives the
// file up if that throws. Jest never hears of such a file, so it is in no report.
import {groupBy} from '../../collections'
import type {Outcome} from '../../suite/model'
import {sayThresholdsAreOff} from '../conversation/hook'
import type {Schedule} from '../conversation/hook-schedule'
import {now} from '../conversation/timekeeper'
import {fromJest, type GlobalConfig, type Test} from './hook-config'

type Config = Test['context']['config']
type Listener = (event: unknown[]) => unknown

interface FileResult {
  testResults: {status: string; invocations?: number}[]
  testExecError?: unknown
  leaks?: boolean
}

interface Runner {
  isSerial?: boolean
  supportsEventEmitters?: boolean
  /** The same, in Jest 27. */
  __PRIVATE_UNSTABLE_API_supportsEventEmitters__?: boolean
  on(event: string, listener: Listener): unknown
  runTests(tests: Test[], watcher: unknown, ...rest: unknown[]): Promise<void>
}

const [START, SUCCESS, FAILURE] = ['test-file-start', 'test-file-success', 'test-file-failure']
const DEFERRED = new Error('deferred by samples')

let wrapped: {schedule: Schedule; configs: Map<Test['context'], Config>}

/** Makes Jest load this module as the runner of these tests. */
export function wrapRunners(tests: readonly Test[], schedule: Schedule): void {
  wrapped = {schedule, configs: new Map(tests.map(({context}) => [context, context.config]))}
  for (const [context, config] of wrapped.configs) context.config = {...config, runner: __filename, runnerOptions: {}}
}

export default class Wrapper implements Runner {
  readonly supportsEventEmitters = true
  readonly __PRIVATE_UNSTABLE_API_supportsEventEmitters__ = true
  private readonly jestListeners = new Map<string, Listener>()

  constructor(
    private readonly globalConfig: GlobalConfig,
    private readonly context: unknown,
  ) {}

  on(event: string, listener: Listener): () => void {
    this.jestListeners.set(event, listener)
    return () => this.jestListeners.delete(event)
  }

  /** Jest 27 passes three callbacks before the options, even to a runner that has events. */
  async runTests(tests: Test[], watcher: unknown, ...rest: unknown[]): Promise<void> {
    for (const [context, config] of wrapped.configs) context.config = config
    const listeners = this.listeners(wrapped.schedule)
    const callbacks = [START, SUCCESS, FAILURE].map(
      (event) =>
        (...args: unknown[]) =>
          listeners.get(event)?.(args),
    )
    const byRunner = groupBy(tests, ({context: {config}}) => JSON.stringify([config.runner, config.runnerOptions]))

    for (const group of byRunner.values()) {
      const runner = await this.load(group[0]?.context.config as Config)
      const options = {serial: (rest.at(-1) as {serial: boolean}).serial || Boolean(runner.isSerial)}
      const hasEvents = runner.supportsEventEmitters ?? runner.__PRIVATE_UNSTABLE_API_supportsEventEmitters__
      if (hasEvents) for (const [event, listener] of listeners) runner.on(event, listener)
      await runner.runTests(group, watcher, ...(hasEvents ? rest.slice(0, -1) : callbacks), options)
    }
    if (wrapped.schedule.isPartial) this.dropThresholds()
  }

  /** The configuration is frozen, but not its parts. */
  private dropThresholds(): void {
    const {collectCoverage, coverageThreshold = {}} = this.globalConfig
    const groups = Object.keys(coverageThreshold ?? {})
    if (collectCoverage && groups.length > 0) sayThresholdsAreOff()
    for (const group of groups) delete coverageThreshold[group]
  }

  private async load(config: Config): Promise<Runner> {
    const {createScriptTransformer} = fromJest<{
      createScriptTransformer: (config: Config) => Promise<{requireAndTranspileModule(file: string): Promise<unknown>}>
    }>('@jest/transform')
    const loaded = await (await createScriptTransformer(config)).requireAndTranspileModule(config.runner)
    return new (loaded as new (...args: unknown[]) => Runner)(this.globalConfig, this.context, config.runnerOptions)
  }

  /** Jest's own, with ours in front of those for files. */
  private listeners(schedule: Schedule): Map<string, Listener> {
    const began = new Map<Test, number>()
    const tellJest = (event: string, args: unknown[]): unknown => this.jestListeners.get(event)?.(args)
    const finish = (test: Test, outcomes: Outcome[], flaky?: boolean): void =>
      schedule.finish(test.path, outcomes, now() - (began.get(test) ?? now()), flaky)

    return new Map(this.jestListeners)
      .set(START, async (args) => {
        const [test] = args as [Test]
        if (!schedule.tryStart(test.path)) throw DEFERRED
        began.set(test, now())
        await tellJest(START, args)
      })
      .set(SUCCESS, (args) => {
        const [test, result] = args as [Test, FileResult]
        const flaky = result.testResults.some(({status, invocations = 1}) => status === 'passed' && invocations > 1)
        finish(test, outcomesOf(result), flaky)
        return tellJest(SUCCESS, args)
      })
      .set(FAILURE, (args) => {
        const [test, error] = args as [Test, unknown]
        if (error === DEFERRED) return undefined
        if (began.has(test)) finish(test, ['error'])
        return tellJest(FAILURE, args)
      })
  }
}

function outcomesOf({testResults, testExecError, leaks}: FileResult): Outcome[] {
  const outcomes = testResults.flatMap(({status}) => (status === 'passed' || status === 'failed' ? status : []))
  return testExecError || leaks || testResults.length === 0 ? [...outcomes, 'error'] : outcomes
}
