import Sqlite from 'better-sqlite3'

/** Works on a database behind the back of samples. */
export function withSqlite<T>(file: string, work: (db: Sqlite.Database) => T): T {
  const db = new Sqlite(file).unsafeMode()
  try {
    return work(db)
  } finally {
    db.close()
  }
}

export function sql(file: string, statements: string) {
  withSqlite(file, (db) => db.exec(statements))
}

/** Rewrites the stored definitions, as a tool that edits a schema would. */
export function editSchema(file: string, from: string, to: string) {
  withSqlite(file, (db) => {
    db.pragma('writable_schema = ON')
    db.prepare('UPDATE sqlite_schema SET sql = replace(sql, ?, ?)').run(from, to)
  })
}

export function dumpViews(file: string) {
  const tables = ['tests', 'last_success', 'file_hash', 'runs', 'receipts', 'sources', 'footprints']
  return withSqlite(file, (db) => ({
    ...Object.fromEntries(tables.map((table) => [table, db.prepare(`SELECT * FROM ${table} ORDER BY 1`).all()])),
    counters: db.prepare('SELECT counters FROM projection').pluck().get(),
  }))
}

export function eventIds(file: string) {
  return withSqlite(file, (db) => db.prepare('SELECT id FROM events ORDER BY clock, id').pluck().all())
}
