// Keeps the views in SQLite between commands. The tables are disposable: whatever is wrong with them, a replay mends it.
import type {Database} from 'better-sqlite3'
import {isExactly, readSchema, type Schema} from '../log/schema'
import {schemaDifferences} from '../log/schema-diff'
import {FOOTPRINT_SCHEMA, readFootprints, writeFootprints} from './footprint-table'
import {PROJECTOR_VERSION} from './projector'
import type {Counters} from './rows'
import {readRuns, RUN_SCHEMA, writeRuns} from './run-table'
import {readTests, TEST_SCHEMA, UnreadableRow, writeTests} from './test-table'
import type {Tests} from './tests'
import {Unsaved, Views} from './views'

export const VIEW_SCHEMA: Schema = {
  ...TEST_SCHEMA,
  file_hash: 'CREATE TABLE file_hash (path TEXT PRIMARY KEY, digest TEXT) STRICT',
  ...RUN_SCHEMA,
  ...FOOTPRINT_SCHEMA,
  receipts: 'CREATE TABLE receipts (receipt TEXT PRIMARY KEY) STRICT',
  projection:
    'CREATE TABLE projection (version INTEGER NOT NULL, head TEXT NOT NULL, sizes TEXT NOT NULL, counters TEXT NOT NULL) STRICT',
}

/** Those that only earlier releases have. */
const FORMER_TABLES = ['test_names', 'test_stats']

interface Projection {
  version: number
  head: string
  sizes: string
  counters: string
}

/** Views that must be rebuilt. Those of an earlier release have no `problem`. */
export interface Unusable {
  problem?: string
}

/** `head` is the log's. For `onDemand`, see `readTests`. */
export function loadViews(db: Database, head: string, {onDemand = false} = {}): Views | Unusable {
  const objects = readSchema(db)
  const hasProjection = objects.some(({sql}) => sql === VIEW_SCHEMA.projection)
  const projection = hasProjection ? db.prepare<[], Projection>('SELECT * FROM projection').get() : undefined
  if (projection && projection.version >= 1 && projection.version < PROJECTOR_VERSION) return {}
  if (!isExactly(VIEW_SCHEMA, objects)) {
    return {problem: schemaDifferences(VIEW_SCHEMA, objects).join('; ') || 'their definitions were rewritten'}
  }
  if (projection?.version !== PROJECTOR_VERSION) return {problem: 'another version of the projector wrote them'}
  if (projection.head !== head) return {problem: 'they are behind the log'}
  try {
    const views = readRows(db, readTests(db, onDemand))
    views.counters = JSON.parse(projection.counters) as Counters
    return sizes(db, views) === projection.sizes ? views : {problem: 'rows were added or removed'}
  } catch (error) {
    if ([SyntaxError, TypeError, RangeError, UnreadableRow].some((kind) => error instanceof kind))
      return {problem: 'a row cannot be read'}
    throw error
  }
}

function readRows(db: Database, tests: Tests): Views {
  const all = <Row>(sql: string): Row[] => db.prepare<[], Row>(sql).raw().all()
  const views = new Views(tests)
  for (const [path, digest] of all<[string, string | null]>('SELECT path, digest FROM file_hash'))
    views.digests.set(path, digest)
  readFootprints(db, views)
  for (const run of readRuns(db)) views.runs.set(run.id, run)
  for (const [receipt] of all<[string]>('SELECT receipt FROM receipts')) views.receipts.add(receipt)
  return views
}

/** Writes the rows that the projector has changed. */
export function saveViews(db: Database, views: Views, head: string): void {
  const {all, tests, forgotten, digests, runs, receipts} = views.unsaved
  db.pragma('cache_size = -32000') // Changed pages wait for the commit, which is slow in a cache that is smaller.
  if (all) createTables(db)
  writeTests(db, all ? views.tests.all : tests, all ? [] : forgotten)
  writeFootprints(db, views)
  writeRuns(db, all ? views.runs.values() : runs)
  const putDigest = db.prepare('REPLACE INTO file_hash VALUES (?, ?)')
  for (const path of all ? views.digests.keys() : digests) putDigest.run(path, views.digests.get(path))
  const putReceipt = db.prepare('REPLACE INTO receipts VALUES (?)')
  for (const receipt of all ? views.receipts : receipts) putReceipt.run(receipt)
  db.exec('DELETE FROM projection')
  const counters = JSON.stringify(views.counters)
  db.prepare('INSERT INTO projection VALUES (?, ?, ?, ?)').run(PROJECTOR_VERSION, head, sizes(db, views), counters)
  views.unsaved = new Unsaved()
}

function createTables(db: Database): void {
  for (const {type, name} of readSchema(db)) {
    if (Object.hasOwn(VIEW_SCHEMA, name) || FORMER_TABLES.includes(name)) db.exec(`DROP ${type} IF EXISTS ${name}`)
  }
  for (const sql of Object.values(VIEW_SCHEMA)) db.exec(sql)
}

function sizes(db: Database, {tests, digests, runs, receipts, sources, footprints}: Views): string {
  const successes = db.prepare<[], number>('SELECT count(*) FROM last_success').pluck().get()
  return [tests.known.length, successes, digests.size, runs.size, receipts.size, sources.size, footprints.size].join()
}
