// Why nothing starves. "The promise" in docs/order.md gives the words, and the four steps that are numbered here.
//
// Progress is counted in strides, not in time, because tests cannot be split: a whole run that begins in the middle of
// a stride may get no further than that stride's end, if a long test stands there.
import {sum} from '../collections'
import type {Ledger, RunPlanned} from '../log/events'
import {type Run, type Test} from '../views/rows'
import {Basket, isShuffled, type Room, type Unit} from './units'

const OWED_EACH_RUN = 0.5
const EVEN: Ledger = {balance: 0, partial: 0}

export function isAllRotation({balance}: Ledger): boolean {
  return balance < 0
}

/**
 * The ledger once `previous` is accounted for. `tests` are all that may have run in it, and `queue` is today's.
 * A surplus is kept up to `credit`.
 */
export function ledgerAfter(
  previous: Run | undefined,
  tests: Iterable<Test>,
  queue: readonly Unit[],
  credit: number,
): Ledger {
  if (!previous?.plan) return EVEN
  const {ledger} = previous.plan
  if (previous.number === null) return ledger
  const reached = strideReached(previous.plan, turnsOf(previous.number, tests, queue))

  // Step 4.
  const balance = ledger.balance + reached - ledger.partial - OWED_EACH_RUN
  const dropped = Math.max(0, balance - credit)
  return {balance: rounded(balance - dropped), partial: rounded(Math.max(0, (rounded(reached) % 1) - dropped))}
}

interface Turns {
  inTurn: Test[]
  ahead: Test[]
}

/** Where a run has left rotation, in strides from the start of the one that it began in. */
function strideReached({ledger: {partial}, roomMs, halfTests}: RunPlanned, {inTurn, ahead}: Turns): number {
  const share = (test: Test): number => (spentOn(test) === 0 ? 0 : spentOn(test) / (roomMs ?? Infinity))
  // Step 2.
  let reached = partial
  for (const test of inTurn) reached = Math.min(reached + share(test), Math.floor(reached + 1e-9) + 1)

  // Step 3.
  if (halfTests === undefined || ahead.length === 0) return Math.max(reached, 1)
  const hadItsHalf = inTurn.length >= halfTests && sum(ahead, share) <= OWED_EACH_RUN
  return hadItsHalf ? Math.max(reached, partial + OWED_EACH_RUN) : reached
}

/** Step 1. */
function turnsOf(run: number, tests: Iterable<Test>, queue: readonly Unit[]): Turns {
  const front = queue.find((unit) => unit.tests.some((test) => test.listedAfter < run))
  const inTurn: Test[] = []
  const ahead: Test[] = []
  for (const test of tests) {
    if (test.since !== run || test.sinceBefore === null) continue
    // Among shuffled tests that have waited equally long, none stands before another.
    const wasBefore =
      !front ||
      test.sinceBefore < front.since ||
      (test.sinceBefore === front.since && (isShuffled(front) || (test.ticketBefore ?? 0) < front.tiebreak))
    ;(wasBefore ? inTurn : ahead).push(test)
  }
  return {inTurn: inTurn.sort((a, b) => a.ticket - b.ticket), ahead}
}

function spentOn(test: Test): number {
  return test.outcome === 'skipped' || test.misses > 0 ? 0 : (test.durations.at(-1) ?? 0)
}

function rounded(value: number): number {
  return Math.round(value * 1e6) / 1e6 + 0
}

/** The number of tests in the first half of the next stride. */
export function halfStride(queue: readonly Unit[], room: Room): number {
  const stride = new Basket(room).fill(queue)
  const byCount = stride.units.size >= room.units || stride.ms === 0
  let missing = (byCount ? stride.units.size : stride.ms) / 2
  let tests = 0
  for (const unit of stride.units) {
    if (missing <= 1e-6) break
    missing -= byCount ? 1 : unit.estimateMs
    tests += unit.tests.length
  }
  return tests
}
