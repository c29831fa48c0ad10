// What a report looks at: the state, now or as it stood.
import {parseDuration} from '../../duration'
import {InputError} from '../../errors'
import {readTime} from '../../formats/fields'
import type {Event} from '../../log/events'
import {isSnapshot} from '../../log/lineage'
import type {Log} from '../../log/log'
import type {Store} from '../../operations/store'
import type {Settings} from '../../settings/settings'
import {quote} from '../../text'
import type {Views} from '../../views/views'

export interface State {
  views: Views
  /** The events that led to the views. */
  events: () => Iterable<Event>
  /** What ages are counted from. */
  now: number
  settings: Settings
  /** A budget to forecast with, in place of the last one used. */
  budget?: number
}

/** Shows `work` the state as it is, or as it stood, without writing. */
export function withState<T>(
  store: Store,
  {asOf, ...viewpoint}: Pick<State, 'settings' | 'budget' | 'now'> & {asOf?: string},
  work: (state: State) => T,
): T {
  if (asOf === undefined) return store.read((views, log) => work({...viewpoint, views, events: () => log.events()}))
  return store.readLog((log) => {
    const past = eventsAsOf(log, asOf, viewpoint.now)
    return work({...viewpoint, ...past, views: store.replay(log, past.events())})
  })
}

/** A time, or a duration before `now`. */
export function readMoment(text: string, flag: string, now: number): number {
  const ago = parseDuration(text)
  const moment = ago !== undefined ? now - ago : /^\d{4}[-/]/.test(text) ? readTime(text) : NaN
  if (!Number.isNaN(moment)) return moment
  const orEvent = flag === '--as-of' ? ', or an id from "samples inspect events"' : ''
  throw new InputError(
    `${flag} cannot be ${quote(text)}.`,
    `Give a time such as 2026-12-21T02:00 (UTC), or a duration such as 3d${orEvent}.`,
  )
}

/** `asOf` is the start of an event's id, a time, or a duration before `now`. */
function eventsAsOf(log: Log, asOf: string, now: number): Pick<State, 'events' | 'now'> {
  const stamps = log.stamps()
  const [named, another] = /^[\da-f]{6,}$/.test(asOf) ? stamps.filter(({id}) => id.startsWith(asOf)) : []
  if (another) throw new InputError(`Several events have an id that begins ${quote(asOf)}.`, 'Give more of it.')
  const moment = named ? Date.parse(named.time) : readMoment(asOf, '--as-of', now)
  const snapshot = stamps.findLast(isSnapshot)
  if (snapshot && (named ? named.clock < snapshot.clock : moment < Date.parse(snapshot.time))) {
    throw new InputError(
      `The events up to ${snapshot.time} were compacted, so that state is gone.`,
      'Inspect an archive with --db, if compact kept one.',
    )
  }
  function* events(): Generator<Event> {
    for (const event of log.events()) {
      if (named || event.time <= moment) yield event
      if (event.id === named?.id) return
    }
  }
  return {events, now: moment}
}

export function isoTime(time: number): string
export function isoTime(time: number | null | undefined): string | null
export function isoTime(time: number | null | undefined): string | null {
  return time === null || time === undefined ? null : new Date(time).toISOString()
}
