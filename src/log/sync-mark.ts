// How much of this file's log a remote is known to hold. A file that has never synced has no such table.
import type {Database} from 'better-sqlite3'
import type {EventRow} from './events'

export interface SyncMark {
  /** That of the remote's log. */
  identity: string
  /** The id of the snapshot, if all that it stands for is on the remote. */
  snapshot: string | null
  /** So are the events up to this rowid. */
  through: number
}

export function readSyncMark(db: Database): SyncMark | undefined {
  const exists = db.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'synced'").get()
  return exists ? db.prepare<[], SyncMark>('SELECT identity, snapshot, through FROM synced').get() : undefined
}

/** `unsent` are the events that the remote lacks. */
export function writeSyncMark(db: Database, mark: Omit<SyncMark, 'through'>, unsent: readonly EventRow[]): void {
  const rowid = db.prepare<[number, string], number>('SELECT rowid FROM events WHERE clock = ? AND id = ?').pluck()
  let through = db.prepare<[], number | null>('SELECT max(rowid) FROM events').pluck().get() ?? 0
  for (const {clock, id} of unsent) through = Math.min(through, (rowid.get(clock, id) ?? Infinity) - 1)
  db.exec('CREATE TABLE IF NOT EXISTS synced (identity TEXT NOT NULL, snapshot TEXT, through INTEGER NOT NULL) STRICT')
  db.exec('DELETE FROM synced')
  db.prepare('INSERT INTO synced VALUES (?, ?, ?)').run(mark.identity, mark.snapshot, through)
}

/** The events that came after the mark, in the order of a replay. The remote may lack them. */
export function rowsAfterMark(db: Database, {through}: SyncMark): EventRow[] {
  const columns = 'id, clock, time, type, body'
  return db
    .prepare<[number], EventRow>(
      `SELECT ${columns} FROM events WHERE rowid > ? AND type != 'log-compacted' ORDER BY clock, id`,
    )
    .all(through)
}
