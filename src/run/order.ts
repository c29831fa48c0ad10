// The plan in a runner's terms.
import {groupBy, sum} from '../collections'
import {lastPace, type Planned} from '../operations/plan'
import {isGuessed} from '../planning/estimates'
import type {Unit} from '../planning/units'
import type {Listing, Order, Step} from '../runners/runner'
import {DEFAULTS, type Settings} from '../settings/settings'
import type {Checkout} from '../suite/checkout'
import type {ListedTest} from '../suite/model'
import {isSameShard} from '../suite/shard'
import type {Test} from '../views/rows'

export function toOrder(planned: Planned, listing: Listing, checkout: Checkout, settings: Settings): Order {
  const byId = groupBy(listing.tests, (test) => checkout.identify(test).id)
  const listed = ({tests}: Unit): ListedTest[] => tests.flatMap(({id}) => byId.get(id) ?? [])
  const units = [...planned.chosen, ...planned.deferred]
  const allowed = units.slice(0, Math.max(settings.limit ?? Infinity, planned.chosen.length))
  const first = units.find((unit) => unit.reason !== 'always')
  const steps = withNeeds(
    allowed.map((unit) => ({
      tests: listed(unit),
      estimateMs: unit.estimateMs,
      guessed: unit.tests.some(isGuessed),
      required: unit === first || unit.reason === 'always',
    })),
    listing,
  )
  const inSteps = new Set(steps.flatMap((step) => step.tests))

  const stop = earlyStop(planned, settings)
  const isShuffled = settings.mode === 'nostate' || settings.randomize
  const isAsPlain = planned.deferred.length === 0 && !stop && !isShuffled && listing.order !== 'planned'
  return {
    steps,
    beyondLimit: units
      .slice(allowed.length)
      .flatMap(listed)
      .filter((test) => !inSteps.has(test)),
    learn: settings.affected ? toLearn(planned).flatMap(({id}) => byId.get(id) ?? []) : [],
    ownOrder: isAsPlain || listing.order === 'imposed',
    postponesBail: Boolean(listing.bails) && stop === 'failure',
    budgetMs: settings.budget ?? DEFAULTS.budget,
    pace: lastPace(planned.views, settings.shard),
    awaitSaving: settings.writeImmediately ?? false,
  }
}

function toLearn({candidates, changes, views}: Planned): Test[] {
  const reached = new Set(changes.flatMap(({waiting}) => waiting))
  // A test that has failed may not have got far.
  return candidates.filter(
    (test) => views.footprints.get(test.id)?.kind !== 'traced' || reached.has(test) || test.urgency,
  )
}

/** Why the last run left tests waiting that it had planned. In the suite's own order, it would be the same ones again. */
function earlyStop({views, candidates}: Planned, {shard}: Settings): 'failure' | 'other' | undefined {
  const last = [...views.runs.values()].findLast(({plan, number}) => plan && number && isSameShard(plan.shard, shard))
  if (!last?.plan || last.ran >= last.plan.planned) return undefined
  if (last.failed > 0) return 'failure'
  const listedThen = sum(candidates, (test) => Number(test.listedAfter < (last.number ?? 0)))
  return last.plan.planned >= listedThen ? 'other' : undefined
}

/** Moves what a test needs into its step, unless an earlier step has it. A step's tests run in the order of the list. */
function withNeeds(steps: Step[], {tests, needs}: Listing): Step[] {
  if (!needs?.size && steps.every((step) => step.tests.length === 1)) return steps
  const places = new Map(tests.map((test, place) => [test, place]))
  const estimates = new Map(
    steps.flatMap(({tests, estimateMs}) => tests.map((test) => [test, estimateMs / tests.length])),
  )
  const taken = new Set<ListedTest>()
  return steps.flatMap((step) => {
    const own = new Set(step.tests.filter((test) => !taken.has(test)))
    for (const test of own) for (const need of needs?.get(test) ?? []) if (!taken.has(need)) own.add(need)
    for (const test of own) taken.add(test)
    const inOrder = [...own].sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0))
    return own.size > 0 ? {...step, tests: inOrder, estimateMs: sum(own, (test) => estimates.get(test) ?? 0)} : []
  })
}
