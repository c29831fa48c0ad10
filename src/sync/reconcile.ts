// Decides what the remote's log should become, given the local one. Snapshots for the remote are made only here, from
// the remote's own events. So an event that comes late, from before a snapshot, is folded into the next.
import type {Database} from 'better-sqlite3'
import {sum} from '../collections'
import {DAY} from '../duration'
import {DatabaseError} from '../errors'
import type {EventRow} from '../log/events'
import {extend, includes, lineageOf} from '../log/lineage'
import {Log} from '../log/log'
import {readSyncMark, rowsAfterMark} from '../log/sync-mark'
import {fold} from '../operations/fold'
import {holds, type SharedLog, withFolded} from './shared-log'

/** Once the events take more than this, the older half is folded. A row takes about 100 bytes beside its body. */
const MOST_BYTES = 10e6
const bytesOf = ({body}: EventRow): number => body.length + 100

export interface Reconciled {
  log: SharedLog
  /** The events that the remote lacked. */
  news: EventRow[]
}

/** `keepFrom` is the time from which events should stay as they are, room permitting. */
export function reconcile(db: Database, remote: SharedLog, keepFrom: number): Reconciled {
  const own = new Log(db).snapshot()
  const base = holdsSnapshot(db, remote) || !own ? remote : withSnapshot(remote, own)
  const news = unsent(db, base)
  const rows = [...base.events.values(), ...news].sort((a, b) => a.clock - b.clock || (a.id < b.id ? -1 : 1))
  // What "samples compact" has folded here is folded on the remote too.
  const cut = Math.max(base.snapshot?.clock ?? -Infinity, own?.clock ?? -Infinity, cutForRoom(rows, keepFrom))
  const [early, later] = [rows.filter(({clock}) => clock <= cut), rows.filter(({clock}) => clock > cut)]
  const events = new Map(later.map((row) => [row.id, row]))
  if (early.length === 0) return {log: {...base, events}, news}
  const {snapshot} = fold(base.snapshot, early, later)
  return {log: {identity: base.identity, snapshot, events, folded: withFolded(base, early)}, news}
}

/** The local events that the remote lacks. */
export function unsent(db: Database, remote: SharedLog): EventRow[] {
  const log = new Log(db)
  const mark = readSyncMark(db)
  const [own, theirs] = [log.snapshot()?.clock, remote.snapshot?.clock]
  const isOfRemote = mark?.identity === remote.identity
  // Within the remote's snapshot, only what came after the last sync can be missing.
  const kept = log.rows(isOfRemote ? Math.max(own ?? -Infinity, theirs ?? -Infinity) : own)
  const candidates = new Map([...kept, ...(mark ? rowsAfterMark(db, mark) : [])].map((row) => [row.id, row]))
  const lacking = [...candidates.values()].filter((row) => !holds(remote, row))
  if (isOfRemote) return lacking
  // A copy from before the first sync may hold just the events that the snapshot was made of.
  const early = [...candidates.values()].filter(({clock}) => clock <= (theirs ?? -Infinity))
  const isFolded = includes(lineageOf(remote.snapshot), extend(lineageOf(log.snapshot()), early))
  return isFolded ? lacking.filter(({clock}) => clock > (theirs ?? -Infinity)) : lacking
}

/** Whether the remote has all that the local snapshot stands for. */
export function holdsSnapshot(db: Database, remote: SharedLog): boolean {
  const own = new Log(db).snapshot()
  if (!own) return true
  const [folded, lineage] = [lineageOf(own).at(-1), lineageOf(remote.snapshot)]
  const mark = readSyncMark(db)
  // A ref that was set back has fewer events than it had.
  const isWhole = (lineage.at(-1)?.events ?? 0) + remote.events.size >= (folded?.events ?? 0)
  if (mark?.identity === remote.identity && mark.snapshot === own.id && isWhole) return true
  const early = [...remote.events.values()].filter(({clock}) => clock <= own.clock)
  return includes([...lineage, extend(lineage, early)], folded)
}

/** A file that was compacted before its first sync gives the remote its snapshot. */
function withSnapshot(remote: SharedLog, snapshot: EventRow): SharedLog {
  const [lineage, theirs] = [lineageOf(snapshot), lineageOf(remote.snapshot)]
  if (remote.snapshot && !includes(lineage, theirs.at(-1))) {
    throw new DatabaseError(
      'This database and the remote were compacted apart, and neither snapshot holds the other.',
      "Nothing was changed. To carry on with the remote's state, move the database aside; with this one, delete the remote's refs/samples/log.",
    )
  }
  const rows = [...remote.events.values()]
  const early = rows.filter(({clock}) => clock <= snapshot.clock)
  if (!includes(lineage, extend(theirs, early))) return {...remote, snapshot}
  const events = new Map(rows.filter(({clock}) => clock > snapshot.clock).map((row) => [row.id, row]))
  return {...remote, snapshot, events, folded: withFolded(remote, early)}
}

/** Each compaction rewrites the remote's files. So it waits until there is much to fold: half the room, or a month. */
function cutForRoom(rows: readonly EventRow[], keepFrom: number): number {
  let excess = sum(rows, bytesOf) - MOST_BYTES / 2
  const isFull = excess > MOST_BYTES / 2
  if (!isFull && (rows[0]?.clock ?? Infinity) > keepFrom - 30 * DAY) return -Infinity
  const lastForRoom = isFull ? rows.find((row) => (excess -= bytesOf(row)) <= 0)?.clock : undefined
  return Math.max(lastForRoom ?? -Infinity, keepFrom)
}
