import fc from 'fast-check'
import {expect, test} from 'vitest'
import {open} from '../../src'
import {draws} from '../support/quick'

const suite = fc.record({
  durations: fc.array(fc.integer({min: 5, max: 250}), {minLength: 5, maxLength: 70, size: 'max'}),
  failingMs: fc.constantFrom(undefined, undefined, 100, 300, 2000),
})

/** The forecast, and the runs that it then takes until every test has had a turn. */
function compare({durations, failingMs}, order: string, budget?: number) {
  const all = [...durations, ...(failingMs ? [failingMs] : [])].map((durationMs, index) => ({
    id: String(index),
    durationMs,
    outcome: index === durations.length ? 'failed' : 'passed',
  }))
  const samples = open({db: ':memory:'})
  samples.record(all)
  const night = () => {
    const planned = samples.plan({budget: budget ?? 1000, order}).tests.map(({id}) => all[id])
    samples.record(planned)
    return planned
  }
  night()
  const {forecast} = samples.summary()
  const waiting = new Set(all)
  let runs = 0
  for (; waiting.size > 0; runs++) for (const result of night()) waiting.delete(result)
  samples.close()
  return {...forecast, runs}
}

test.each(['rotation', 'risk'])(
  'in the order %s, the lap forecast is within one run of a simulated rotation',
  (order) => {
    const property = fc.property(suite, (given) => {
      const {runsPerLap, runs} = compare(given, order)
      expect(Math.abs(runsPerLap - runs), `${runsPerLap} were forecast, and it took ${runs}`).toBeLessThanOrEqual(1)
    })
    fc.assert(property, {seed: 8, numRuns: draws(150)})
  },
)

test('with the budget that is given for a lap a week, a lap takes a week of nights, give or take one', () => {
  const property = fc.property(suite, (given) => {
    expect(compare(given, 'rotation', compare(given, 'rotation').weeklyBudgetMs).runs).toBeLessThanOrEqual(8)
  })
  fc.assert(property, {seed: 8, numRuns: draws(100)})
})
