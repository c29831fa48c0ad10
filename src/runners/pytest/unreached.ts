// Which tests of the order have not begun, and why. Only we can tell: an xdist worker sees just its own share.
import type {ListedTest} from '../../suite/model'
import type {Step} from '../runner'

export class Unreached {
  private readonly waiting = new Map<string, {test: ListedTest; step: Step}>()
  /** The steps that are to be finished whatever the time: the required ones, and those that have begun. */
  private readonly admitted: Set<Step>
  private readonly refused = new Set<string>()
  private stopped = false
  /** The number of tests that have begun. */
  begun = 0

  constructor(steps: readonly Step[]) {
    for (const step of steps) for (const test of step.tests) this.waiting.set(test.id, {test, step})
    this.admitted = new Set(steps.filter((step) => step.required))
  }

  started(id: string): void {
    const entry = this.waiting.get(id)
    if (!entry) return
    this.begun++
    this.admitted.add(entry.step)
    this.waiting.delete(id)
  }

  /** A process had no time for this test. */
  refuse(id: string): void {
    this.refused.add(id)
  }

  /** Gives up all that waits, unless a test that must run is among it. Returns whether it did. */
  tryToStop(): boolean {
    const isSettled = ({id}: ListedTest): boolean => !this.waiting.has(id) || this.refused.has(id)
    const mayStop = [...this.admitted].every((step) => step.tests.every(isSettled))
    this.stopped ||= mayStop
    return mayStop
  }

  /** The tests that were left out for lack of time, and not by a crash or by `-x`. */
  get deferred(): ListedTest[] {
    return [...this.waiting.values()].map(({test}) => test).filter(({id}) => this.stopped || this.refused.has(id))
  }
}
