import {expect, test} from 'vitest'
import {ids, library, names} from '../support/library'

const tests = names(40).flatMap((name) => [`${name}.py::a`, `${name}.py::b`])
const shards = [1, 2, 3].map((index) => ({index, total: 3}))

test.each(['file', 'test'])(
  'situation 26: by %s, each test is in one shard, whatever state and order each has',
  (shardBy) => {
    const parts = shards.map((shard, age) => {
      const samples = library()
      for (let night = 0; night < age; night++) samples.night({tests: tests.slice(night * 9), limit: 20})
      return samples.planIds({tests: age % 2 ? tests.toReversed() : tests, shard, shardBy})
    })
    expect(parts.flat().sort()).toEqual(tests)
    for (const part of parts) expect(part.length).toBeGreaterThan(10)
    const splitsAFile = parts.some((part) =>
      part.some((id) => id.endsWith('a') && !part.includes(id.replace(/a$/, 'b'))),
    )
    expect(splitsAFile).toBe(shardBy === 'test')
  },
)

test('the assignment is the same in every release', () => {
  expect(library().planIds({tests: names(9), shard: shards[0]})).toMatchInlineSnapshot(`
    [
      "t09",
    ]
  `)
})

test("a shard retires its own missing tests, and no other shard's", () => {
  const samples = library()
  const [first, second] = shards.map((shard) => samples.planIds({tests, shard}))
  samples.plan({tests: first.slice(2), shard: shards[0]})
  expect(ids(samples.tests())).toEqual(tests.filter((id) => !first.slice(0, 2).includes(id)))
  expect(samples.planIds({shard: shards[1]})).toEqual(second)
})

test('shards that share a database each keep their promise and their plan', () => {
  const samples = library()
  const culprits = shards.map((shard) => samples.planIds({tests, shard, limit: 1})[0])
  for (let night = 0; night < 2 * 40; night++) {
    const plans = shards.map((shard) => samples.planIds({tests, shard, limit: 1}))
    for (const [id] of plans) samples.record([{id, outcome: culprits.includes(id) ? 'failed' : 'skipped'}])
  }
  expect(samples.summary()).toMatchObject({neverRun: 0, silent: []})
})

test('saturation is of the shard alone', () => {
  const samples = library()
  const other = samples.night({tests, shard: shards[1], limit: 3})
  samples.night({tests, shard: shards[0]})
  samples.plan({tests, shard: shards[0], resetOnSaturation: true})
  expect(ids(samples.tests().filter(({lastSuccessAt}) => lastSuccessAt))).toEqual(other)
})
