// The library. It is synchronous, like the store, and reads neither samples.config.json nor SAMPLES_* variables.
import type {
  Clock,
  Compacted,
  CompactOptions,
  Merged,
  OpenOptions,
  Plan,
  PlanOptions,
  PruneOptions,
  Recorded,
  RecordOptions,
  ResetOptions,
} from './api'
import {InputError} from './errors'
import {checkCount} from './formats/limits'
import {readResult, readTest} from './formats/native'
import {IN_MEMORY} from './log/file'
import {compact} from './operations/compact'
import {merge} from './operations/merge'
import {Project, toPlan} from './operations/project'
import {withState} from './report/queries/state'
import {summarise} from './report/queries/summary'
import {toTestRow} from './report/queries/tests'
import type {Summary, TestRow} from './report/types'
import {findRoot} from './settings/root'
import {DEFAULTS, fromProgram} from './settings/settings'
import {texts, time} from './settings/values'
import type {ListedTest, TestResult} from './suite/model'

export type * from './api'
export {SamplesError} from './errors'
export type {Summary, TestRow} from './report/types'
export type {ListedTest, Outcome, TestResult} from './suite/model'

export interface Samples {
  plan(options?: PlanOptions): Plan
  /** All or nothing. */
  record(results: readonly TestResult[], options?: RecordOptions): Recorded
  /** Forgets tests, and names them. */
  prune(options?: PruneOptions): {pruned: string[]}
  /** Forgets successes, and names the tests that are due again. */
  reset(options?: ResetOptions): {reset: string[]}
  merge(files: readonly string[]): Merged
  compact(options?: CompactOptions): Compacted
  summary(options?: Clock): Summary
  /** Every listed test. */
  tests(options?: Clock): TestRow[]
  close(): void
}

/** Verifies the database if there is one; it is created by the first write. Throws `SamplesError`. */
export function open(options: OpenOptions = {}): Samples {
  if (typeof options !== 'object')
    throw new InputError('The options of open() are not an object.', "Write: open({db: 'state.db'})")
  const {logSql, onWarning: warn = () => {}, ...settings} = options
  const root = findRoot(options.root)
  const project = new Project(root, fromProgram(settings, warn), {warn, logSql})
  try {
    project.store.check()
  } catch (error) {
    project.close()
    throw error
  }
  const listed = (tests: PlanOptions['tests']): ListedTest[] | undefined => tests && entries(tests, 'tests', readTest)
  const clock = (options: Clock): number => {
    fromProgram(options, warn)
    return time(options.now)
  }

  return {
    plan(options = {}) {
      const settings = fromProgram(options, warn)
      const target = settings.mode === 'nostate' ? new Project(root, {db: IN_MEMORY}, {warn}) : project
      try {
        return toPlan(
          target.plan({settings, tests: listed(options.tests)}, {now: time(options.now), dryRun: options.dryRun}),
        )
      } finally {
        if (target !== project) target.close()
      }
    },
    record(results, options = {}) {
      const recording = project.recording(fromProgram(options, warn))
      recording.add({results: entries(results, 'results', readResult), last: true, now: time(options.now)})
      return recording.summary()
    },
    prune: (options = {}) => ({
      pruned: project.prune(listed(options.tests), fromProgram(options, warn), {
        now: time(options.now),
        dryRun: options.dryRun,
      }),
    }),
    reset: (options = {}) => ({
      reset: project.reset(texts(options.patterns ?? [], {label: 'patterns'}), {
        now: clock(options),
        dryRun: options.dryRun,
      }),
    }),
    merge: (files) => merge(project.store, texts(files, {label: 'files'})),
    compact: (options = {}) =>
      compact(project.store, {
        keep: fromProgram(options, warn).keep ?? DEFAULTS.keep,
        archive: options.archive,
        now: time(options.now),
      }),
    summary: (options = {}) => withState(project.store, {settings: {}, now: clock(options)}, summarise),
    tests: (options = {}) =>
      withState(project.store, {settings: {}, now: clock(options)}, ({views, now}) =>
        views.listed().map((test) => toTestRow(test, now)),
      ),
    close: () => project.close(),
  }
}

function entries<T>(values: unknown, name: string, read: (value: unknown, where: () => string) => T): T[] {
  if (!Array.isArray(values)) throw new InputError(`The ${name} are not an array.`, `Pass the ${name} as an array.`)
  checkCount(values.length, name)
  return values.map((value, index) => read(value, () => `${name}[${index}]`))
}
