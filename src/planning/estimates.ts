import {groupBy, median, memoize, once} from '../collections'
import {measuredMs} from '../views/health'
import {type Test} from '../views/rows'

export type Estimator = (test: Test) => number

/** Whether the estimate rests on other tests, or on nothing. A test that only ever skips is known to cost nothing. */
export function isGuessed(test: Test): boolean {
  return test.durations.length === 0 && !(test.outcome === 'skipped' && test.runs > 0)
}

/** A test with no duration is taken to be typical of its file, else of the suite, else to take `assumeMs`. */
export function estimator(suite: readonly Test[], assumeMs: number): Estimator {
  const measured = once(() => suite.filter((test) => test.durations.length > 0))
  const byFile = once(() => groupBy(measured(), (test) => test.file))
  const typical = (tests: readonly Test[] = []): number | undefined =>
    median(tests.map((test) => measuredMs(test) ?? 0))
  const ofSuite = once(() => typical(measured()) ?? assumeMs)
  const guess = memoize((file: string | null) => typical(byFile().get(file)) ?? ofSuite())
  return (test) => measuredMs(test) ?? (isGuessed(test) ? guess(test.file) : 0)
}
