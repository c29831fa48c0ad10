// "Is the database sound?"
import type {Database} from 'better-sqlite3'
import {errorCode, errorMessage} from '../../errors'
import {contentId} from '../../log/events'
import {IN_MEMORY} from '../../log/file'
import type {Log} from '../../log/log'
import {openSqlite} from '../../log/sqlite'
import {few} from '../../text'
import {loadViews, saveViews, VIEW_SCHEMA} from '../../views/tables'
import {Views} from '../../views/views'
import type {Verification} from '../types'

/** SQLite's own check, then every event's id against its content, then the stored views against a replay. */
export function verify(db: Database, log: Log, replay: () => Views): Verification {
  const problems: string[] = []
  let events = 0
  try {
    const findings = db.prepare<[], string>('PRAGMA integrity_check').pluck().all()
    problems.push(...findings.filter((finding) => finding !== 'ok').map((finding) => `SQLite reports: ${finding}`))
    for (const row of log.rows()) {
      events++
      if (contentId(row) !== row.id)
        problems.push(`Event ${row.id} (${row.type}, ${row.time}) does not match its content.`)
    }
    if (problems.length === 0) problems.push(...compareViews(db, log.head(), replay()))
  } catch (error) {
    if (!errorCode(error).startsWith('SQLITE_CORRUPT')) throw error
    problems.push(`SQLite reports: ${errorMessage(error)}`)
  }
  return {ok: problems.length === 0, events, problems}
}

function compareViews(db: Database, head: string, replayed: Views): string[] {
  const stored = loadViews(db, head)
  if (!(stored instanceof Views)) return stored.problem ? [`The views cannot be used: ${stored.problem}.`] : []
  const expected = openSqlite(IN_MEMORY)
  try {
    expected.transaction(() => saveViews(expected, replayed, head))()
    return Object.keys(VIEW_SCHEMA).flatMap((table) => {
      const [found, wanted] = [rowsOf(db, table), rowsOf(expected, table)]
      const differing = [...wanted].filter(([row]) => !found.has(row)).map(([, name]) => name)
      return differing.length > 0 ? `The view ${table} differs from a replay of the log, for ${few(differing)}.` : []
    })
  } finally {
    expected.close()
  }
}

/** Each row as text, with its first column, which names it. */
function rowsOf(db: Database, table: string): Map<string, string> {
  const rows = db.prepare<[], unknown[]>(`SELECT * FROM ${table}`).raw().all()
  return new Map(rows.map((row) => [JSON.stringify(row), String(row[0])]))
}
