// What samples and the hook in a runner say to each other. They talk through a folder, since a file can be written
// without waiting for the event loop, and survives whatever becomes of the runner.
import type {Outcome} from '../../suite/model'
import type {Timetable} from './timekeeper'

/** Holds the path of the folder. */
export const FOLDER_VARIABLE = 'SAMPLES_HOOK_FOLDER'

/** The hook appends a `Message` a line. */
export const MESSAGES_FILE = 'messages'
/** A `Greeting`, there from the start. */
export const GREETING_FILE = 'greeting'
/** An `Answer`, which the hook waits for. */
export const ANSWER_FILE = 'answer'

/** The hook writes it once it is sure that only part of the suite will run. */
export const PARTIAL_FILE = 'partial'

export interface Greeting {
  /** The process of samples. */
  pid: number
  /** What the adapter wants its hook to know. */
  notes?: unknown
}

/** Null if nothing is to run. */
export type Answer = Timetable | null

export interface Listed {
  /** Absolute paths, in the order that a first lap should take. */
  files: string[]
  /** Files that exist, but that the user's filters leave out of this run. */
  filteredOut?: string[]
  /** Something other than the arguments leaves out files that cannot be named. */
  isPartial?: boolean
  /** The user has told the runner to stop at a failure. */
  bails?: boolean
  /** The user has chosen an order. */
  imposesOrder?: boolean
  /** A filter on the names of tests makes the others look skipped. */
  filtersNames?: boolean
}

export interface FileResult {
  outcome: Outcome
  durationMs: number
  flaky: boolean
}

export type Message =
  | ({type: 'listed'} & Listed)
  | {type: 'refused'; problem: string; hint: string}
  // `cutShort`: the runner takes the file for passed, though its process ended before its tests did.
  | {type: 'started' | 'paused' | 'deferred' | 'cutShort'; file: string}
  | ({type: 'finished'; file: string; finishedAt: number} & FileResult)
