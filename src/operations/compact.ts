// The only way that events leave the log: a new file holds a snapshot in their place, and replaces the old one.
import {existsSync, mkdirSync, realpathSync, rmSync, statSync} from 'node:fs'
import path from 'node:path'
import type {Database} from 'better-sqlite3'
import type {Compacted} from '../api'
import {DAY} from '../duration'
import {InputError} from '../errors'
import type {EventRow} from '../log/events'
import {IN_MEMORY} from '../log/file'
import {isSnapshot} from '../log/lineage'
import type {Log} from '../log/log'
import {replaceDatabase} from '../log/replace'
import {readSyncMark, rowsAfterMark, writeSyncMark} from '../log/sync-mark'
import {fold} from './fold'
import type {Store} from './store'

export function compact(store: Store, {keep, archive, now}: {keep: number; archive?: string; now: number}): Compacted {
  const file = store.file.path
  if (file === IN_MEMORY || !store.file.exists()) return {folded: 0, dropped: 0, bytesBefore: 0, bytesAfter: 0}
  return store.writeLog((log, db) => {
    const bytesBefore = statSync(file).size
    const previous = log.snapshot()
    const stamps = log.stamps().filter((row) => !isSnapshot(row))
    // Folded here, an event could no longer be told from those that the remote has.
    const mark = readSyncMark(db)
    const unsent = mark ? rowsAfterMark(db, mark) : []
    const limit = unsent[0]?.clock ?? Infinity
    if (unsent.some(({time}) => Date.parse(time) <= now - keep))
      store.options.warn('The events since the last sync stay as they are. Run "samples sync" first to fold them too.')
    const later = stamps.filter(({clock}) => clock > (previous?.clock ?? -Infinity) && clock < limit)
    const last = lastToFold(later, now - keep, now) ?? previous
    const folded = stamps.filter(({clock}) => clock <= (last?.clock ?? -Infinity)).length
    if (!last || folded === 0 || last.clock >= limit)
      return {folded: 0, dropped: 0, bytesBefore, bytesAfter: bytesBefore}

    const early = [...log.checkedRows(previous?.clock, last.clock)]
    const {snapshot, dropped} = fold(previous, early, log.checkedRows(last.clock))
    if (archive !== undefined) prepareArchive(archive, file)
    const fill = (draft: Database): void => {
      store.fill(draft, withSnapshot(snapshot, log))
      if (!mark) return
      const isOnRemote = mark.snapshot === (previous?.id ?? null)
      writeSyncMark(draft, {identity: mark.identity, snapshot: isOnRemote ? snapshot.id : null}, unsent)
    }
    replaceDatabase(file, fill, archive)
    return {folded, dropped, bytesBefore, bytesAfter: statSync(file).size}
  })
}

type Stamp = Omit<EventRow, 'body'>

/** The last old event before the first recent one. An event from a machine whose date was far ahead counts as neither. */
function lastToFold(events: readonly Stamp[], cut: number, now: number): Stamp | undefined {
  const isOld = ({time}: Stamp): boolean => Date.parse(time) <= cut
  const firstRecent = events.find((event) => !isOld(event) && Date.parse(event.time) < now + DAY)
  return events.findLast((event) => isOld(event) && event.clock < (firstRecent?.clock ?? Infinity))
}

function* withSnapshot(snapshot: EventRow, log: Log): Generator<EventRow> {
  yield snapshot
  yield* log.rows(snapshot.clock)
}

function prepareArchive(archive: string, file: string): void {
  mkdirSync(path.dirname(archive), {recursive: true})
  if (!existsSync(archive)) return
  // A compaction that was killed can leave the archive as a second name of the database itself.
  const [old, database] = [statSync(archive), statSync(file)]
  if (old.ino === database.ino && old.dev === database.dev && realpathSync(archive) !== realpathSync(file))
    return rmSync(archive)
  throw new InputError(`The archive ${archive} exists already.`, 'Name a new file; nothing was compacted.')
}
