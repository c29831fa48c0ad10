// What the library takes and gives. All of it is a stable contract, and `--json` prints these results.
// Durations are in milliseconds.
import type {ListedTest} from './suite/model'

export interface OpenOptions {
  /** The database file, or `:memory:`. By default `.samples/samples.db` under the root. */
  db?: string
  /** What test files are relative to. By default the nearest folder upward with `.samples/` or `samples.config.json`. */
  root?: string
  overwriteBrokenDb?: boolean
  lockTimeout?: number
  /** Receives each SQL statement. */
  logSql?: (sql: string) => void
  /** Receives warnings, which are otherwise dropped. */
  onWarning?: (message: string) => void
}

export interface Clock {
  /** The time of the call, if not the present. */
  now?: Date | number
}

export interface PlanOptions extends Clock {
  /** The suite. Without it, the known tests are planned. */
  tests?: readonly (string | ListedTest)[]
  budget?: number | 'off'
  limit?: number
  order?: 'rotation' | 'risk'
  mode?: 'stateful' | 'nostate'
  by?: 'test' | 'file'
  shard?: {index: number; total: number}
  shardBy?: 'file' | 'test'
  randomize?: boolean
  seed?: string | number
  nostateSeeded?: boolean
  hashFiles?: boolean
  affected?: boolean
  /** False if `tests` is only part of the suite. */
  prune?: boolean
  resetOnSaturation?: boolean
  assume?: number
  /** Patterns of tests that are in every run. */
  always?: readonly string[]
  /** For each glob of files, the patterns of the tests that their change makes urgent. */
  watch?: Readonly<Record<string, readonly string[]>>
  dryRun?: boolean
}

export interface PlannedTest {
  id: string
  file: string | null
  reason: 'new' | 'failed' | 'changed' | 'affected' | 'waiting' | 'risk' | 'shuffled' | 'always'
  estimateMs: number
  /** In words, the evidence of the risk order, or what has changed that it uses. */
  why?: string
}

export interface Plan {
  tests: PlannedTest[]
  /** The rest of the order. */
  deferred: PlannedTest[]
  estimateMs: number
  /** With the option `affected`. */
  affected?: Affected
}

export interface Affected {
  /** The files, and functions as `file::name`, whose change some test has yet to run after. */
  changes: string[]
  /** The number of those tests. */
  tests: number
  /** Of those, the ones that are left for a later run. */
  waiting: number
}

export interface RecordOptions extends Clock {
  /** The same id with the same results is recorded once. */
  runId?: string
  hashFiles?: boolean
  resetOnSaturation?: boolean
}

/** Counts of tests, after the results within each unit were combined. */
export interface Recorded {
  passed: number
  failed: number
  skipped: number
  /** Of those, the ones that belong to no listed test. */
  unmatched: number
  /** The results were known, by the run id or by their times, so nothing was added. */
  duplicate: boolean
}

export interface PruneOptions extends Clock {
  /** The tests to keep. Without it, those that are listed now. */
  tests?: readonly (string | ListedTest)[]
  /** Spares the tests that were listed more recently than this. */
  olderThan?: number
  dryRun?: boolean
}

export interface ResetOptions extends Clock {
  /** Without any, all tests. */
  patterns?: readonly string[]
  dryRun?: boolean
}

export interface Merged {
  /** Events that were new to this database. */
  added: number
  /** Events that a snapshot stands in for. */
  leftOut: number
}

export interface CompactOptions extends Clock {
  keep?: number
  archive?: string
}

export interface Compacted {
  folded: number
  /** Retired tests that were forgotten. */
  dropped: number
  bytesBefore: number
  bytesAfter: number
}

/** Counts of events. */
export interface Synced {
  fetched: number
  pushed: number
}

/** Paths, from the working folder. */
export interface Initialised {
  written: string[]
  /** They were there already. */
  kept: string[]
}
