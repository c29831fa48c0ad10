// The facts that the log holds. Released databases contain these bodies: docs/database.md describes them, and a
// change to one needs a new LOG_FORMAT and a migration.
import {createHash} from 'node:crypto'
import type {Outcome} from '../suite/model'
import type {Sharding} from '../suite/shard'
import type {Name, Named, Selection} from './names'

export interface FilesChanged {
  /** The digest is null for a file that is absent. */
  digests: [path: string, digest: string | null][]
  /** Tests that depend on some of those files, other than by being in them. */
  dependents: (Selection & {on: string[]})[]
}

export interface SourcesChanged {
  /** A source is a file, or `file::function`. */
  digests: [source: string, digest: string][]
}

/** `traced`: seen as the test ran. `read`: from its imports or its name. */
export type FootprintKind = 'traced' | 'read'

/** A layer is a packed set of indexes into `sources`, where a file and each of its parts count one. Nearest first. */
export interface FootprintsLearnt extends Named<[...Name, kind: FootprintKind, ...layers: string[]]> {
  sources: [file: string, ...parts: string[]][]
}

/** Rotation's account when a run was planned, in strides; see src/planning/ledger.ts. */
export interface Ledger {
  balance: number
  /** How far rotation is into its current stride. */
  partial: number
}

export interface RunPlanned extends Sharding {
  order: string
  budgetMs: number | null
  limit?: number
  by?: 'test' | 'file'
  /** Digests were taken for this plan. */
  hashed?: true
  affected?: true
  planned: number
  /** The number of listed tests that this plan's list lacked, and that were not retired for it. */
  leftOut?: number
  estimateMs: number
  ledger: Ledger
  /** The test time that the run had for urgent tests and rotation together. */
  roomMs: number | null
  /** Present where tests were put ahead of their turn: the number of tests in rotation's half. */
  halfTests?: number
  newLap?: true
  /** The tests asked for, in order. Absent under `run`, which goes on down the order while there is time. */
  asked?: Selection
}

/**
 * What became of a test in a run. Besides the outcomes:
 * - `started`: it has begun. If no outcome follows, the job was ended from outside.
 * - `unasked`: it was reported as skipped, but the plan had not asked for it.
 * - `missed`: the plan asked for it, and the report passed over it.
 */
export type Entry = Outcome | 'started' | 'unasked' | 'missed'

/** `continued`: a further part of a unit that has already reported in this run. */
export type Mark = 'flaky' | 'continued'

/** `finished` is in milliseconds from the last row that has it, or else from the event's time, which is the default. */
export type ResultRow = [...Name, entry: Entry, durationMs?: number | null, finished?: number | null, ...marks: Mark[]]

export interface ResultsRecorded extends Named<ResultRow> {
  /** The id of the event that began the run, normally its plan. Absent where this event begins it. */
  run?: string
  runId?: string
  /** A digest of the run id and the results, by which a second delivery is known. */
  receipt?: string
  /** At the end of a `run`: its wall time, and its exit code. */
  elapsedMs?: number
  exitCode?: number
}

/** A set of events: their number, the clock of the last, and the exclusive or of their ids. */
export interface Fingerprint {
  events: number
  clock: number
  xor: string
}

export interface LogCompacted {
  /** The events folded by each compaction so far, oldest first. */
  lineage: Fingerprint[]
  /** The views as those events left them, in the form of src/views/snapshot.ts. */
  views: unknown
}

export type Fact =
  | {type: 'tests-discovered'; body: Named<Name>}
  | {type: 'tests-retired'; body: Named<Name>}
  | {type: 'tests-pruned'; body: Named<Name>}
  | {type: 'successes-reset'; body: Selection}
  | {type: 'files-changed'; body: FilesChanged}
  | {type: 'sources-changed'; body: SourcesChanged}
  | {type: 'footprints-learnt'; body: FootprintsLearnt}
  | {type: 'run-planned'; body: RunPlanned}
  | {type: 'results-recorded'; body: ResultsRecorded}
  | {type: 'log-compacted'; body: LogCompacted}

export const EVENT_TYPES = [
  'tests-discovered',
  'tests-retired',
  'tests-pruned',
  'successes-reset',
  'files-changed',
  'sources-changed',
  'footprints-learnt',
  'run-planned',
  'results-recorded',
  'log-compacted',
] as const satisfies Fact['type'][]

export type Event = Fact & {id: string; clock: number; time: number}

/** An event as the log table holds it. */
export interface EventRow {
  id: string
  clock: number
  time: string
  type: string
  body: string
}

export const ID_LENGTH = 20

export function contentId({clock, time, type, body}: Omit<EventRow, 'id'>): string {
  return createHash('sha256').update(`${clock}\n${time}\n${type}\n`).update(body).digest('hex').slice(0, ID_LENGTH)
}

export function toRow(fact: Fact, time: number, clock: number): EventRow {
  const content = {clock, time: new Date(time).toISOString(), type: fact.type, body: JSON.stringify(fact.body)}
  return {id: contentId(content), ...content}
}

export function fromRow(row: EventRow): Event {
  return {...row, time: Date.parse(row.time), body: JSON.parse(row.body) as unknown} as Event
}

/** Gives each row's finishing time, when it is called for the rows of one event in order. */
export function finishTimes(eventTime: number): (row: ResultRow) => number {
  let last = eventTime
  return (row) => (typeof row[4] === 'number' ? (last += row[4]) : eventTime)
}
