// What the next plans would be, if they were made as the last ones were.
import {arrangeWith, lastPace} from '../../operations/plan'
import {lapProgress} from '../../planning/laps'
import type {OrderName} from '../../planning/orders'
import type {Arrangement} from '../../planning/planner'
import {type Settings} from '../../settings/settings'
import {inShard, isSameShard} from '../../suite/shard'
import {type Run, type Test} from '../../views/rows'
import type {Views} from '../../views/views'
import type {Summary} from '../types'
import type {State} from './state'

/** One for each shard, or one for the whole suite. */
export interface NextPlan {
  last?: Run
  settings: Settings
  tests: Test[]
  arrangement: Arrangement
  views: Views
  /** Runs go by the real clock. */
  live: boolean
  /** Test time for each unit of the budget. */
  pace: number
}

export function nextPlans({views, settings: configured, budget}: State): NextPlan[] {
  const current = views.currentRuns()
  const latest = current.at(-1)?.plan
  const total = latest?.shard?.total
  const shards =
    total === undefined ? [undefined] : Array.from({length: total}, (_, index) => ({index: index + 1, total}))
  const listed = views.listed()
  return shards.map((shard) => {
    const last = current.find(({plan}) => isSameShard(plan?.shard, shard))
    const plan = last?.plan ?? latest
    const asPlanned = plan && {
      budget: plan.budgetMs ?? Infinity,
      limit: plan.limit,
      order: plan.order as OrderName,
      by: plan.by,
      affected: plan.affected,
      shardBy: plan.shardBy,
    }
    const settings: Settings = {
      ...configured,
      ...asPlanned,
      shard,
      mode: 'stateful',
      ...(budget !== undefined && {budget, limit: undefined}),
    }
    const tests = listed.filter(inShard(settings))
    const live = last?.elapsedMs !== undefined
    const pace = live ? lastPace(views, shard) : 1
    const arrangement = arrangeWith(views, tests, settings, live ? pace : undefined)
    return {last, settings, tests, arrangement, views, live, pace}
  })
}

/** With shards, the lap is that of the one that is furthest behind. */
export function lapOf(all: readonly NextPlan[]): Summary['lap'] {
  const laps = all
    .map(({last, tests}) => (last && lapProgress(last, tests)) ?? {number: 1, done: 0, total: tests.length})
    .filter(({total}) => total > 0)
  if (laps.length === 0 || all.every(({last}) => !last)) return null
  const number = Math.min(...laps.map((lap) => lap.number))
  return laps.reduce(
    (sum, lap) => ({
      number,
      done: sum.done + (lap.number > number ? lap.total : lap.done),
      total: sum.total + lap.total,
    }),
    {number, done: 0, total: 0},
  )
}
