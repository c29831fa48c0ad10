// The tables `sources` and `footprints`.
import type {Database} from 'better-sqlite3'
import type {Footprint} from './rows'
import type {Views} from './views'

export const FOOTPRINT_SCHEMA = {
  sources:
    'CREATE TABLE sources (name TEXT NOT NULL, digest TEXT, changed_at INTEGER NOT NULL, number INTEGER PRIMARY KEY) STRICT',
  footprints: 'CREATE TABLE footprints (position INTEGER PRIMARY KEY, kind TEXT NOT NULL, layers TEXT NOT NULL) STRICT',
}

export function readFootprints(db: Database, views: Views): void {
  const all = <Row>(sql: string): Row[] => db.prepare<[], Row>(sql).raw().all()
  for (const [name, digest, changedAt, number] of all<[string, string | null, number, number]>(
    'SELECT * FROM sources ORDER BY number',
  ))
    views.sources.set(name, {number, name, changedAt, digest: digest ?? undefined})
  for (const [id, kind, layers] of all<[string, Footprint['kind'], string]>(
    'SELECT id, kind, layers FROM footprints CROSS JOIN tests USING (position)',
  ))
    views.footprints.set(id, {kind, layers: layers.split(' ')})
}

export function writeFootprints(db: Database, views: Views): void {
  const {all, sources, footprints, forgotten} = views.unsaved
  const putSource = db.prepare('REPLACE INTO sources VALUES (?, ?, ?, ?)')
  for (const name of all ? views.sources.keys() : sources) {
    const source = views.sources.get(name)
    if (source) putSource.run(name, source.digest, source.changedAt, source.number)
  }
  const put = db.prepare('REPLACE INTO footprints VALUES (?, ?, ?)')
  for (const id of all ? views.footprints.keys() : footprints) {
    const footprint = views.footprints.get(id)
    if (footprint) put.run(views.tests.get(id)?.position, footprint.kind, footprint.layers.join(' '))
  }
  const remove = db.prepare('DELETE FROM footprints WHERE position = ?')
  for (const {position} of forgotten) remove.run(position)
}
