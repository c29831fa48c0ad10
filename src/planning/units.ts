// A unit is what a plan picks or leaves: a test, or with `--by file` all the tests of a file.
import {flatten, groupBy, least, sum} from '../collections'
import {type Test, URGENCIES, type Urgency} from '../views/rows'
import type {Estimator} from './estimates'

export type Reason = Urgency | 'affected' | 'waiting' | 'risk' | 'shuffled' | 'always'

export interface Unit {
  readonly id: string
  readonly file: string | null
  readonly tests: readonly Test[]
  readonly estimateMs: number
  readonly urgency: Urgency | null
  readonly since: number
  /** Orders the units that have waited equally long: a ticket, or a negative number drawn by lot. */
  tiebreak: number
  reason: Reason
  /** The evidence for its place, in words, where the reason alone does not tell. */
  why?: () => string
}

/** How much a run can hold. Either may be infinite. */
export interface Room {
  ms: number
  units: number
}

/** Picks the units that go ahead of their turn. It need not think of starvation: the planner sees to that. */
export interface Order {
  /** How many strides rotation may be ahead, to make up for a later run that leaves it short. At most 0.5. */
  credit: number
  /**
   * `queue` is by longest wait, and `runs` is the number of runs so far. `spare` is the order in which to use time that
   * is left when tests beat their estimates; by default the rest of `ahead`, then the queue.
   */
  pick(queue: readonly Unit[], room: Room, runs: number): {ahead: Unit[]; spare?: Unit[]}
}

/** The urgent units, most urgent first. */
export function urgentFirst(units: readonly Unit[]): Unit[] {
  return flatten(URGENCIES.map((urgency) => units.filter((unit) => unit.urgency === urgency)))
}

export function toUnits(tests: readonly Test[], by: 'test' | 'file', estimate: Estimator): Unit[] {
  if (by === 'test') {
    return tests.map((test) => {
      const {id, file, urgency, since, ticket} = test
      return {
        id,
        file,
        tests: [test],
        estimateMs: estimate(test),
        urgency,
        since,
        tiebreak: ticket,
        reason: urgency ?? 'waiting',
      }
    })
  }
  const inListedOrder = tests.toSorted((a, b) => a.position - b.position)
  return [...groupBy(inListedOrder, (test) => test.file ?? test.id)].map(([id, members]) => {
    const urgency = URGENCIES.find((candidate) => members.some((test) => test.urgency === candidate)) ?? null
    return {
      id,
      file: members[0]?.file ?? null,
      tests: members,
      estimateMs: sum(members, estimate),
      urgency,
      since: least(members, (test) => test.since),
      tiebreak: least(members, (test) => test.ticket),
      reason: urgency ?? 'waiting',
    }
  })
}

export function isShuffled(unit: Unit): boolean {
  return unit.tiebreak < 0
}

export function estimateOf(units: Iterable<Unit>): number {
  return sum(units, (unit) => unit.estimateMs)
}

/** Fills a room. The first unit always fits, so that no test is too long ever to run. */
export class Basket {
  readonly units = new Set<Unit>()
  ms = 0

  constructor(private readonly room: Room) {}

  /** Whether the unit is in the basket afterwards. */
  add(unit: Unit): boolean {
    if (this.units.has(unit)) return true
    if (this.units.size > 0 && !this.fits(unit)) return false
    this.units.add(unit)
    this.ms += unit.estimateMs
    return true
  }

  /** Adds units up to the first that does not fit. */
  fill(units: Iterable<Unit>): this {
    for (const unit of units) if (!this.add(unit)) break
    return this
  }

  /** Adds every unit that fits within `share` of the time. */
  topUp(units: Iterable<Unit>, share = 1): this {
    for (const unit of units) if (this.fits(unit, share)) this.add(unit)
    return this
  }

  private fits(unit: Unit, share = 1): boolean {
    return this.units.size + 1 <= this.room.units && this.ms + unit.estimateMs <= this.room.ms * share + 1e-6
  }
}
