// Hears what a runner does, in the runner's ids, and has it saved in the plan's.
import {formatDuration} from '../duration'
import {Matcher} from '../operations/matching'
import type {Listing, Observer, Order, Traced} from '../runners/runner'
import {DEFAULTS, type Settings} from '../settings/settings'
import type {Checkout} from '../suite/checkout'
import {isFailure, type ListedTest, type Result} from '../suite/model'
import {few, quote, type Warn} from '../text'
import type {Views} from '../views/views'
import type {Learning} from './learning'
import type {Exit} from './process/exit'
import type {Supervisor} from './process/supervisor'
import type {Saver} from './saver'

/** A signal to the whole process group can reach the runner this much sooner than it reaches us. */
const SIGNAL_LAG_MS = 200

export interface Surroundings {
  listing: Listing
  views: Views
  checkout: Checkout
  settings: Settings
  saver: Saver
  learning: Learning
  supervisor: Supervisor
  warn: Warn
}

export class RunObserver implements Observer {
  readonly results: Result[] = []
  /** The time reported for each test that has a result. */
  private readonly spent = new Map<string, number>()
  /** By the runner's ids, the tests that have no result for a good reason. */
  private readonly excused = new Set<string>()
  /** A test is in error for what the runner may not have noticed. */
  hasBlamed = false
  private readonly matcher: Matcher

  /** `clockStartedAt` is on the scale of `performance.now()`; by default the first `timeLeft` starts the clock. */
  constructor(
    private readonly run: Surroundings,
    private clockStartedAt?: number,
  ) {
    this.matcher = new Matcher(run.views, run.checkout)
  }

  get elapsedMs(): number {
    return this.clockStartedAt === undefined ? 0 : performance.now() - this.clockStartedAt
  }

  timeLeft(): number {
    this.clockStartedAt ??= performance.now()
    return (this.run.settings.budget ?? DEFAULTS.budget) - this.elapsedMs
  }

  started(test: ListedTest): void {
    this.run.saver.started(this.run.checkout.identify(test))
  }

  paused(test: ListedTest): void {
    this.run.saver.running.delete(this.run.checkout.identify(test).id)
  }

  finished(result: Result): void {
    const {stop} = this.run.supervisor
    // A runner that is being stopped fails what it was running, or had yet to run. That is not the tests' doing.
    if (
      stop &&
      result.outcome !== 'passed' &&
      result.aliases === undefined &&
      (result.finishedAt ?? Date.now()) >= stop.at - SIGNAL_LAG_MS
    )
      return
    const {id, file} = this.matcher.match(result)
    this.note({...result, id, file, finishedAt: result.finishedAt ?? Date.now()})
  }

  traced(traced: Traced): void {
    this.run.learning.add(traced)
  }

  exiting(): void {
    const {saver, learning} = this.run
    if (saver.unsaved.length > 0) saver.saveSoFar()
    learning.saveSoFar()
  }

  deferred({id}: ListedTest): void {
    this.excused.add(id)
  }

  passedOver(test: ListedTest): void {
    this.excused.add(test.id)
    this.paused(test)
    this.run.saver.passedOver(this.run.checkout.identify(test))
  }

  cutShort(test: ListedTest): void {
    this.hasBlamed = true
    this.run.warn(`The process of ${quote(test.id)} ended before its tests did.`)
    this.finished({...test, outcome: 'error'})
  }

  /** The tests of the order that have no result, and were not deferred. */
  lost({steps}: Order): ListedTest[] {
    return steps.flatMap(({tests}) =>
      tests.filter((test) => !this.excused.has(test.id) && this.spentOn(test) === undefined),
    )
  }

  /** A test that was running when its runner ended is an error, unless the job was ended from outside. */
  ended(exit: Exit): boolean {
    const {saver, supervisor, listing, settings, warn} = this.run
    const timedOut = supervisor.stop?.cause === 'timeout'
    const running = [...saver.running.values()]
    if (running.length === 0 || (!timedOut && (supervisor.stop || exit.interrupted))) return false
    // A runner that bails out leaves whatever its other workers had begun.
    if (!timedOut && listing.bails && this.results.some(({outcome}) => isFailure(outcome))) {
      saver.running.clear()
      return false
    }
    const cause = timedOut
      ? `at the hard timeout of ${formatDuration(settings.hardTimeout ?? 0)}`
      : `when the runner ended with code ${exit.code}`
    warn(`Recorded as an error what was still running ${cause}: ${few(running.map(({test}) => test.id))}.`)
    for (const {test, since} of running)
      this.note({
        ...test,
        outcome: 'error',
        durationMs: timedOut ? performance.now() - since : undefined,
        finishedAt: Date.now(),
      })
    return (this.hasBlamed = true)
  }

  spentOn(test: ListedTest): number | undefined {
    return this.spent.get(this.run.checkout.identify(test).id)
  }

  private note(result: Result): void {
    this.results.push(result)
    this.spent.set(result.id, (this.spent.get(result.id) ?? 0) + (result.durationMs ?? 0))
    this.run.saver.finished(result)
  }
}
