// One start of a module, with some of its tests.
import {combineOutcomes, type ListedTest, type Outcome} from '../../suite/model'
import type {Module} from './module'
import type {Results, Verdict} from './results'

export class Start<Test extends ListedTest> {
  /** A test may report several times, and this is what that comes to. */
  readonly outcomes = new Map<Test, Outcome>()
  readonly running = new Set<Test>()
  readonly spentMs = new Map<Test, number>()
  readonly startedAt = performance.now()
  /** The time before the first test. */
  setUpMs?: number

  constructor(
    readonly tests: readonly Test[],
    private readonly module: Module,
    private readonly results: Results,
  ) {}

  get unanswered(): Test[] {
    return this.tests.filter((test) => !this.outcomes.has(test))
  }

  started(test: Test): void {
    this.setUpMs ??= performance.now() - this.startedAt
    this.running.add(test)
    this.results.observer.started(test)
  }

  paused(test: Test): void {
    this.running.delete(test)
    this.results.observer.paused(test)
  }

  finished(test: Test, verdict: Verdict): void {
    const outcome = combineOutcomes(this.outcomes.get(test) ?? verdict.outcome, verdict.outcome)
    this.outcomes.set(test, outcome)
    this.spentMs.set(test, (this.spentMs.get(test) ?? 0) + (verdict.durationMs ?? 0))
    this.running.delete(test)
    this.results.add(this.module, test, {...verdict, outcome})
  }

  /** What was still running is to blame. Returns whether the start has failed. */
  end(code: number): boolean {
    const hasFailed = code !== 0 || this.running.size > 0
    for (const test of this.running) {
      if (code === 0) this.results.observer.cutShort(test)
      this.finished(test, {outcome: 'error'})
    }
    if (!hasFailed) for (const test of this.unanswered) this.results.add(this.module, test)
    return hasFailed
  }
}
