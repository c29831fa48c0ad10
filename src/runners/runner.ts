// The conversation with a runner: it says which tests exist, is given their order, and reports on each.
import type {Trace} from '../changes/python/trace'
import type {Exit} from '../run/process/exit'
import type {Processes} from '../run/process/processes'
import type {Settings} from '../settings/settings'
import type {ListedTest, Result} from '../suite/model'
import type {Warn} from '../text'
import type {Invocation} from './command-line/invocation'

export interface Context {
  /** The user's command, word by word. */
  command: readonly string[]
  invocation: Invocation
  root: string
  settings: Settings
  /** Only the list is wanted. */
  dryRun: boolean
  processes: Processes
  /** An empty folder, removed after the run. */
  scratch: string
  warn: Warn
  /** Tells how much of the budget is spent, and what comes next. */
  announce: (share: number, message: string) => void
}

export type Adapter = (context: Context) => Runner | Promise<Runner>

export interface Runner {
  /** What the runner's own options say of the settings, and of the root where nothing else does. */
  readonly options?: {settings: Settings; root?: string; dryRun?: boolean}
  /** The budget counts from the first `timeLeft`, and not from the start of samples. */
  readonly startsClock?: boolean
  list(request: ListRequest): Promise<Listing>
  /** Goes down the order for as long as there is time. */
  run(order: Order, observer: Observer): Promise<Exit>
  /** In place of `run`, where nothing is to run: lets go a runner that is waiting for its order. */
  dismiss?(): Promise<Exit>
  close?(): void
}

export interface ListRequest {
  /** A runner that can do so gets ready to learn what tests use of the files under `root`. */
  tracing?: {root: string}
  /** The ids of the tests that the state holds as listed. */
  knownIds: () => ReadonlySet<string>
}

export interface Listing {
  tests: ListedTest[]
  /** Tests that exist, but that the user's filters leave out of this run. */
  filteredOut?: ListedTest[]
  /** Files whose tests are all among those two. */
  wholeFiles?: string[]
  /** A folder whose tests are all among them. */
  wholeFolder?: string
  /** Whether a test of this id would be among them, wherever its file is. */
  wouldList?: (id: string) => boolean
  /** Test time per wall time, if the runner knows it better than its last run tells. */
  workers?: number
  /** The user has told the runner to stop at a failure. */
  bails?: boolean
  /** Whatever the time, the tests that run keep the runner's own order (`imposed`), or the plan's (`planned`). */
  order?: 'imposed' | 'planned'
  /** For a test that cannot run alone, the tests that must run with it. */
  needs?: Map<ListedTest, ListedTest[]>
  /** When tracing, the project's files that the runner has loaded. */
  loadedFiles?: string[]
  /** Not 0 if part of the suite could not be listed, which fails the run. */
  exitCode?: number
}

/** What is known of a step before it runs. */
export interface Estimate {
  estimateMs: number
  /** The estimate rests on other tests, or on nothing. */
  guessed: boolean
  /** It runs even if the budget is spent. Such steps come first. */
  required: boolean
}

/** Tests that run together or not at all. They are the objects that `list` gave. */
export interface Step extends Estimate {
  tests: ListedTest[]
}

export interface Order {
  steps: Step[]
  /** The tests after these, which no time would let run. */
  beyondLimit: ListedTest[]
  /** The tests whose footprints are unknown, or out of date. */
  learn: ListedTest[]
  /** The tests run in the runner's own order. That of the steps then only decides which there is time for. */
  ownOrder: boolean
  /** The last run stopped at a failure. So this one must not, until the steps before the failed one have run. */
  postponesBail: boolean
  /** Infinite if there is none. */
  budgetMs: number
  /** Test time per wall time in the last run. */
  pace: number
  /** Begin a test only once `started` has returned, as all before it is saved by then. */
  awaitSaving: boolean
}

export interface Traced {
  trace: Trace
  /** For each test, indexes into the trace's `used`. */
  tests: [ListedTest, number[]][]
}

export interface Observer {
  /** The budget that remains. */
  timeLeft(): number
  /** If the runner ends before a result or `paused` follows, this test is blamed. */
  started(test: ListedTest): void
  /** The test has begun, but is not what is running now. */
  paused(test: ListedTest): void
  finished(result: Result): void
  traced(traced: Traced): void
  /** The runner has no more to say, and takes a while to exit. That is a good time to save. */
  exiting(): void
  /** There was no time for the test. It keeps its place. */
  deferred(test: ListedTest): void
  /** The runner was asked for the test, and has a reason of its own to give no result. */
  passedOver(test: ListedTest): void
  /** The test's process ended in the middle of it, though the runner may take it for passed. */
  cutShort(test: ListedTest): void
  /** A process of the runner has ended. Returns whether a test was blamed for that. */
  ended(exit: Exit): boolean
  /** The time that the test has reported in this run; undefined while it has no result. */
  spentOn(test: ListedTest): number | undefined
}
