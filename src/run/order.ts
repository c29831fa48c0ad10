// The plan in a runner's terms.
import {groupBy} from '../collections'
import {lastPace, type Planned} from '../operations/plan'
import {isGuessed} from '../planning/estimates'
import type {Unit} from '../planning/units'
import type {Listing, Order} from '../runners/runner'
import {DEFAULTS, type Settings} from '../settings/settings'
import type {Checkout} from '../suite/checkout'
import type {ListedTest} from '../suite/model'

export function toOrder(planned: Planned, listing: Listing, checkout: Checkout, settings: Settings): Order {
  const byId = groupBy(listing.tests, (test) => checkout.identify(test).id)
  const listed = ({tests}: Unit): ListedTest[] => tests.flatMap(({id}) => byId.get(id) ?? [])
  const units = [...planned.chosen, ...planned.deferred]
  const allowed = units.slice(0, Math.max(settings.limit ?? Infinity, planned.chosen.length))
  const first = units.find((unit) => unit.reason !== 'always')
  return {
    steps: allowed.map((unit) => ({
      tests: listed(unit),
      estimateMs: unit.estimateMs,
      guessed: unit.tests.some(isGuessed),
      required: unit === first || unit.reason === 'always',
    })),
    beyondLimit: units.slice(allowed.length).flatMap(listed),
    budgetMs: settings.budget ?? DEFAULTS.budget,
    pace: lastPace(planned.views, settings.shard),
    awaitSaving: settings.writeImmediately ?? false,
  }
}
