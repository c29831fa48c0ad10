// The ways of forgetting: successes (`reset`), and whole tests (`prune`).
import {nameAll} from '../log/names'
import type {Checkout} from '../suite/checkout'
import type {ListedTest} from '../suite/model'
import {count, type Warn} from '../text'
import {isSilent, type Test} from '../views/rows'
import {select} from '../views/selection'
import type {Transaction} from './store'

/** Makes the tests due again, and returns those that were not. */
export function resetSuccesses(transaction: Transaction, tests: readonly Test[]): Test[] {
  const settled = tests.filter((test) => test.successAt !== null || test.urgency === null)
  if (settled.length > 0) transaction.append({type: 'successes-reset', body: select(transaction.views, settled)})
  return settled
}

/** Resets once every test that can succeed has done so. One that is skipped in its turn, or never reports, cannot. */
export function resetIfSaturated(transaction: Transaction, tests: readonly Test[], warn: Warn): void {
  const {everListed} = transaction.views.counters
  const isExcused = (test: Test): boolean =>
    (test.outcome === 'skipped' && (test.urgency === null || !everListed)) || (isSilent(test) && test.urgency === null)
  const hasSuccess = (test: Test): boolean => test.successAt !== null
  if (!tests.some(hasSuccess) || !tests.every((test) => hasSuccess(test) || isExcused(test))) return
  warn(`Every test has a success, so ${count(resetSuccesses(transaction, tests).length, 'test')} will be due again.`)
}

export function pruneTests(
  transaction: Transaction,
  {keep, olderThan, checkout}: {keep?: readonly ListedTest[]; olderThan?: number; checkout: Checkout},
): Test[] {
  const kept = keep && new Set(keep.map((test) => checkout.identify(test).id))
  const lastSeen = (test: Test): number => Math.max(test.statusAt, test.ranAt ?? -Infinity)
  const pruned = transaction.views.tests.all.filter(
    (test) =>
      (kept ? !kept.has(test.id) : test.status !== 'listed') &&
      (olderThan === undefined || transaction.now - lastSeen(test) >= olderThan),
  )
  if (pruned.length > 0) transaction.append({type: 'tests-pruned', body: nameAll(pruned)})
  return pruned
}
