// Nothing starves: every listed test gets a turn within 2L + 2 runs.
import fc from 'fast-check'
import {describe, expect, test} from 'vitest'
import {open} from '../../src'
import {Sandbox} from '../support/sandbox'
import {draws, longTest} from '../support/quick'

const BUDGET = 1000

/** The runs that plain round robin takes for a lap. By estimates a run must fit; on the clock the last test may overrun. */
function lapLength(durations: number[], onTheClock: boolean) {
  let [runs, spent] = [0, Infinity]
  for (const duration of durations) {
    if (onTheClock ? spent >= BUDGET : spent + duration > BUDGET) [runs, spent] = [runs + 1, 0]
    spent += duration
  }
  return runs
}

/** A test is {file, longest, churns?, edited?(run), fails?(run), takes?(run)}. Returns the worst wait and its bound. */
function simulate(box: Sandbox, suite, order: string, onTheClock: boolean, affected = false) {
  const bound =
    2 *
      lapLength(
        suite.map(({longest}) => longest),
        onTheClock,
      ) +
    2
  const samples = open({db: ':memory:', root: box.root})
  const lastTurn = suite.map(() => 0)
  let worst = 0
  for (let run = 1; run <= 4 * bound; run++) {
    const ids = suite.map(({file, churns}, index) => `f${file}.txt::t${index}${churns ? `[${run}]` : ''}`)
    // A test uses the file in src/ that has the name of its own.
    for (const {file, edited} of suite)
      if (edited?.(run)) box.write({[`${affected ? 'src/' : ''}f${file}.txt`]: String(run)})
    const {tests, deferred} = samples.plan({
      tests: ids,
      budget: BUDGET,
      order,
      hashFiles: true,
      affected,
      assume: 1,
      now: run,
    })
    const results = []
    let clock = 0
    for (const {id} of onTheClock ? [...tests, ...deferred] : tests) {
      if (onTheClock && clock >= BUDGET) break
      const index = ids.indexOf(id)
      const {longest, takes, fails} = suite[index]
      const durationMs = takes?.(run) ?? longest
      clock += durationMs
      lastTurn[index] = run
      results.push({id, durationMs, outcome: fails?.(run) ? 'failed' : 'passed'})
    }
    samples.record(results, {now: run})
    // Its turn comes in the next run at the soonest.
    for (const [index, {churns}] of suite.entries()) if (!churns) worst = Math.max(worst, run + 1 - lastTurn[index])
  }
  samples.close()
  return {worst, bound}
}

const cycling = (values) => (run) => values[run % values.length]
const sometimes = fc.array(fc.boolean(), {minLength: 1, maxLength: 7}).map(cycling)
const rarely = (arbitrary) => fc.oneof({weight: 4, arbitrary: fc.constant(undefined)}, {weight: 1, arbitrary})
const anyTest = fc
  .record({
    file: fc.nat(5),
    longest: fc.oneof(
      {weight: 6, arbitrary: fc.integer({min: 1, max: 400})},
      {weight: 2, arbitrary: fc.integer({min: 400, max: 1000})},
      {weight: 1, arbitrary: fc.integer({min: 1000, max: 5000})},
    ),
    fails: rarely(
      fc.oneof(
        fc.constant(() => true),
        sometimes,
      ),
    ),
    edited: rarely(sometimes),
    churns: rarely(fc.constant(true)),
    speeds: rarely(fc.array(fc.integer({min: 1, max: 100}), {minLength: 1, maxLength: 5}).map(cycling)),
  })
  .map(({speeds, ...test}) => ({...test, takes: speeds && ((run) => (test.longest * speeds(run)) / 100)}))

describe.each(['rotation', 'risk'])('in the order %s', (order) => {
  describe.each([
    ['by estimates', false],
    ['on the clock', true],
  ])('%s', (_, onTheClock) => {
    test('the bound holds for random suites', () => {
      const box = new Sandbox()
      const property = fc.property(fc.array(anyTest, {minLength: 1, maxLength: 30, size: 'max'}), (suite) => {
        const {worst, bound} = simulate(box, suite, order, onTheClock)
        expect(worst).toBeLessThanOrEqual(bound)
      })
      fc.assert(property, {seed: 2026, numRuns: Number(process.env.PROMISE_RUNS ?? draws(20))})
    })

    test('and whatever changes that the tests use', () => {
      const box = new Sandbox(
        Object.fromEntries(
          [0, 1, 2, 3, 4, 5].flatMap((file) => [
            [`f${file}.txt`, ''],
            [`src/f${file}.txt`, ''],
          ]),
        ),
      )
      const edited = fc.tuple(anyTest, sometimes).map(([test, edited]) => ({...test, edited}))
      const property = fc.property(fc.array(edited, {minLength: 1, maxLength: 20, size: 'max'}), (suite) => {
        const {worst, bound} = simulate(box, suite, order, onTheClock, true)
        expect(worst).toBeLessThanOrEqual(bound)
      })
      fc.assert(property, {seed: 16, numRuns: Number(process.env.PROMISE_RUNS ?? draws(10))})
    })

    longTest('and where half runs would be wasted in front of long tests', () => {
      const stride = (file) => [500, 450, 5000].map((longest) => ({file, longest}))
      const nuisance = {file: 99, longest: 1000, fails: () => true, takes: cycling([450, 1000])}
      const suite = [nuisance, ...Array.from({length: 12}, (_, file) => stride(file)).flat()]
      const {worst, bound} = simulate(new Sandbox(), suite, order, onTheClock)
      expect(worst).toBeLessThanOrEqual(bound)
    })
  })
})
