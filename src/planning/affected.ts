// Which tests a change can reach, and their order. docs/affected.md gives the rules.
import type {Affected} from '../api'
import {groupBy, least} from '../collections'
import {unpackNumbers} from '../log/number-sets'
import {few} from '../text'
import type {Footprint, Source, Test} from '../views/rows'
import {lottery} from './shuffle'
import {Basket, type Room, type Unit} from './units'

/** Past half of a run, a change puts no more than so many of its tests ahead. Each further one tells little. */
const TELLING = 32
/** A test that the order itself puts ahead, and that is not urgent, gets a place for this many turns of the changes. */
const TURNS_PER_OTHER = 4

export interface Change {
  source: string
  /** The tests that use it and have not run since, in the order in which they should. */
  waiting: Test[]
  /** The number of those that have run since. */
  passed: number
}

export interface Learnt {
  sources: ReadonlyMap<string, Source>
  footprints: ReadonlyMap<string, Footprint>
}

/** The changes that some of the tests have yet to run after. The one that reaches the fewest is first. */
export function dueChanges(tests: readonly Test[], {sources, footprints}: Learnt): Change[] {
  const longestWaiting = least(tests, (test) => test.ticket)
  const changed = [...sources.values()].filter(({changedAt}) => changedAt > longestWaiting)
  const reached = new Map(changed.map((source) => [source.number, {source, passed: 0, due: [] as Reach[]}]))
  for (const test of changed.length > 0 ? tests : []) {
    const layers = footprints.get(test.id)?.layers ?? []
    for (const [distance, layer] of layers.entries()) {
      for (const number of unpackNumbers(layer)) {
        const change = reached.get(number)
        if (change && test.ticket >= change.source.changedAt) change.passed++
        else change?.due.push({test, distance, layers})
      }
    }
  }
  return [...reached.values()]
    .filter(({due}) => due.length > 0)
    .map(({source, passed, due}) => ({source: source.name, passed, waiting: mostTellingFirst(due, source)}))
    .sort((a, b) => a.passed + a.waiting.length - b.passed - b.waiting.length)
}

interface Reach {
  test: Test
  distance: number
  layers: readonly string[]
}

/** Nearest first. Tests with the same footprint likely check the same, so each footprint has one before any has two. */
function mostTellingFirst(due: readonly Reach[], {name, digest}: Source): Test[] {
  const draw = lottery(`${name} ${digest}`) // Or the same few tests would stand for every edit.
  const drawn = due.map((reach) => ({...reach, lot: draw(reach.test.id)})).sort((a, b) => a.lot - b.lot)
  return [...groupBy(drawn, ({layers}) => layers[0]).values()]
    .flatMap((alike) => alike.map((reach, repeat) => ({...reach, repeat})))
    .sort((a, b) => a.distance - b.distance || a.repeat - b.repeat || a.lot - b.lot)
    .map(({test}) => test)
}

/** Gives the units that the changes reach their reason, and returns each one's turn among the changes. */
export function markAffected(queue: readonly Unit[], changes: readonly Change[]): Map<Unit, number> {
  const unitOf = new Map(changes.length > 0 ? queue.flatMap((unit) => unit.tests.map((test) => [test, unit])) : [])
  const turns = new Map<Unit, number>()
  const causes = new Map<Unit, string[]>()
  for (const [rank, {source, waiting, passed}] of changes.entries()) {
    for (const [index, unit] of [...new Set(waiting.flatMap((test) => unitOf.get(test) ?? []))].entries()) {
      turns.set(unit, Math.min(turns.get(unit) ?? Infinity, passed + index + rank / changes.length))
      if (!causes.get(unit)?.push(source)) causes.set(unit, [source])
    }
  }
  for (const [unit, sources] of causes) {
    if (unit.urgency === 'failed' || unit.urgency === 'changed') continue
    unit.reason = 'affected'
    unit.why = () => `It uses ${few(sources)}, which changed.`
  }
  return turns
}

/** What the order puts `ahead` takes turns with the changes, but for failed tests, which stay first. */
export function withAffected(ahead: readonly Unit[], turns: ReadonlyMap<Unit, number>, room: Room): Unit[] {
  const inTurns = [...turns].sort(([, a], [, b]) => a - b)
  const half = new Basket({ms: room.ms / 2, units: room.units / 2}).fill(inTurns.map(([unit]) => unit)).units
  const places = new Map(inTurns.filter(([unit, turn]) => turn < TELLING || half.has(unit)))
  let turn = 0.999
  for (const unit of ahead) {
    places.set(unit, unit.urgency === 'failed' ? -1 : Math.min(places.get(unit) ?? Infinity, turn))
    if (unit.urgency !== 'failed') turn += unit.urgency ? 1 : TURNS_PER_OTHER
  }
  return [...places].sort(([, a], [, b]) => a - b).map(([unit]) => unit)
}

export function summariseChanges(changes: readonly Change[], isLeft: (test: Test) => boolean): Affected {
  const tests = [...new Set(changes.flatMap(({waiting}) => waiting))]
  return {changes: changes.map(({source}) => source), tests: tests.length, waiting: tests.filter(isLeft).length}
}
