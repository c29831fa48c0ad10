// What `inspect --json` prints: a stable contract. Times are ISO 8601 in UTC, and null stands for no value yet.
import type {Affected, PlannedTest} from '../api'
import type {Outcome} from '../suite/model'

export interface TestRow {
  id: string
  file: string | null
  lastOutcome: Outcome | null
  lastRunAt: string | null
  lastSuccessAt: string | null
  /** From the test's own durations. */
  estimateMs: number | null
  runs: number
  failures: number
  flaky: boolean
  /** The time since its last outcome, or since it was listed if it has had none. */
  waitMs: number
}

export interface Summary {
  /** Listed tests. All other figures are of these, but for `retired` and `unmatched`. */
  tests: number
  retired: number
  /** Ids that have results and were never listed. */
  unmatched: number
  runs: number
  startedAt: string | null
  lastRunAt: string | null
  /** The tests that gave an outcome in the last 1, 7 and 30 days. */
  coverage: {day: number; week: number; month: number}
  neverRun: number
  /** The tests whose last outcome was a skip. */
  skipped: number
  /** Of those, the ones that failed when they last did more than skip. */
  skippedSinceFailing: string[]
  /** The latest run, or that of each shard, if it exited with an error although no test failed in it. */
  brokenRuns: {number: number; exitCode: number}[]
  longestWait: {id: string; waitMs: number} | null
  failing: string[]
  flaky: string[]
  /** Planned or started several times in a row, with no outcome. */
  silent: string[]
  lap: {number: number; done: number; total: number} | null
  /** By the estimates, at the budget and limit of the last plan. Null while no duration is known. */
  forecast: {
    suiteMs: number
    budgetMs: number | null
    limit: number | null
    runsPerLap: number
    runsPerWeek: number
    /** The budget with which a lap would take a week. */
    weeklyBudgetMs: number
  } | null
}

export interface TestDetail extends TestRow {
  status: 'listed' | 'retired' | 'unlisted'
  /** In words, what the last run did with it. */
  lastRun: string
  /** Its place in the order, within its shard. The next run is `dueInRuns` 1. */
  next: {place: number; of: number; reason: PlannedTest['reason']; why: string; dueInRuns: number} | null
  /** The changes to what it uses that it has yet to run after, with the number of all the tests that wait for each. */
  affectedBy: {change: string; waiting: number}[]
  /** Oldest first, as far back as the log is not compacted. */
  history: {
    run: number | null
    time: string
    outcome: Outcome | 'interrupted' | 'missed'
    durationMs: number | null
    flaky: boolean
  }[]
  fileChanges: {time: string; file: string}[]
}

export interface FileRow {
  file: string | null
  tests: number
  failing: number
  neverRun: number
  /** Some of its tests have yet to run since a change. */
  changed: boolean
  estimateMs: number
  waitMs: number
  digest: string | null
}

export interface RunRow {
  /** Null for a plan that got no results. */
  number: number | null
  startedAt: string
  runIds: string[]
  shard: string | null
  budgetMs: number | null
  allRotation: boolean
  planned: number | null
  ran: number
  failed: number
  estimateMs: number | null
  /** The sum of the tests' durations. */
  spentMs: number
  /** The wall time and the exit code, under `run`. */
  elapsedMs: number | null
  exitCode: number | null
}

export interface EventEntry {
  id: string
  time: string
  clock: number
  type: string
  body: unknown
}

/** What `run --json` prints. */
export interface RunReport {
  passed: number
  failed: string[]
  skipped: number
  /** Running when the job was ended from outside. */
  interrupted: string[]
  deferred: number
  /** Failed earlier, and not reached in this run. */
  stillFailing: string[]
  elapsedMs: number
  lap: Summary['lap']
  exitCode: number
  /** With `--affected`. */
  affected?: Affected
}

export interface Verification {
  ok: boolean
  events: number
  problems: string[]
}
