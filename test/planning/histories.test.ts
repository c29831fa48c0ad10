import {expect} from 'vitest'
import {combine, readHistories, replay} from '../bench/histories'
import {POLICIES} from '../bench/policies'
import {shared} from '../support/shared'
import {longTest, wideTest} from '../support/quick'

function score(policy: string, context) {
  const name = Object.keys(POLICIES).find((name) => name.includes(policy))
  return combine(readHistories(shared('histories', context)).map(({builds}) => replay(builds, 0.25, POLICIES[name]())))
}

longTest.for([
  ['as built', {failures: 0.312, breakages: 0.23, worstWait: 2185, time: 1.24}],
  ['as documented', {failures: 0.604, breakages: 0.404, worstWait: 14, time: 1.18}],
])('the replay reproduces the known figures of pytest-samples %s', ([policy, known], context) => {
  const measured = score(policy, context)
  for (const key of Object.keys(known)) expect(Math.abs(measured[key] - known[key]), key).toBeLessThan(0.006)
})

wideTest('risk finds most failures at a quarter of the time', (context) => {
  const {failures, breakages, worstWait, time} = score('--order risk', context)
  expect(failures).toBeGreaterThanOrEqual(0.76)
  expect(breakages).toBeGreaterThanOrEqual(0.76)
  expect(worstWait).toBeLessThanOrEqual(10)
  expect(time).toBeLessThanOrEqual(1.22)
})

longTest('rotation keeps waits short', (context) => {
  const {failures, worstWait} = score('--order rotation', context)
  expect(failures).toBeGreaterThanOrEqual(0.53)
  expect(worstWait).toBeLessThanOrEqual(8)
})
