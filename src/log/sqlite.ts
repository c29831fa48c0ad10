import Sqlite, {type Database, type Options} from 'better-sqlite3'
import {DatabaseError, errorCode, errorMessage} from '../errors'

/** For a new file. With SQLite's 4 KB, committing the rows of a large suite takes half as long again. */
const PAGE_BYTES = 16_384

/** better-sqlite3 loads its native part with the first database. Whatever is wrong with that part shows here. */
export function openSqlite(source: string | Buffer, options?: Options): Database {
  try {
    const db = new Sqlite(source, options)
    db.pragma(`page_size = ${PAGE_BYTES}`)
    return db
  } catch (error) {
    const isMissing = errorMessage(error).startsWith('Could not locate the bindings file')
    if (!isMissing && errorCode(error) !== 'ERR_DLOPEN_FAILED') throw error
    const problem = isMissing
      ? 'was not built'
      : `is damaged, or was not built for this system and Node.js ${process.versions.node}`
    throw new DatabaseError(
      `The native part of better-sqlite3 ${problem}.`,
      'Run "npm rebuild better-sqlite3" where samples is installed, with install scripts allowed. With pnpm, run "pnpm approve-builds".',
    )
  }
}
