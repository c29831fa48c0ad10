// Follows one spec file through all its projects, repeats and retries, and tells samples of it.
import type {TestCase, TestResult} from '@playwright/test/reporter'
import type {Outcome} from '../../suite/model'
import type {Conversation} from '../conversation/hook'
import type {Schedule} from '../conversation/hook-schedule'
import {now} from '../conversation/timekeeper'
import {groupOf} from './hook-suite'

const OUTCOMES = {expected: 'passed', flaky: 'passed', unexpected: 'failed', skipped: 'skipped'} as const

export class SpecFile {
  /** How many workers it can keep busy. */
  readonly width: number
  /** The tests that have yet to run, or to run again. */
  readonly pending: Set<TestCase>
  /** For each running test, since when it has held its worker. */
  readonly running = new Map<TestCase, number>()
  /** The time for which its ended tests held a worker. */
  spentMs = 0
  private reportedMs = 0
  hasFailed = false
  private activeAt = 0

  constructor(
    readonly path: string,
    readonly tests: readonly TestCase[],
    private readonly conversation: Conversation,
    private readonly schedule: Schedule,
  ) {
    this.width = new Set(tests.map(groupOf)).size
    this.pending = new Set(tests)
  }

  /** A worker is taken for it. That worker may have yet to start, and to load the file. */
  dispatched(): void {
    this.activeAt = now()
  }

  begin(test: TestCase, workerFreeAt: number): void {
    if (this.running.size === 0) this.tell('started')
    this.running.set(test, Math.max(workerFreeAt, this.activeAt))
    this.pending.add(test)
  }

  end(test: TestCase, result: TestResult): void {
    this.activeAt = now()
    this.spentMs += this.activeAt - (this.running.get(test) ?? this.activeAt)
    this.running.delete(test)
    const isSettled = result.status === test.expectedStatus || (hasRun(test, result) && result.retry >= test.retries)
    if (isSettled) this.pending.delete(test)

    // A failure is told at once, in case the rest of the file never comes.
    const isFirstFailure = isSettled && !this.hasFailed && test.outcome() === 'unexpected'
    this.hasFailed ||= isFirstFailure
    if (isFirstFailure || this.pending.size === 0) this.report()
    else if (this.running.size === 0) this.tell('paused')
    if (isFirstFailure && this.running.size > 0) this.tell('started')
  }

  /** Playwright does not say when it gives up on a retry. A file of which a test never ran cannot have passed. */
  close(): void {
    if (this.spentMs === this.reportedMs) return
    const isWhole = this.tests.every((test) => test.results.some((result) => hasRun(test, result)))
    if (isWhole || this.outcomes().includes('failed')) this.report()
  }

  tell(type: 'started' | 'paused'): void {
    this.conversation.send({type, file: this.path})
  }

  /** Asked only of tests that have ended, as a running test's result counts as a skip. */
  private outcomes(): Outcome[] {
    return this.tests.filter((test) => !this.running.has(test)).map((test) => OUTCOMES[test.outcome()])
  }

  private report(): void {
    const isFlaky = this.tests.some((test) => !this.running.has(test) && test.outcome() === 'flaky')
    this.schedule.finish(this.path, this.outcomes(), this.spentMs - this.reportedMs, isFlaky)
    this.reportedMs = this.spentMs
  }
}

/** Not so if it was cut short, or skipped because another test or a hook had failed. */
function hasRun({expectedStatus}: TestCase, {status}: TestResult): boolean {
  return status === expectedStatus || (status !== 'skipped' && status !== 'interrupted')
}
