// Looks ahead by the estimates, supposing that nothing changes: failing tests go on failing, and no test is added.
import {DAY} from '../../duration'
import type {Fact, ResultRow} from '../../log/events'
import {plan} from '../../operations/plan'
import {packedRuns} from '../../planning/packing'
import {estimateOf, type Unit} from '../../planning/units'
import {DEFAULTS} from '../../settings/settings'
import {isFailure} from '../../suite/model'
import {project} from '../../views/projector'
import {type Test} from '../../views/rows'
import type {Summary} from '../types'
import type {NextPlan} from './next-plans'
import type {State} from './state'

/** Tests times runs. A forecast that would take more is reckoned as plain rotation instead of being played out. */
const MOST_WORK = 100_000

/** The runs that it takes until each of `wanted`, by default every test, has had a turn. The next run is 1. */
export function runsUntil(next: NextPlan, wanted?: Unit): number {
  const {views, tests, settings} = next
  const reckoned = reckon(next, wanted)
  const isPlain = settings.order !== 'risk' && failuresHardlyMatter(next)
  return isPlain || reckoned * views.tests.all.length > MOST_WORK ? reckoned : playOut(next, wanted?.tests ?? tests)
}

/** Whether failing tests take at most a tenth of a run, so that rotation never needs its half defended. */
function failuresHardlyMatter({settings, pace, arrangement: {chosen, deferred}}: NextPlan): boolean {
  const failing = [...chosen, ...deferred].filter(({tests}) => tests.some(({outcome}) => isFailure(outcome)))
  const {budget = DEFAULTS.budget, limit = Infinity} = settings
  return estimateOf(failing) <= (budget * pace) / 10 && failing.length <= limit / 10
}

function reckon({settings, pace, live, arrangement}: NextPlan, wanted?: Unit): number {
  const room = {ms: (settings.budget ?? DEFAULTS.budget) * pace, units: settings.limit ?? Infinity}
  return packedRuns([...arrangement.chosen, ...arrangement.deferred], wanted, room, live)
}

/** The least budget, to a fiftieth, with which a lap takes at most `runs`. */
export function budgetForLap(next: NextPlan, runs: number): number {
  const {chosen, deferred} = next.arrangement
  const total = (estimateOf(chosen) + estimateOf(deferred)) / next.pace
  const lap = next.settings.order === 'risk' ? runsUntil : reckon
  let [low, high] = [total / runs / 2, total]
  while (high - low > high / 50) {
    const budget = Math.sqrt(low * high)
    if (lap({...next, settings: {...next.settings, budget, limit: undefined}}) <= runs) high = budget
    else low = budget
  }
  return high
}

/** Plans and records on a copy of the views. The promise that nothing starves ends the loop. */
function playOut({views: actual, settings: given, pace, live}: NextPlan, wanted: readonly Test[]): number {
  const views = actual.copy()
  const settings = {...given, hashFiles: false, affected: false, watch: undefined, resetOnSaturation: false}
  const append = (fact: Fact): string => {
    const id = `${fact.type} ${views.runs.size}`
    project(views, {...fact, id, clock: 0, time: 0})
    return id
  }
  const waiting = new Set(wanted.map(({id}) => id))
  let runs = 0
  for (; waiting.size > 0; runs++) {
    const {run, chosen, deferred} = plan(
      {views, now: 0, append},
      {root: '', settings, live: live ? {pace} : undefined, warn: () => {}},
    )
    const hasTimeLeft =
      chosen.length < (settings.limit ?? Infinity) && estimateOf(chosen) < (settings.budget ?? DEFAULTS.budget) * pace
    const ran = [...chosen, ...deferred.slice(0, live && hasTimeLeft ? 1 : 0)]
    const rows = ran.flatMap(({tests, estimateMs}) =>
      tests.map(({id, outcome}): ResultRow => [
        null,
        id,
        isFailure(outcome) ? 'failed' : 'passed',
        estimateMs / tests.length,
      ]),
    )
    append({type: 'results-recorded', body: {run, files: [], tests: rows}})
    for (const [, id] of rows) waiting.delete(id)
  }
  return runs
}

/** With shards, the figures are those of the slowest. Null while no duration is known. */
export function forecastOf(all: readonly NextPlan[], state: State): Summary['forecast'] {
  if (all.every(({tests}) => tests.every(({durations}) => durations.length === 0))) return null
  const runsPerWeek = cadence(state, all.length)
  const figures = all.map((next) => {
    const {chosen, deferred} = next.arrangement
    return {
      suiteMs: estimateOf(chosen) + estimateOf(deferred),
      runs: runsUntil(next),
      weeklyMs: budgetForLap(next, runsPerWeek),
    }
  })
  const {budget = DEFAULTS.budget, limit = null} = all[0]?.settings ?? {}
  return {
    suiteMs: Math.round(figures.reduce((sum, {suiteMs}) => sum + suiteMs, 0)),
    budgetMs: Number.isFinite(budget) ? budget : null,
    limit,
    runsPerLap: Math.max(...figures.map(({runs}) => runs)),
    runsPerWeek,
    weeklyBudgetMs: Math.ceil(Math.max(...figures.map(({weeklyMs}) => weeklyMs))),
  }
}

/** The runs a week of each shard, from the last four weeks. Nightly, until there are three days to go by. */
function cadence({views, now}: State, shards: number): number {
  const times = [...views.runs.values()].flatMap(({reportedAt}) =>
    reportedAt !== undefined && now - reportedAt <= 28 * DAY ? reportedAt : [],
  )
  const span = (times.at(-1) ?? 0) - (times[0] ?? 0)
  return span < 3 * DAY ? 7 : Math.max(1, Math.round((7 * DAY * (times.length / shards - 1)) / span))
}
