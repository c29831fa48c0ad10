// "Is my suite covered?"
import {sum} from '../../collections'
import {DAY} from '../../duration'
import {isFailure} from '../../suite/model'
import {isFlaky, waitMs} from '../../views/health'
import {isSilent, type Test} from '../../views/rows'
import type {Summary} from '../types'
import {forecastOf} from './forecast'
import {lapOf, nextPlans} from './next-plans'
import {isoTime, type State} from './state'

export function coverageOf(tests: readonly Test[], now: number): Summary['coverage'] {
  const ranWithin = (days: number): number =>
    sum(tests, (test) => Number(test.ranAt !== null && waitMs(test, now) <= days * DAY))
  return {day: ranWithin(1), week: ranWithin(7), month: ranWithin(30)}
}

export function summarise(state: State): Summary {
  const {views, now} = state
  const tests = views.listed()
  const runs = [...views.runs.values()]
  const amount = (holds: (test: Test) => boolean): number => tests.filter(holds).length
  const ids = (holds: (test: Test) => boolean): string[] => tests.filter(holds).map((test) => test.id)
  const longest = tests.reduce<Test | undefined>(
    (worst, test) => (worst && waitMs(worst, now) >= waitMs(test, now) ? worst : test),
    undefined,
  )
  const retired = views.tests.all.filter((test) => test.status === 'retired').length
  const ahead = nextPlans(state)
  return {
    tests: tests.length,
    retired,
    unmatched: views.tests.all.length - tests.length - retired,
    runs: views.counters.runs,
    startedAt: isoTime(views.counters.startedAt),
    lastRunAt: isoTime(runs.findLast((run) => run.number === views.counters.runs)?.reportedAt),
    coverage: coverageOf(tests, now),
    neverRun: amount((test) => test.ranAt === null),
    skipped: amount((test) => test.outcome === 'skipped' && test.ranAt !== null),
    skippedSinceFailing: ids((test) => test.outcome === 'skipped' && (test.recent & 1) === 1),
    brokenRuns: views
      .currentRuns()
      .flatMap(({number, exitCode, failed}) => (number && exitCode && failed === 0 ? {number, exitCode} : [])),
    longestWait: longest ? {id: longest.id, waitMs: waitMs(longest, now)} : null,
    failing: ids((test) => isFailure(test.outcome)),
    flaky: ids(isFlaky),
    silent: ids(isSilent),
    lap: lapOf(ahead),
    forecast: forecastOf(ahead, state),
  }
}
