// Neither libtest nor nextest tells when a test begins. Both begin them in the order of their list, whenever a thread
// is free, so that can be worked out from when they end.
import {groupBy} from '../../collections'
import type {ListedTest} from '../../suite/model'
import {combineVerdicts, type Verdict} from '../modules/results'
import type {Start} from '../modules/start'

export class Pool {
  private readonly units: Map<string, ListedTest>
  private readonly waiting: Set<string>
  /** With the time at which each began. */
  private readonly running = new Map<string, number>()
  /** For each unit, how many of its tests have yet to end, and what the others came to. */
  private readonly progress = new Map<ListedTest, {left: number; verdict?: Verdict}>()

  /** `listed` are the names of all the module's tests, in order, with their units. */
  constructor(
    private readonly start: Start<ListedTest>,
    listed: ReadonlyMap<string, ListedTest>,
    private readonly threads: number,
  ) {
    const chosen = new Set(start.tests)
    this.units = new Map([...listed].filter(([, unit]) => chosen.has(unit)))
    this.waiting = new Set(this.units.keys())
    for (const [unit, all] of groupBy(this.units.values(), (each) => each)) this.progress.set(unit, {left: all.length})
  }

  /** The names that have no result yet. */
  get open(): string[] {
    return [...this.running.keys(), ...this.waiting]
  }

  isOpen(name: string): boolean {
    return this.running.has(name) || this.waiting.has(name)
  }

  fill(): void {
    for (const name of this.waiting)
      if (this.running.size < this.threads) this.begin(name)
      else break
  }

  ended(name: string, result: Verdict): void {
    if (this.waiting.has(name)) this.begin(name)
    const [unit, since] = [this.units.get(name), this.running.get(name)]
    const progress = unit && this.progress.get(unit)
    if (!unit || !progress || since === undefined) return
    this.running.delete(name)
    const verdict = {durationMs: performance.now() - since, ...result}
    progress.verdict = progress.verdict ? combineVerdicts(progress.verdict, verdict) : verdict
    if (--progress.left === 0) this.start.finished(unit, progress.verdict)
    this.fill()
  }

  /** The runner has told of every test that it began, so the others were not running after all. */
  drain(): void {
    for (const unit of this.start.running) this.start.paused(unit)
    this.running.clear()
    this.waiting.clear()
  }

  private begin(name: string): void {
    const unit = this.units.get(name)
    this.waiting.delete(name)
    this.running.set(name, performance.now())
    if (unit && !this.start.running.has(unit)) this.start.started(unit)
  }
}
