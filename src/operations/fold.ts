// Makes the snapshot that stands for some events.
import {type Event, type EventRow, fromRow, toRow} from '../log/events'
import {extend, lineageOf} from '../log/lineage'
import {project, replay} from '../views/projector'
import {takeSnapshot} from '../views/snapshot'
import type {Views} from '../views/views'

/**
 * `rows` are folded on top of `previous`, in their order. `later` are the events that stay. Also returns the number
 * of retired tests that are forgotten.
 */
export function fold(
  previous: EventRow | undefined,
  rows: readonly EventRow[],
  later: Iterable<EventRow>,
): {snapshot: EventRow; dropped: number} {
  const all = [...(previous ? [previous] : []), ...rows]
  const views = replay(asEvents(all))
  const present = views.copy()
  for (const row of later) project(present, fromRow(row))
  const dropped = dropRetired(views, present)

  const earlier = lineageOf(previous)
  const lineage = rows.length === 0 ? earlier : [...earlier, extend(earlier, rows)]
  // Dated by what it folds, so that copies which are compacted alike get the same snapshot.
  const last = all.reduce((a, b) => (b.clock >= a.clock ? b : a))
  const body = {lineage, views: takeSnapshot(views)}
  return {snapshot: toRow({type: 'log-compacted', body}, Date.parse(last.time), last.clock), dropped}
}

function* asEvents(rows: readonly EventRow[]): Generator<Event> {
  for (const row of rows) yield fromRow(row)
}

/** Forgets the tests that were retired before the cut and have not been heard of since. */
function dropRetired(atCut: Views, present: Views): number {
  const gone = atCut.tests.all.filter(({id, status, statusAt, ticket}) => {
    const now = present.tests.get(id)
    return status === 'retired' && now?.status === status && now.statusAt === statusAt && now.ticket === ticket
  })
  atCut.forget(gone)
  return gone.length
}
