import type {Database} from 'better-sqlite3'
import {BrokenDatabaseError} from '../errors'
import {contentId, type Event, type EventRow, type Fact, fromRow, toRow} from './events'

const COLUMNS = 'id, clock, time, type, body'

/** The log table, inside a transaction. Replay order is clock, then id. */
export class Log {
  constructor(private readonly db: Database) {}

  /** Changes whenever an event is added, wherever it falls in the order. */
  head(): string {
    return (
      this.db.prepare<[], string>(`SELECT rowid || ':' || id FROM events ORDER BY rowid DESC LIMIT 1`).pluck().get() ??
      ''
    )
  }

  count(): number {
    return this.db.prepare<[], number>('SELECT count(*) FROM events').pluck().get() ?? 0
  }

  /** The clock never goes back, so an event follows all that its writer knew, whatever the machine's date. */
  append(fact: Fact, time: number): Event {
    const last = this.db.prepare<[], number | null>('SELECT max(clock) FROM events').pluck().get() ?? -Infinity
    const row = toRow(fact, time, Math.max(time, last + 1))
    this.insert([row])
    return {...fact, id: row.id, clock: row.clock, time}
  }

  /** Adds the events that are not there yet, and returns their number. */
  insert(rows: Iterable<EventRow>): number {
    const statement = this.db.prepare(
      `INSERT OR IGNORE INTO events (${COLUMNS}) VALUES (@id, @clock, @time, @type, @body)`,
    )
    let added = 0
    for (const row of rows) added += statement.run(row).changes
    return added
  }

  /** The rows with a clock above `after`, as stored. The connection cannot write until they have been read. */
  *rows(after = -Infinity): Generator<EventRow> {
    yield* this.db
      .prepare<[number], EventRow>(`SELECT ${COLUMNS} FROM events WHERE clock > ? ORDER BY clock, id`)
      .iterate(after)
  }

  /** All events in order, without their bodies. */
  stamps(): Omit<EventRow, 'body'>[] {
    return this.db.prepare<[], EventRow>('SELECT id, clock, time, type FROM events ORDER BY clock, id').all()
  }

  /** As `rows`, up to a clock, but throws at one that is not what was written. */
  *checkedRows(after?: number, through = Infinity): Generator<EventRow> {
    for (const row of this.rows(after)) {
      if (row.clock > through) return
      yield this.check(row)
    }
  }

  /** The latest snapshot. It stands for all events up to its clock. */
  snapshot(): EventRow | undefined {
    const row = this.db
      .prepare<[], EventRow>(
        `SELECT ${COLUMNS} FROM events NOT INDEXED WHERE type = 'log-compacted' ORDER BY clock DESC, id LIMIT 1`,
      )
      .get()
    return row && this.check(row)
  }

  /** The events that make up the present state: the latest snapshot, if any, and all after it. */
  *events(): Generator<Event> {
    const snapshot = this.snapshot()
    if (snapshot) yield fromRow(snapshot)
    for (const row of this.checkedRows(snapshot?.clock)) yield fromRow(row)
  }

  private check(row: EventRow): EventRow {
    if (contentId(row) === row.id) return row
    throw new BrokenDatabaseError(this.db.name, `is damaged: event ${row.id} does not match its content`)
  }
}
