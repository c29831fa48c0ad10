// One start of a package's test binary: tells the observer what becomes of its tests.
import {readOutcome} from '../../formats/fields'
import {combineOutcomes, isFailure, type Outcome} from '../../suite/model'
import type {Observer} from '../runner'
import type {GoEvent} from './events'
import type {GoTest} from './list'
import {Stopwatch} from './stopwatch'

export class BinaryRun {
  /** Under `-count` a test has several results, and this is what they come to. */
  readonly outcomes = new Map<GoTest, Outcome>()
  /** The time before the first test, which is TestMain's. */
  setUpMs?: number
  private readonly startedAt = performance.now()
  private readonly byName: Map<string, GoTest>
  private readonly running = new Set<GoTest>()
  private readonly stopwatches = new Map<GoTest, Stopwatch>()
  /** A test that panics is reported as failed, and nothing happens after that. */
  private endsInFailure = false

  constructor(
    readonly tests: readonly GoTest[],
    private readonly observer: Observer,
  ) {
    this.byName = new Map(tests.map((test) => [test.name, test]))
  }

  get failures(): GoTest[] {
    return this.tests.filter((test) => isFailure(this.outcomes.get(test) ?? null))
  }

  take(event: GoEvent): void {
    const test = this.byName.get(event.test?.split('/')[0] ?? '')
    if (!test || event.action === 'output') return
    this.setUpMs ??= performance.now() - this.startedAt
    const isOwn = event.test === test.name
    if (isOwn && event.action === 'run') this.stopwatches.set(test, new Stopwatch())
    const stopwatch = this.stopwatches.get(test)
    stopwatch?.take(event)
    this.endsInFailure = isOwn && event.action === 'fail'
    if (!isOwn) return

    const outcome = readOutcome(event.action)
    if (outcome) this.finish(test, outcome, stopwatch?.totalMs)
    else if (event.action === 'pause') this.pause(test)
    else if (event.action === 'run' || event.action === 'cont') {
      this.running.add(test)
      this.observer.started(test)
    }
  }

  /** The binary has ended. What was running is to blame, unless a panic has named its test. */
  end(code: number): void {
    for (const test of this.running) {
      if (this.endsInFailure) this.pause(test)
      else this.finish(test, 'error')
    }
    if (code === 0) for (const test of this.tests) if (!this.outcomes.has(test)) this.observer.passedOver(test)
  }

  private pause(test: GoTest): void {
    this.running.delete(test)
    this.observer.paused(test)
  }

  private finish(test: GoTest, latest: Outcome, durationMs?: number): void {
    const outcome = combineOutcomes(this.outcomes.get(test) ?? latest, latest)
    this.outcomes.set(test, outcome)
    this.running.delete(test)
    this.observer.finished({id: test.id, file: test.file, outcome, durationMs})
  }
}
