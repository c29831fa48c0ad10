import fc from 'fast-check'
import {expect, test} from 'vitest'
import {open} from '../../src'
import {Sandbox} from '../support/sandbox'
import {dumpViews, sql} from '../support/sqlite'
import {draws} from '../support/quick'

const FILES = ['a.txt', 'b.txt']
const IDS = [...FILES.flatMap((file) => [`${file}::x`, `${file}::y`]), 'loose']
const fileOf = (id) => (id.includes('::') ? id.split('::')[0] : null)

const someIds = fc.shuffledSubarray(IDS, {minLength: 1})
const outcome = fc.constantFrom('passed', 'passed', 'failed', 'error', 'xfailed', 'xpassed', 'skipped')
const command = fc.oneof(
  fc.record({
    kind: fc.constant('plan'),
    tests: someIds,
    prune: fc.boolean(),
    hashFiles: fc.boolean(),
    limit: fc.integer({min: 1, max: 5}),
  }),
  fc.record({
    kind: fc.constant('record'),
    results: fc.uniqueArray(fc.record({id: fc.constantFrom(...IDS), outcome, durationMs: fc.nat(50)}), {
      selector: ({id}) => id,
    }),
  }),
  fc.record({kind: fc.constant('edit'), file: fc.constantFrom(...FILES), content: fc.constantFrom('1', '2', '3')}),
  fc.record({kind: fc.constant('reset'), patterns: fc.subarray(FILES)}),
  fc.record({kind: fc.constant('prune'), tests: fc.option(someIds, {nil: undefined})}),
  fc.constant({kind: 'reopen'}),
)

/** The rules of the design, with no log, views or packing. */
class Model {
  tests = new Map()
  contents = new Map(FILES.map((file) => [file, '']))
  hashed = new Map()
  everListed = false
  asked = new Set()

  known(id, listed) {
    if (!this.tests.has(id))
      this.tests.set(id, {id, listed, lastOutcome: null, successAt: null, runs: 0, failures: 0, durations: []})
    return this.tests.get(id)
  }

  plan({tests, prune, hashFiles}, planned) {
    this.everListed = true
    this.asked = new Set(planned)
    for (const test of this.tests.values()) if (prune) test.listed = false
    for (const id of tests) this.known(id, true).listed = true
    for (const file of hashFiles ? FILES.filter((file) => tests.some((id) => fileOf(id) === file)) : []) {
      if (this.hashed.get(file) !== this.contents.get(file)) this.reset({patterns: [file]})
      this.hashed.set(file, this.contents.get(file))
    }
  }

  record({results}, now) {
    for (const {id, outcome, durationMs} of results) {
      const test = this.known(id, !this.everListed)
      const wasAsked = this.asked.delete(id)
      if (outcome === 'skipped' && !wasAsked) {
        test.lastOutcome ??= outcome
        continue
      }
      test.lastOutcome = outcome
      test.runs++
      if (outcome === 'skipped') continue
      const failed = outcome === 'failed' || outcome === 'error'
      test.failures += Number(failed)
      test.successAt = failed ? null : now
      test.durations.push(durationMs)
    }
  }

  reset({patterns}) {
    for (const test of this.tests.values())
      if (patterns.length === 0 || patterns.includes(fileOf(test.id))) test.successAt = null
  }

  prune({tests}) {
    for (const {id, listed} of this.tests.values()) {
      if (tests ? tests.includes(id) : listed) continue
      this.tests.delete(id)
      this.asked.delete(id)
    }
  }

  rows() {
    return [...this.tests.values()]
      .filter((test) => test.listed)
      .map(({id, lastOutcome, successAt, runs, failures, durations}) => {
        const latest = durations.slice(-3).sort((a, b) => a - b)
        const lastSuccessAt = successAt && new Date(successAt).toISOString()
        return {id, lastOutcome, lastSuccessAt, runs, failures, estimateMs: latest[(latest.length - 1) >> 1] ?? null}
      })
  }
}

test('after any commands, the live views equal a replay of the log, and both match the model', () => {
  const box = new Sandbox()
  const step = fc.tuple(command, fc.integer({min: 1e12, max: 1e12 + 50})) // The clock jumps back and forth.
  const property = fc.property(fc.array(step, {maxLength: 25, size: 'max'}), (steps) => {
    box.remove('.samples')
    box.write(Object.fromEntries(FILES.map((file) => [file, ''])))
    const model = new Model()
    let samples = open({root: box.root})
    samples.record([])
    for (const [{kind, ...options}, now] of steps) {
      if (kind === 'plan') {
        const {tests, deferred} = samples.plan({...options, now})
        expect([...tests, ...deferred].map(({id}) => id).sort()).toEqual(options.tests.toSorted())
        model.plan(
          options,
          tests.map(({id}) => id),
        )
      } else if (kind === 'record') {
        samples.record(options.results, {now})
        model.record(options, now)
      } else if (kind === 'edit') {
        box.write({[options.file]: options.content})
        model.contents.set(options.file, options.content)
      } else if (kind === 'reopen') {
        samples.close()
        samples = open({root: box.root})
      } else {
        samples[kind]({...options, now})
        model[kind](options)
      }
      expect(samples.tests()).toMatchObject(model.rows())
    }
    samples.close()

    const live = dumpViews(box.db)
    sql(box.db, 'DROP TABLE tests')
    samples = open({root: box.root})
    samples.reset({patterns: ['no such test']}) // A write that adds no event.
    expect(dumpViews(box.db)).toEqual(live)
    expect(samples.tests()).toMatchObject(model.rows())
    samples.close()
  })
  fc.assert(property, {seed: 20261221, numRuns: draws(120)})
})

test('records that read only the rows that they need leave the same views as a replay', () => {
  const box = new Sandbox()
  const ids = Array.from({length: 400}, (_, index) => `${FILES[index % 2]}::${index}`)
  const reopened = (work) => {
    const samples = open({root: box.root})
    work(samples)
    samples.close()
  }
  const report = fc.shuffledSubarray([...ids, 'unlisted'], {maxLength: 6})
  const night = fc.tuple(fc.subarray(ids, {minLength: 300}), fc.array(report, {maxLength: 3}), outcome)
  const property = fc.property(night, ([tests, reports, outcome]) => {
    reopened((samples) => {
      samples.plan({tests, limit: 120})
      samples.prune()
    })
    for (const some of reports) reopened((samples) => samples.record(some.map((id) => ({id, outcome}))))
    const live = dumpViews(box.db)
    sql(box.db, 'DROP TABLE tests')
    reopened((samples) => samples.reset({patterns: ['no such test']}))
    expect(dumpViews(box.db)).toEqual(live)
  })
  fc.assert(property, {seed: 3, numRuns: draws(10)})
})
