// What an adapter is. It knows how its runner lists, selects and reports; the driver owns all else.
import type {Settings} from '../settings/settings'
import type {ListedTest, Result} from '../suite/model'
import type {Warn} from '../text'
import type {Invocation} from './command-line/invocation'
import type {Exit, Processes} from '../run/process/processes'

export interface Context {
  /** The user's command, word by word. */
  command: readonly string[]
  invocation: Invocation
  root: string
  settings: Settings
  processes: Processes
  /** An empty folder, removed after the run. */
  scratch: string
  warn: Warn
}

export type Adapter = (context: Context) => Runner | Promise<Runner>

export interface Runner {
  /** What the runner's own options say of the settings, and of the root where nothing else does. */
  readonly options?: {settings: Settings; root?: string; dryRun?: boolean}
  /** The runner can stop between tests, so it is given the whole order at once, and asks `timeLeft`. */
  readonly keepsTime?: boolean
  /** Results come only with the end of a process, which takes one test. */
  readonly oneAtATime?: boolean
  /** Ids go on its command line, whose length is limited. */
  readonly takesArguments?: boolean
  list(): Promise<Listing>
  /** Runs exactly these tests, which are the objects that `list` gave. */
  run(batch: Batch, observer: Observer): Promise<Exit>
  close?(): void
}

export interface Listing {
  tests: ListedTest[]
  /** Tests that exist, but that the user's filters leave out of this run. */
  filteredOut?: ListedTest[]
  /** Files whose tests are all among those two. */
  wholeFiles?: string[]
  /** A folder whose tests are all among them. */
  wholeFolder?: string
  /** Known only to runners that say so. */
  workers?: number
  /** The user has told the runner to stop at a failure. */
  bails?: boolean
  /** The runner does not say when it starts a test. */
  blind?: boolean
  /** Not 0 if part of the suite could not be listed, which fails the run. */
  exitCode?: number
}

export interface Step {
  tests: ListedTest[]
  /** It runs even if the budget is spent. */
  required: boolean
}

export interface Batch {
  steps: Step[]
  /** For a runner that keeps time: the tests after these, which no time would let run. */
  beyondLimit?: ListedTest[]
  /** For the same: begin a test only once `started` has returned, as all before it is saved by then. */
  awaitSaving?: boolean
}

export function testsOf({steps}: Batch): ListedTest[] {
  return steps.flatMap((step) => step.tests)
}

export interface Observer {
  started(test: ListedTest): void
  /** The test has begun, but is waiting for others. */
  paused(test: ListedTest): void
  finished(result: Result): void
  /** The budget that remains. The first call starts the clock. */
  timeLeft(): number
}

/** The runner ended before it had listed its tests. It has said why, and its exit code is passed on. */
export class EndedEarly extends Error {
  constructor(
    message: string,
    readonly exit: Exit,
  ) {
    super(message)
  }
}
