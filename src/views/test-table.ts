// The tables `tests` and `last_success`. A test's row has the same rowid in both: its position.
import type {Database} from 'better-sqlite3'
import {memoize} from '../collections'
import {OUTCOMES} from '../suite/model'
import {measuredMs} from './health'
import {Inserter} from './inserter'
import {type Known, STATUSES, type Test, URGENCIES} from './rows'
import {Tests} from './tests'

export const TEST_SCHEMA = {
  tests: `CREATE TABLE tests (
  id TEXT NOT NULL, file TEXT, status TEXT NOT NULL, last_outcome TEXT, estimate_ms REAL,
  runs INTEGER NOT NULL, failures INTEGER NOT NULL, urgency TEXT,
  position INTEGER PRIMARY KEY, ran_ms INTEGER, success_ms INTEGER, status_ms INTEGER NOT NULL, listed_after INTEGER NOT NULL,
  ticket INTEGER NOT NULL, since INTEGER NOT NULL, ticket_before INTEGER, since_before INTEGER,
  recent INTEGER NOT NULL, retried INTEGER NOT NULL, misses INTEGER NOT NULL, missed_in INTEGER NOT NULL,
  micros_1 INTEGER, micros_2 INTEGER, micros_3 INTEGER
) STRICT`,
  last_success: 'CREATE TABLE last_success (test TEXT NOT NULL, at TEXT NOT NULL) STRICT',
}

const KNOWN = ['position', 'id', 'file', 'status'] as const
// prettier-ignore
const COLUMNS = [
  ...KNOWN, 'last_outcome', 'urgency', 'runs', 'failures', 'ran_ms', 'success_ms', 'status_ms', 'listed_after', 'ticket', 'since', 'ticket_before',
  'since_before', 'recent', 'retried', 'misses', 'missed_in', 'micros_1', 'micros_2', 'micros_3',
] as const
const ROWS_AT_ONCE = 1000

type Column = (typeof COLUMNS)[number]
type TextColumn = 'id' | 'file' | 'status' | 'last_outcome' | 'urgency'

/** A stretch of the table, column by column. */
type Columns = {[Name in Column]: ((Name extends TextColumn ? string : number) | null)[]}

export class UnreadableRow extends Error {}

/** Tests that are read `onDemand` are good only within the transaction, and may throw an UnreadableRow at any use. */
export function readTests(db: Database, onDemand: boolean): Tests {
  const read = reader(db, COLUMNS, toTest)
  return onDemand ? new Tests(reader(db, KNOWN, toKnown)(), read) : new Tests(read())
}

/** SQLite hands over a JSON text much faster than the values in it one by one, and whole numbers than fractions. */
function reader<Row>(
  db: Database,
  names: readonly Column[],
  convert: (columns: Columns, row: number, before?: Row) => Row,
): (from?: number, to?: number) => Row[] {
  const lists = names.map((name) => `json_group_array(${name}) AS ${name}`)
  const select = db.prepare<[number, number], Record<string, string>>(
    `SELECT ${lists.join(', ')} FROM tests WHERE position BETWEEN ? AND ?`,
  )
  const last = db.prepare<[], number | null>('SELECT max(position) FROM tests').pluck().get() ?? -1
  return (from = 0, to = last) => {
    const rows: Row[] = []
    for (let start = from; start <= to; start += ROWS_AT_ONCE) {
      const texts = Object.entries(select.get(start, Math.min(start + ROWS_AT_ONCE - 1, to)) ?? {})
      const columns = Object.fromEntries(texts.map(([name, text]) => [name, JSON.parse(text)])) as Columns
      for (let row = 0; row < columns.id.length; row++) rows.push(convert(columns, row, rows.at(-1)))
    }
    return rows
  }
}

function toKnown(columns: Columns, row: number, before?: Known): Known {
  const file = columns.file[row] ?? null
  return {
    position: columns.position[row] ?? 0,
    id: columns.id[row] ?? '',
    file: before && file === before.file ? before.file : file, // One string for a file's tests.
    status: oneOf(STATUSES, columns.status[row] ?? ''),
  }
}

function toTest(columns: Columns, row: number, before?: Known): Test {
  const {position, id, file, status} = toKnown(columns, row, before)
  const [outcome, urgency] = [columns.last_outcome[row], columns.urgency[row]]
  return {
    position,
    id,
    file,
    status,
    statusAt: columns.status_ms[row] ?? 0,
    listedAfter: columns.listed_after[row] ?? 0,
    urgency: urgency ? oneOf(URGENCIES, urgency) : null,
    ticket: columns.ticket[row] ?? 0,
    since: columns.since[row] ?? 0,
    ticketBefore: columns.ticket_before[row] ?? null,
    sinceBefore: columns.since_before[row] ?? null,
    outcome: outcome ? oneOf(OUTCOMES, outcome) : null,
    ranAt: columns.ran_ms[row] ?? null,
    runs: columns.runs[row] ?? 0,
    failures: columns.failures[row] ?? 0,
    recent: columns.recent[row] ?? 0,
    retried: columns.retried[row] ?? 0,
    durations: toDurations(columns.micros_1[row], columns.micros_2[row], columns.micros_3[row]),
    misses: columns.misses[row] ?? 0,
    missedIn: columns.missed_in[row] ?? 0,
    successAt: columns.success_ms[row] ?? null,
  }
}

function toDurations(first?: number | null, second?: number | null, third?: number | null): number[] {
  if (typeof first !== 'number') return []
  if (typeof second !== 'number') return [first / 1000]
  return typeof third === 'number' ? [first / 1000, second / 1000, third / 1000] : [first / 1000, second / 1000]
}

function oneOf<T extends string>(words: readonly T[], word: string): T {
  const known = words[words.indexOf(word as T)]
  if (known === undefined) throw new UnreadableRow(`${word} is none of ${words.join(', ')}.`)
  return known
}

/** `gone` are the tests that were forgotten. */
export function writeTests(db: Database, tests: Iterable<Test>, gone: Iterable<Test>): void {
  const rows = new Inserter(db, 'tests', 24)
  const successes = new Inserter(db, 'last_success (rowid, test, at)', 3)
  const remove = db.prepare('DELETE FROM tests WHERE position = ?')
  const removeSuccess = db.prepare('DELETE FROM last_success WHERE rowid = ?')
  const isoTime = memoize((time: number) => new Date(time).toISOString())
  const micros = (ms?: number): number | null => (ms === undefined ? null : Math.round(ms * 1000))
  for (const test of tests) {
    const {id, position, durations, successAt} = test
    // prettier-ignore
    rows.add(
      id, test.file, test.status, test.outcome, measuredMs(test), test.runs, test.failures, test.urgency,
      position, test.ranAt, successAt, test.statusAt, test.listedAfter,
      test.ticket, test.since, test.ticketBefore, test.sinceBefore,
      test.recent, test.retried, test.misses, test.missedIn,
      micros(durations[0]), micros(durations[1]), micros(durations[2]),
    )
    if (successAt !== null) successes.add(position, id, isoTime(successAt))
    else if (test.runs > 0) removeSuccess.run(position)
  }
  rows.flush()
  successes.flush()
  for (const {position} of gone) for (const statement of [remove, removeSuccess]) statement.run(position)
}
