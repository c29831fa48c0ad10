// Hears what a runner does, in the runner's ids, and passes it to the saver in the plan's.
import {formatDuration} from '../duration'
import {Matcher} from '../operations/matching'
import {DEFAULTS} from '../settings/settings'
import {isFailure, type ListedTest, type Result} from '../suite/model'
import {few} from '../text'
import type {Exit} from './process/processes'
import type {Observer} from '../runners/runner'
import type {PlannedRun} from './planned-run'

/** A signal to the whole process group can reach the runner this much sooner than it reaches us. */
const SIGNAL_LAG_MS = 50

export class RunObserver implements Observer {
  readonly results: Result[] = []
  /** The time reported for each test that has a result. */
  readonly spent = new Map<string, number>()
  /** When the runner first started a test, since this was last cleared. */
  firstStartAt?: number
  private readonly matcher: Matcher

  /** `clockStartedAt` is on the scale of `performance.now()`; by default the first test starts the clock. */
  constructor(
    private readonly run: PlannedRun,
    private clockStartedAt?: number,
  ) {
    this.matcher = new Matcher(run.planned.views, run.checkout)
  }

  get elapsedMs(): number {
    return this.clockStartedAt === undefined ? 0 : performance.now() - this.clockStartedAt
  }

  timeLeft(): number {
    this.clockStartedAt ??= performance.now()
    return (this.run.settings.budget ?? DEFAULTS.budget) - this.elapsedMs
  }

  started(test: ListedTest): void {
    this.firstStartAt ??= performance.now()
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

  /** A test that was running when its runner ended is an error, unless the job was ended from outside. */
  settleRunning(exit: Exit): void {
    const {saver, supervisor, listing, settings, warn} = this.run
    const timedOut = supervisor.stop?.cause === 'timeout'
    const running = [...saver.running.values()]
    if (running.length === 0 || (!timedOut && (supervisor.stop || exit.interrupted))) return
    // Jest has announced its next file by the time it bails out.
    if (!timedOut && listing.bails && this.results.some(({outcome}) => isFailure(outcome))) return saver.running.clear()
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
  }

  private note(result: Result): void {
    this.results.push(result)
    this.spent.set(result.id, (this.spent.get(result.id) ?? 0) + (result.durationMs ?? 0))
    this.run.saver.finished(result)
  }
}
