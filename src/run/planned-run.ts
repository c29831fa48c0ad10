import type {Planned} from '../operations/plan'
import type {Unit} from '../planning/units'
import type {Settings} from '../settings/settings'
import type {Checkout} from '../suite/checkout'
import type {ListedTest} from '../suite/model'
import type {Warn} from '../text'
import type {Saver} from './saver'
import type {Listing, Runner} from '../runners/runner'
import type {Supervisor} from './process/supervisor'

/** A run that has been planned. */
export interface PlannedRun {
  runner: Runner
  listing: Listing
  planned: Planned
  /** The runner's own objects for the tests of a unit. */
  listed(unit: Pick<Unit, 'tests'>): ListedTest[]
  checkout: Checkout
  settings: Settings
  saver: Saver
  supervisor: Supervisor
  warn: Warn
  /** Tells how much of the budget is spent, and what comes next. */
  announce(share: number, message: string): void
}
