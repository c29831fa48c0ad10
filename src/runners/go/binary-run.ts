// One start of a package's test binary: tells what becomes of its tests.
import {readOutcome} from '../../formats/fields'
import type {Start} from '../modules/start'
import type {GoEvent} from './events'
import type {GoTest} from './list'
import {Stopwatch} from './stopwatch'

export class BinaryRun {
  private readonly byName: Map<string, GoTest>
  private readonly stopwatches = new Map<GoTest, Stopwatch>()
  /** A test that panics is reported as failed, and nothing happens after that. */
  private endsInFailure = false

  constructor(private readonly start: Start<GoTest>) {
    this.byName = new Map(start.tests.map((test) => [test.name, test]))
  }

  take(event: GoEvent): void {
    const test = this.byName.get(event.test?.split('/')[0] ?? '')
    if (!test || event.action === 'output') return
    const isOwn = event.test === test.name
    if (isOwn && event.action === 'run') this.stopwatches.set(test, new Stopwatch())
    const stopwatch = this.stopwatches.get(test)
    stopwatch?.take(event)
    this.endsInFailure = isOwn && event.action === 'fail'
    if (!isOwn) return

    const outcome = readOutcome(event.action)
    if (outcome) this.start.finished(test, {outcome, durationMs: stopwatch?.totalMs})
    else if (event.action === 'pause') this.start.paused(test)
    else if (event.action === 'run' || event.action === 'cont') this.start.started(test)
  }

  /** The binary has ended. If a panic has named its test, the others that were running are not to blame. */
  end(): void {
    if (this.endsInFailure) for (const test of this.start.running) this.start.paused(test)
  }
}
