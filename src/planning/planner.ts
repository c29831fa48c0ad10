import {flatten, groupBy} from '../collections'
import type {RunPlanned} from '../log/events'
import type {TestRef} from '../suite/model'
import {type Run, type Test} from '../views/rows'
import {type Change, markAffected, withAffected} from './affected'
import {type Estimator, isGuessed} from './estimates'
import {halfStride, isAllRotation, ledgerAfter} from './ledger'
import {type OrderName, ORDERS} from './orders'
import {lottery} from './shuffle'
import {Basket, estimateOf, type Room, toUnits, type Unit} from './units'

export interface Situation {
  /** The tests that this run may pick from. */
  candidates: readonly Test[]
  /** Every test in the views, whatever its status. */
  known: readonly Test[]
  previous: Run | undefined
  runs: number
  estimate: Estimator
  /** Those that some of the candidates have yet to run after. */
  changes: Change[]
}

export interface Policy {
  room: Room
  /** The run will stop on the real clock, wherever the estimates said that it would. */
  live: boolean
  order: OrderName
  by: 'test' | 'file'
  /** `unproven`: the tests that have no success. */
  shuffle: 'none' | 'unproven' | 'all'
  seed: string
  always: (test: TestRef) => boolean
}

export interface Arrangement {
  chosen: Unit[]
  deferred: Unit[]
  changes: Change[]
  /** What the next plan needs in order to account for this run. */
  account: Pick<RunPlanned, 'ledger' | 'roomMs' | 'halfTests'>
}

/** Puts the candidates in order, and says how many of them fit. */
export function arrange(situation: Situation, policy: Policy): Arrangement {
  const pinned: Unit[] = []
  const queue: Unit[] = []
  for (const unit of lineUp(situation, policy)) (unit.tests.some(policy.always) ? pinned : queue).push(unit)
  for (const unit of pinned) unit.reason = 'always'
  const room = {ms: Math.max(0, policy.room.ms - estimateOf(pinned)), units: policy.room.units - pinned.length}

  const order = ORDERS[policy.order]
  const outside = new Set(pinned.flatMap((unit) => unit.tests))
  const ledger = ledgerAfter(situation.previous, without(situation.known, outside), queue, order.credit)
  const {ahead: picked, spare} = isAllRotation(ledger) ? {ahead: []} : order.pick(queue, room, situation.runs)
  const turns = markAffected(queue, situation.changes)
  const ahead = turns.size === 0 || isAllRotation(ledger) ? picked : withAffected(picked, turns, room)

  const basket = new Basket(room)
  // A unit that does not fit is passed over, unless it has also waited longest: then the rest is no more due than it.
  for (const unit of ahead) if (!basket.add(unit) && unit.since === queue[0]?.since) break
  basket.fill(queue)

  const chosen = [...pinned, ...basket.units]
  const jumps = spare !== undefined || ahead.some((unit, index) => unit !== queue[index])
  // The next in turn comes before what is spare, as it may be what completes rotation's half.
  const nextInTurn = queue.find((unit) => !basket.units.has(unit))
  const rest = jumps && nextInTurn ? inThatOrder([...ahead, nextInTurn], spare ?? queue) : queue
  return {
    chosen: policy.shuffle === 'all' ? chosen : flatten(stretches(chosen, !nextInTurn, policy).map(keepFilesTogether)),
    deferred: without(rest, basket.units),
    changes: situation.changes,
    account: {
      ledger,
      roomMs: Number.isFinite(room.ms) ? room.ms : null,
      halfTests: jumps ? halfStride(queue, room) : undefined,
    },
  }
}

/** Longest wait first. Among equals, shuffled units go first; the others keep the order in which they ran. */
function lineUp({candidates, estimate}: Situation, {by, shuffle, seed}: Policy): Unit[] {
  const units = toUnits(candidates, by, estimate)
  if (shuffle !== 'none') {
    const draw = lottery(seed)
    for (const unit of units) {
      if (unit.tests.some((test) => test.successAt === null)) unit.tiebreak = draw(unit.id) - 1
      if (shuffle === 'all') unit.reason = 'shuffled'
    }
  }
  return units.sort((a, b) => a.since - b.since || a.tiebreak - b.tiebreak)
}

/** Grouping by file moves tests forward. This cuts the plan where nothing may be moved across. */
function stretches(chosen: readonly Unit[], allFit: boolean, {live, room}: Policy): (readonly Unit[])[] {
  const cutAt = (index: number): (readonly Unit[])[] => [chosen.slice(0, index), chosen.slice(index)]
  // On the real clock a guess can be far out, and what was moved in front of it would take its place.
  const guessed =
    live && estimateOf(chosen) > room.ms / 2 ? chosen.findLastIndex((unit) => unit.tests.some(isGuessed)) : -1
  if (guessed >= 0) return cutAt(guessed + 1)
  // With time for everything, early news of the urgent tests of several files is worth building a fixture twice.
  const urgent = allFit ? chosen.findIndex((unit) => unit.urgency === null && unit.reason !== 'affected') : -1
  return urgent > 0 && chosen.slice(0, urgent).some((unit) => unit.file !== chosen[0]?.file) ? cutAt(urgent) : [chosen]
}

/** So that a file's fixtures are built once. Each file goes where its first unit stood. */
function keepFilesTogether(units: readonly Unit[]): Unit[] {
  return flatten(groupBy(units, (unit) => unit.file ?? unit).values())
}

/** Each unit once, where it comes first. */
function inThatOrder(first: readonly Unit[], then: readonly Unit[]): Unit[] {
  const front = new Set(first)
  return [...front].concat(without(then, front))
}

function without<T>(items: readonly T[], excluded: ReadonlySet<T>): T[] {
  return items.filter((item) => !excluded.has(item))
}
