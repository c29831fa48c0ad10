// "Tell me when it falls behind."
import {formatDuration} from '../../duration'
import {count, type Warn} from '../../text'
import type {TestRow} from '../types'
import {findTests} from './filters'
import type {State} from './state'
import {toTestRow} from './tests'

export interface Overdue {
  maxAge: number
  tests: TestRow[]
}

/** The tests that have waited longer than `--max-age`, if it fails. A state with no tests vouches for nothing. */
export function overdue(state: State): Overdue | undefined {
  const {maxAge} = state.settings
  if (maxAge === undefined) return undefined
  const tests = findTests(state, {only: 'stale', sort: 'stale'})
  if (tests.length === 0 && state.views.listed().length > 0) return undefined
  return {maxAge, tests: tests.map((test) => toTestRow(test, state.now))}
}

/** Waits begin anew with the state, so one that is lost every night would pass the check for good. */
export function warnIfTooYoung(state: State, warn: Warn): void {
  const {views, now, settings} = state
  const {startedAt} = views.counters
  if (settings.maxAge === undefined || startedAt === null || now - startedAt > settings.maxAge) return
  const neverRun = findTests(state, {only: 'never-run'}).length
  if (neverRun === 0) return
  warn(
    `--max-age cannot vouch for the ${count(neverRun, 'test')} that never ran, as the state is younger than ${formatDuration(settings.maxAge)}. ` +
      'If it is always so young, it is not being kept between runs.',
  )
}
