import {chmodSync, copyFileSync, readFileSync} from 'node:fs'
import fc from 'fast-check'
import {describe, expect, test} from 'vitest'
import {open} from '../../src'
import {library, names, results} from '../support/library'
import {Sandbox} from '../support/sandbox'
import {dumpViews, eventIds} from '../support/sqlite'
import {draws} from '../support/quick'

const DAY = 86_400_000
const IDS = ['a.txt::1', 'a.txt::2', 'b.txt::1', 'b.txt::2', 'c']

/** A night's work. The machine's date may be right, years behind or years ahead. */
const night = fc.record({
  tests: fc.shuffledSubarray(IDS, {minLength: 1}),
  limit: fc.integer({min: 1, max: 3}),
  order: fc.constantFrom('rotation', 'risk'),
  shard: fc.constantFrom(undefined, undefined, {index: 1, total: 2}, {index: 2, total: 2}),
  outcomes: fc.array(fc.constantFrom('passed', 'passed', 'failed', 'skipped', undefined), {minLength: 3, maxLength: 3}),
  content: fc.constantFrom('1', '1', '2'),
  extra: fc.constantFrom(undefined, undefined, undefined, 'reset', 'prune'),
  now: fc.oneof(
    fc.nat(5).map((day) => 1e12 + day * DAY),
    fc.constantFrom(5e11, 2e12),
  ),
})
const nights = (maxLength) => fc.array(night, {minLength: 1, maxLength, size: 'max'})

function using(box: Sandbox, name: string, work) {
  const samples = open({root: box.root, db: box.path(`dbs/${name}`)})
  try {
    return work(samples)
  } finally {
    samples.close()
  }
}

function play(box: Sandbox, name: string, history) {
  using(box, name, (samples) => {
    for (const {outcomes, content, extra, ...options} of history) {
      box.write({'a.txt': content})
      const planned = samples.plan({...options, hashFiles: true}).tests
      samples.record(
        planned.flatMap(({id}, index) =>
          outcomes[index] ? {id, outcome: outcomes[index], durationMs: 10 + index} : [],
        ),
        options,
      )
      if (extra) samples[extra]({now: options.now})
    }
  })
}

test('situation 27: merging is commutative, associative and idempotent, whatever the clocks', () => {
  const box = new Sandbox()
  const at = (name) => box.path(`dbs/${name}`)
  let merges = 0
  const merged = (first, ...others) => {
    const name = `merge-${++merges}`
    copyFileSync(at(first), at(name))
    for (const other of others) using(box, name, (samples) => samples.merge([at(other)]))
    return name
  }
  const property = fc.property(nights(3), nights(3), nights(3), nights(3), (common, a, b, c) => {
    box.remove('dbs')
    play(box, 'a', common)
    copyFileSync(at('a'), at('b'))
    // The third copy began apart.
    for (const [name, history] of Object.entries({a, b, c})) play(box, name, history)
    const states = [
      merged('a', 'b', 'c'),
      merged('c', 'b', 'a'),
      merged('a', merged('b', 'c')),
      merged('b', 'a', 'c', 'a', 'b'),
    ].map((name) => ({
      events: eventIds(at(name)),
      views: dumpViews(at(name)),
    }))
    expect(states[0].events.toSorted()).toEqual(
      [...new Set(['a', 'b', 'c'].flatMap((name) => eventIds(at(name))))].sort(),
    )
    for (const state of states) expect(state).toEqual(states[0])
  })
  fc.assert(property, {seed: 27, numRuns: draws(25)})
})

test('compaction changes no plan, now or later', () => {
  const box = new Sandbox()
  const property = fc.property(nights(8), fc.nat(6), nights(2), (history, keepDays, future) => {
    box.remove('dbs')
    play(box, 'whole', history)
    copyFileSync(box.path('dbs/whole'), box.path('dbs/compact'))
    using(box, 'compact', (samples) => samples.compact({keep: keepDays * DAY, now: 1e12 + 5 * DAY}))
    const plans = (name) =>
      using(box, name, (samples) => [
        samples.tests({now: 0}),
        ...[{}, {order: 'risk'}, {randomize: true}, {shard: {index: 1, total: 2}}].map((options) =>
          samples.plan({...options, limit: 2, dryRun: true}),
        ),
      ])
    expect(plans('compact')).toEqual(plans('whole'))
    // A test that was retired before the cut would come back as new, so the later lists leave those out.
    const listed = using(box, 'whole', (samples) => samples.tests().map(({id}) => id))
    const later = future.map((options) => ({...options, tests: listed, now: 3e12}))
    for (const name of ['whole', 'compact']) play(box, name, later)
    expect(plans('compact')).toEqual(plans('whole'))
  })
  fc.assert(property, {seed: 90, numRuns: draws(40)})
})

describe('with snapshots', () => {
  function afterNights(box: Sandbox, name: string, days: number[], tests = names(4)) {
    const samples = library({db: box.path(name)})
    for (const day of days) samples.night({tests, now: day * DAY})
    return {
      ...samples,
      compactAt: (day, archive?) => samples.compact({keep: 0, now: day * DAY, archive}),
      runs: () => samples.row('t01').runs,
    }
  }

  test('an older or uncompacted copy counts nothing twice, in either direction, and what is left out is said', () => {
    const box = new Sandbox()
    const main = afterNights(box, 'main', [1, 2, 3])
    main.compactAt(2, box.path('archive'))
    const copy = afterNights(box, 'archive', [4])
    expect(main.merge([box.path('archive')])).toEqual({added: 2, leftOut: 5})
    expect(main.warnings.at(-1)).toMatch(/Left out 5 events of .*archive.* All of them are counted/)
    copy.merge([box.path('main')])
    expect([main.runs(), copy.runs()]).toEqual([4, 4])
    expect(dumpViews(box.path('archive'))).toEqual(dumpViews(box.path('main')))
  })

  test('events that the snapshot never saw are said not to count', () => {
    const box = new Sandbox()
    const main = afterNights(box, 'main', [1, 5])
    main.compactAt(5)
    afterNights(box, 'apart', [2])
    expect(main.merge([box.path('apart')])).toEqual({added: 0, leftOut: 3})
    expect(main.warnings.at(-1)).toContain('any others are not counted')
  })

  test('a later snapshot takes the place of its ancestor, or of one cut earlier from the same log', () => {
    const box = new Sandbox()
    const main = afterNights(box, 'main', [1, 2, 3])
    main.compactAt(2, box.path('sibling'))
    main.compactAt(3, box.path('ancestor'))
    afterNights(box, 'sibling', []).compactAt(1)
    for (const name of ['ancestor', 'sibling']) {
      const other = afterNights(box, name, [4])
      other.merge([box.path('main')])
      expect(other.runs()).toBe(4)
    }
  })

  test('unrelated snapshots are refused, with the way out', async () => {
    const box = new Sandbox()
    afterNights(box, 'one', [1]).compactAt(1)
    afterNights(box, 'two', [2]).compactAt(2)
    const before = readFileSync(box.path('one'))
    expect(await box.attempt('merge two --db one')).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/compacted apart[^]*--archive/),
    })
    expect(readFileSync(box.path('one')).equals(before)).toBe(true)
  })

  test('situation 11: compact drops the tests that were retired before the cut, and refuses to overwrite an archive', () => {
    const box = new Sandbox({taken: ''})
    const samples = library({db: box.db})
    for (const [day, tests] of [
      ['keep', 'old', 'returns'],
      ['keep', 'recent'],
      ['keep', 'returns'],
    ].entries())
      samples.night({tests, now: day * DAY})
    expect(() => samples.compact({keep: DAY, now: 2 * DAY, archive: box.path('taken')})).toThrow('exists already')
    expect(samples.compact({keep: DAY, now: 2 * DAY})).toMatchObject({dropped: 1})
    expect(samples.row('returns').runs).toBe(2)
    expect(samples.prune({dryRun: true}).pruned).toEqual(['recent'])
  })
})

test('sources are only read, and one bad source stops the merge', async () => {
  const box = new Sandbox({'notes.txt': 'not a database at all'})
  await box.record(results(['a']), '--db a.db')
  chmodSync(box.path('a.db'), 0o444)
  const before = readFileSync(box.path('a.db'))
  expect((await box.attempt('merge a.db notes.txt')).code).toBe(3)
  expect((await box.attempt('merge a.db missing.db')).code).toBe(2)
  expect(box.has('.samples')).toBe(false)
  expect(await box.json('merge a.db a.db')).toEqual({added: 1, leftOut: 0})
  expect(await box.json(`merge ${box.db}`)).toEqual({added: 0, leftOut: 0})
  expect(readFileSync(box.path('a.db')).equals(before)).toBe(true)
})
