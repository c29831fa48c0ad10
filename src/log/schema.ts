import type {Database} from 'better-sqlite3'

/** "SMPL", in the file's header. */
export const APPLICATION_ID = 0x534d504c
/** The version of the log table and the event bodies, kept in `user_version`. */
export const LOG_FORMAT = 2

/** Definitions by name, in the exact text that SQLite stores. */
export type Schema = Readonly<Record<string, string>>

const refuse = (action: string): string =>
  `CREATE TRIGGER events_no_${action.toLowerCase()} BEFORE ${action} ON events BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END`

export const LOG_SCHEMA: Schema = {
  events:
    'CREATE TABLE events (id TEXT NOT NULL, clock INTEGER NOT NULL, time TEXT NOT NULL, type TEXT NOT NULL, body TEXT NOT NULL) STRICT',
  events_order: 'CREATE UNIQUE INDEX events_order ON events (clock, id)',
  events_no_update: refuse('UPDATE'),
  events_no_delete: refuse('DELETE'),
}

export interface SchemaObject {
  type: string
  name: string
  table: string
  sql: string
}

export function readSchema(db: Database): SchemaObject[] {
  return db
    .prepare<[], SchemaObject>(
      `SELECT type, name, tbl_name AS "table", sql FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*'`,
    )
    .all()
}

export function createLog(db: Database): void {
  db.pragma(`application_id = ${APPLICATION_ID}`)
  db.pragma(`user_version = ${LOG_FORMAT}`)
  for (const sql of Object.values(LOG_SCHEMA)) db.exec(sql)
}

/** Format 2 only adds to format 1, so a log that is about to be written needs nothing but the new number. */
export function upgradeLog(db: Database): void {
  if (db.pragma('user_version', {simple: true}) !== LOG_FORMAT) db.pragma(`user_version = ${LOG_FORMAT}`)
}

/** The objects that are, or hang on, the tables of `expected`. */
export function objectsOf(expected: Schema, stored: readonly SchemaObject[]): SchemaObject[] {
  return stored.filter(({name, table}) => Object.hasOwn(expected, name) || Object.hasOwn(expected, table))
}

export function isExactly(expected: Schema, stored: readonly SchemaObject[]): boolean {
  const objects = objectsOf(expected, stored)
  return objects.length === Object.keys(expected).length && objects.every(({name, sql}) => expected[name] === sql)
}
