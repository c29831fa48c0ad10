// Brings the known tests in line with a list.
import {once} from '../collections'
import {nameAll} from '../log/names'
import {Checkout} from '../suite/checkout'
import type {ListedTest, TestRef} from '../suite/model'
import {few, type Warn} from '../text'
import {type Test} from '../views/rows'
import type {Views} from '../views/views'
import type {Transaction} from './store'

export function checkoutFor(root: string, views: Views): Checkout {
  const files = once(() => views.listedByFile())
  return new Checkout(root, (file) => files().has(file) || views.tests.has(file))
}

/**
 * Discovers what is new in the list, and retires the tests that are missing from it, as far as it `covers` them.
 * Returns the tests of the list.
 */
export function applyListing(
  transaction: Transaction,
  list: readonly ListedTest[],
  {checkout, covers, warn}: {checkout: Checkout; covers: (test: TestRef) => boolean; warn: Warn},
): Test[] {
  const {views} = transaction
  const present = new Uint8Array(views.counters.positions)
  const discovered: TestRef[] = []
  for (const entry of list) {
    const ref = checkout.identify(entry)
    const test = views.tests.get(ref.id)
    if (test) present[test.position] = 1
    // A list that does not name the file leaves the known one in place.
    if (test?.status !== 'listed' || (entry.file && test.file !== ref.file)) {
      discovered.push(ref.file === null && test ? test : ref)
    }
  }
  const missing = views.tests.all.filter((test) => !present[test.position] && test.status === 'listed' && covers(test))
  warnOfUnstableIds(views, discovered, missing, warn)

  if (missing.length > 0) transaction.append({type: 'tests-retired', body: nameAll(missing)})
  if (discovered.length > 0 || !views.counters.everListed)
    transaction.append({type: 'tests-discovered', body: nameAll(discovered)})
  return views.tests.all.filter(({position}) => position >= present.length || present[position] === 1)
}

/** UUIDs, addresses, hashes and timestamps. */
const RANDOM = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|0x[\da-f]{6,}|(?=[a-f]*\d)[\da-f]{8,}/gi

/** Names the tests whose parameters were replaced, if these look random or have been replaced before. */
function warnOfUnstableIds(views: Views, discovered: readonly TestRef[], missing: readonly Test[], warn: Warn): void {
  if (discovered.length === 0 || missing.length === 0) return
  const stem = ({id}: TestRef): string => id.replace(/\[.*\]$/s, '[…]').replace(RANDOM, '…')
  const replaced = new Set(missing.map(stem))
  const replacedBefore = new Set(views.tests.all.filter((test) => test.status === 'retired').map(stem))
  const unstable = discovered.filter(
    (test) =>
      !views.tests.has(test.id) &&
      replaced.has(stem(test)) &&
      (test.id.search(RANDOM) >= 0 || replacedBefore.has(stem(test))),
  )
  if (unstable.length === 0) return
  warn(
    `The ids of ${few([...new Set(unstable.map(stem))])} change from one listing to the next, as in ${few(
      unstable.map(({id}) => id),
      1,
    )}. ` + 'Such tests are always new and never build a history: give their parameters fixed ids.',
  )
}
