// Narrows and sorts what `inspect` lists.
import {DAY} from '../../duration'
import {isFailure} from '../../suite/model'
import {matcher} from '../../suite/patterns'
import {isFlaky, measuredMs, recentFailures, waitMs} from '../../views/health'
import {type Test} from '../../views/rows'
import type {State} from './state'

const STALE_AFTER = 7 * DAY

export const FILTERS = {
  failing: (test) => isFailure(test.outcome),
  flaky: isFlaky,
  stale: (test, {now, settings}) => waitMs(test, now) > (settings.maxAge ?? STALE_AFTER),
  'never-run': (test) => test.ranAt === null,
} satisfies Record<string, (test: Test, state: State) => boolean>

/** The highest comes first. */
export const SORTS = {
  slow: (test) => measuredMs(test) ?? -1,
  stale: (test, {now}) => waitMs(test, now),
  failing: (test) => test.failures,
  flaky: (test) => (isFlaky(test) ? 1 + recentFailures(test) : 0),
} satisfies Record<string, (test: Test, state: State) => number>

export interface Query {
  only?: keyof typeof FILTERS
  sort?: keyof typeof SORTS
  match?: string[]
  type?: string
  since?: number
  top?: number
}

export function findTests(state: State, {only, sort, match}: Query): Test[] {
  let tests = state.views.listed()
  if (match) tests = tests.filter(matcher(match))
  if (only) tests = tests.filter((test) => FILTERS[only](test, state))
  return sort ? tests.sort((a, b) => SORTS[sort](b, state) - SORTS[sort](a, state)) : tests
}
