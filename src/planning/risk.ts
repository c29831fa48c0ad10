// The risk order: the tests most likely to fail for each second spent. docs/order.md measures it.
// The constants are the same for every suite.
import {sum} from '../collections'
import {formatDuration} from '../duration'
import {count} from '../text'
import {flips, recentFailures, recentResults} from '../views/health'
import {type Test} from '../views/rows'
import {Basket, type Order, type Unit, urgentFirst} from './units'

/** Less than the urgent half, so that rotation still gets its own half when estimates run over. */
const SHARE = 1 / 3
/** A run that rotation cannot fill, because the next test in turn is long, is topped up to here. */
const TOP_UP = 0.7
/** A test this likely to fail goes ahead even if it is too long for the share; one such test in a run. */
const LIKELY = 0.3

/** The chance of failing that a test has for being failed, changed or new. */
const URGENT = 0.2
/** What its last result adds if it was a failure. Each older one adds `DECAY` times as much. */
const FAILURE = 0.16
const DECAY = 0.8
/** What any test has, and what each recent flip adds, for one run of waiting. */
const BACKGROUND = 0.005

function chanceOfFailing(test: Test, runs: number): number {
  let lately = 0
  for (let bits = test.recent, weight = FAILURE; bits !== 0; bits >>>= 1, weight *= DECAY) lately += (bits & 1) * weight
  // Waiting counts for less and less, as much of what breaks is mended again before anyone has looked.
  const unseen = BACKGROUND * (1 + flips(test)) * Math.sqrt(1 + runs - test.since)
  return Math.min(1, (test.urgency ? URGENT : 0) + lately + unseen)
}

export const risk: Order = {
  credit: 0.5,
  pick(queue, room, runs) {
    const chanceOf = (unit: Unit): number =>
      Math.min(
        1,
        sum(unit.tests, (test) => chanceOfFailing(test, runs)),
      )
    const ranked = queue
      .map((unit) => ({unit, value: chanceOf(unit) / (unit.estimateMs + 1)}))
      .sort((a, b) => b.value - a.value)
      .map(({unit}) => unit)

    const risky = new Basket({ms: room.ms * SHARE, units: room.units / 2}).topUp(ranked).units
    const likely = ranked.find((unit) => !risky.has(unit) && chanceOf(unit) >= LIKELY)
    const picks = [...urgentFirst([...risky]), ...risky, ...(likely ? [likely] : [])]
    const run = new Basket(room).topUp(picks).fill(queue)
    const inTurn = new Set([...run.units].filter((unit) => !risky.has(unit) && unit !== likely))
    const ahead = [...new Set([...picks, ...run.topUp(ranked, TOP_UP).units])]
    for (const unit of ahead) {
      if (inTurn.has(unit)) continue
      unit.reason = unit.urgency ?? 'risk'
      unit.why = () => explain(unit, chanceOf(unit), runs)
    }
    return {ahead, spare: ranked}
  },
}

function explain({tests, urgency, since, estimateMs}: Unit, chance: number, runs: number): string {
  const [failures, changes] = [sum(tests, recentFailures), sum(tests, flips)]
  const evidence = [
    urgency === 'changed' && 'its files changed',
    urgency === 'new' && 'it is new',
    failures > 0 && `${failures} of its last ${count(sum(tests, recentResults), 'result')} failed`,
    changes > 1 && `it flipped ${changes} times`,
    runs > since && `it has waited ${count(runs - since, 'run')}`,
  ].filter(Boolean)
  const odds = `About 1 chance in ${Math.round(1 / chance)} of failing, for ${formatDuration(estimateMs)}`
  return `${odds}: ${evidence.join(', ') || 'it is cheap to run'}.`
}
