// What the views hold of a test and of a run.
import type {FootprintKind, RunPlanned} from '../log/events'
import type {Outcome} from '../suite/model'

/** `unlisted`: known only from a result that matched no listed test. */
export const STATUSES = ['listed', 'retired', 'unlisted'] as const
export type Status = (typeof STATUSES)[number]

/** Most urgent first. */
export const URGENCIES = ['failed', 'changed', 'new'] as const
export type Urgency = (typeof URGENCIES)[number]

/** The number of a test's latest results that `recent` holds. */
export const RECENT_KEPT = 30

/** Times are milliseconds since 1970. */
export interface Test {
  /** Counts up in the order in which tests became known. */
  readonly position: number
  readonly id: string
  file: string | null
  status: Status
  /** When it was first listed, or, if it is not listed now, since when. */
  statusAt: number
  /** The number of runs before it was last listed anew. */
  listedAfter: number
  urgency: Urgency | null
  /** Its place in the queue: tickets are drawn at the first listing and at each turn. */
  ticket: number
  /** The number of the run that it has waited since. */
  since: number
  /** What those two were before its last turn; null if it has had none. */
  ticketBefore: number | null
  sinceBefore: number | null
  outcome: Outcome | null
  /** When it last gave an outcome. */
  ranAt: number | null
  runs: number
  failures: number
  /** One bit for each of its latest successes and failures, the last in the lowest bit; 1 is a failure. */
  recent: number
  /** The same for passing only after a retry. */
  retried: number
  /** The latest few, oldest first. */
  durations: readonly number[]
  /** The runs in a row that asked for it or started it, and got no outcome. */
  misses: number
  /** The number of the last of them. */
  missedIn: number
  successAt: number | null
}

/** What it takes to find a test, and to tell its place. */
export type Known = Pick<Test, 'position' | 'id' | 'file' | 'status'>

export interface Run {
  /** The id of the event that began it. */
  readonly id: string
  readonly position: number
  readonly startedAt: number
  /** Counts the runs that have reported, from 1; null for a plan that nothing has answered. */
  number: number | null
  plan?: RunPlanned
  /** The lap that it belongs to, and the number of that lap's first run. */
  lap?: {number: number; start: number}
  /** The names that its reports gave it. */
  runIds?: string[]
  reportedAt?: number
  ran: number
  failed: number
  spentMs: number
  elapsedMs?: number
  exitCode?: number
}

/** A file or function that some test uses. */
export interface Source {
  /** Counts up in the order in which sources became known. */
  readonly number: number
  readonly name: string
  readonly digest?: string
  /** The next ticket when it last changed, so the change is due for the tests with a lower one. */
  readonly changedAt: number
}

export interface Footprint {
  readonly kind: FootprintKind
  /** Packed sets of the numbers of sources, nearest first. */
  readonly layers: readonly string[]
}

export interface Counters {
  positions: number
  tickets: number
  runs: number
  /** Whether a list was ever given. Until then, results make their tests known. */
  everListed: boolean
  /** Seeds shuffles. It changes with results only, so that planning twice gives the same plan. */
  seed: string
  startedAt: number | null
}

/** After this many misses in a row a test counts as silent: it is named, and a further miss uses up its turn. */
const SILENT_AFTER = 3

export function isSilent(test: Test): boolean {
  return test.misses >= SILENT_AFTER
}

export function hadTurnIn(test: Test, {number}: Run): boolean {
  return test.since === number && test.sinceBefore !== null
}
