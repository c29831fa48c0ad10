// Planning: takes in the list and the state of the files, asks the planner, and logs what was asked for.
import {randomUUID} from 'node:crypto'
import type {Affected} from '../api'
import {flatten, once} from '../collections'
import {formatDuration, roundMs} from '../duration'
import type {RunPlanned} from '../log/events'
import {dueChanges, summariseChanges} from '../planning/affected'
import {estimator, isGuessed} from '../planning/estimates'
import {isLapOver} from '../planning/laps'
import {arrange, type Arrangement} from '../planning/planner'
import {estimateOf} from '../planning/units'
import {DEFAULTS, type Settings} from '../settings/settings'
import type {ListedTest, TestRef} from '../suite/model'
import {matcher} from '../suite/patterns'
import {inShard, isSameShard, type Shard} from '../suite/shard'
import {count, quote, type Warn} from '../text'
import {type Test} from '../views/rows'
import {select} from '../views/selection'
import type {Views} from '../views/views'
import {noteChangedSources} from './footprints'
import {resetIfSaturated} from './forgetting'
import {noteChangedFiles} from './hashing'
import {applyListing, checkoutFor} from './listing'
import type {Transaction} from './store'

export interface PlanRequest {
  root: string
  settings: Settings
  tests?: readonly ListedTest[]
  /** Whether the list would hold this test if it still existed. By default the list is the whole suite. */
  covers?: (test: TestRef) => boolean
  /** Set by `run`, which goes down the order on the real clock. `pace` is test time per wall time, if known. */
  live?: {pace?: number}
  warn: Warn
}

export interface Planned extends Arrangement {
  /** The id of the run that results should answer; none if there was nothing to plan. */
  run?: string
  /** The tests that were picked from. */
  candidates: Test[]
  views: Views
  affected?: Affected
}

export function plan(transaction: Transaction, request: PlanRequest): Planned {
  const {views} = transaction
  const {root, settings, warn, covers = () => true} = request
  const ours = inShard(settings)
  const given = request.tests
    ? applyListing(transaction, request.tests, {
        checkout: checkoutFor(root, views),
        covers: (test) => settings.prune !== false && ours(test) && covers(test),
        warn,
      })
    : views.listed()
  const candidates = settings.shard ? given.filter(ours) : given
  const listed = views.listed()
  // Telling a test's shard may take a hash, so a whole list is not gone through twice.
  const suite = listed.length === given.length ? candidates : listed.filter(ours)
  const leftOut = suite.length - candidates.length

  if (settings.mode !== 'nostate') {
    if (settings.hashFiles || settings.watch) {
      noteChangedFiles(transaction, {root, tests: settings.hashFiles ? candidates : [], watch: settings.watch, warn})
    }
    if (settings.affected) noteChangedSources(transaction, root, candidates)
    if (settings.resetOnSaturation) resetIfSaturated(transaction, suite, warn)
  }

  const pace = request.live && (request.live.pace ?? lastPace(views, settings.shard))
  const arrangement = arrangeWith(views, candidates, settings, pace)
  warnOfDoubts(arrangement, listed, request)
  const run = candidates.length > 0 ? logPlan(transaction, arrangement, {candidates, leftOut}, request) : undefined
  const chosen = once(() => new Set(arrangement.chosen.flatMap((unit) => unit.tests)))
  const affected = settings.affected ? summariseChanges(arrangement.changes, (test) => !chosen().has(test)) : undefined
  return {...arrangement, run, candidates, views, affected}
}

/** The order that these settings give, with nothing logged. `pace` is given for a run on the real clock. */
export function arrangeWith(views: Views, candidates: readonly Test[], settings: Settings, pace?: number): Arrangement {
  const stateless = settings.mode === 'nostate'
  return arrange(
    {
      candidates,
      known: views.tests.all,
      previous: views.lastPlanned(settings.shard),
      runs: views.counters.runs,
      changes: settings.affected ? dueChanges(candidates, views) : [],
      estimate: estimator(views.listed(), settings.assume ?? DEFAULTS.assume),
    },
    {
      room: {ms: (settings.budget ?? DEFAULTS.budget) * (pace ?? 1), units: settings.limit ?? Infinity},
      live: pace !== undefined,
      order: (stateless ? undefined : settings.order) ?? 'rotation',
      by: settings.by ?? 'test',
      shuffle: stateless ? 'all' : settings.randomize ? 'unproven' : 'none',
      seed: settings.seed ?? (stateless ? randomUUID() : views.counters.seed),
      always: matcher(settings.always ?? []),
    },
  )
}

/** Above 1 for a runner with several workers, below for one that is slow to start. */
export function lastPace(views: Views, shard: Shard | undefined): number {
  const run = [...views.runs.values()].findLast(
    (run) => isSameShard(run.plan?.shard, shard) && run.elapsedMs && run.spentMs > 0,
  )
  return run?.elapsedMs ? run.spentMs / run.elapsedMs : 1
}

function logPlan(
  transaction: Transaction,
  {chosen, account}: Arrangement,
  {candidates, leftOut}: {candidates: Test[]; leftOut: number},
  {settings, live}: PlanRequest,
): string {
  const {views} = transaction
  const {shard, shardBy} = settings
  const previous = views.lastPlanned(shard)
  const budget = settings.budget ?? DEFAULTS.budget
  const tests = flatten(chosen.map((unit) => unit.tests))
  const body: RunPlanned = {
    order: settings.order ?? 'rotation',
    budgetMs: Number.isFinite(budget) ? budget : null,
    limit: settings.limit,
    by: settings.by,
    shard,
    shardBy,
    hashed: settings.hashFiles || undefined,
    affected: settings.affected || undefined,
    planned: tests.length,
    leftOut: leftOut || undefined,
    estimateMs: roundMs(estimateOf(chosen)),
    ...account,
    newLap: (previous && isLapOver(previous, candidates)) || undefined,
    asked: live ? undefined : select(views, tests),
  }
  const terms = (plan?: RunPlanned): string => JSON.stringify({...plan, newLap: undefined})
  const isRepeat = !live && previous?.number === null && terms(previous.plan) === terms(body)
  return isRepeat ? previous.id : transaction.append({type: 'run-planned', body})
}

function warnOfDoubts(
  {chosen, deferred}: Arrangement,
  listed: readonly Test[],
  {settings, live, warn}: PlanRequest,
): void {
  const budget = settings.budget ?? DEFAULTS.budget
  if (settings.mode === 'nostate' && settings.seed !== undefined && !settings.nostateSeeded) {
    warn('With a seed and no state, every run picks the same tests. Pass --nostate-seeded if that is what you want.')
  }

  const pinned = chosen.filter((unit) => unit.reason === 'always')
  for (const pattern of settings.always ?? []) {
    if (!listed.some(matcher([pattern]))) warn(`The "always" pattern ${quote(pattern)} matches no listed test.`)
  }
  if (deferred.length > 0 && (estimateOf(pinned) > budget / 2 || pinned.length > (settings.limit ?? Infinity) / 2)) {
    warn(
      `The "always" setting holds ${count(pinned.length, 'test')} of about ${formatDuration(estimateOf(pinned))} in all, ` +
        'more than half of the budget or limit, so the others come round slowly. Narrow it, or allow more.',
    )
  }
  if (live || !Number.isFinite(budget)) return

  const guessed = chosen.filter((unit) => unit.tests.some(isGuessed)).length
  if (guessed > 0) {
    warn(
      `${count(guessed, 'planned test')} had no duration yet and got a guess (from the file, the suite or --assume). ` +
        'A wrong guess can overrun the budget; "samples run" needs none.',
    )
  }
  const tooLong = chosen.find((unit) => unit.estimateMs > budget && !unit.tests.some(isGuessed))
  if (tooLong)
    warn(`${quote(tooLong.id)} takes about ${formatDuration(tooLong.estimateMs)}, more than the whole budget.`)
}
