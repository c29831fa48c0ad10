// A command has no hook, and cannot be stopped between tests. So it is started a few times, each with a batch that fits.
import {sum} from '../../collections'
import {formatDuration} from '../../duration'
import {ExitCode} from '../../errors'
import type {Exit} from '../../run/process/exit'
import type {ListedTest} from '../../suite/model'
import {count, digits, few} from '../../text'
import type {Context, Observer, Order, Step} from '../runner'
import {type Limits, Pacer} from './pacer'

/** A batch, its first test alone, and then the rest: if all these die without a word, the runner itself is broken. */
const GIVE_UP_AFTER = 3

export class Batches {
  private readonly pacer: Pacer
  private done = 0

  /** `start` runs the command for some tests, and tells the observer their results. */
  constructor(
    private readonly context: Context,
    private readonly order: Order,
    private readonly observer: Observer,
    private readonly start: (tests: ListedTest[]) => Promise<Exit>,
  ) {
    this.pacer = new Pacer(order)
  }

  async run(limits: Limits): Promise<Exit> {
    const queue = [...this.order.steps]
    let code = 0
    /** After a batch has died without a word, its steps run alone, to find the one that kills the runner. */
    const suspects = new Set<Step | undefined>()

    for (let muteInARow = 0; !this.context.processes.isStopping && muteInARow < GIVE_UP_AFTER;) {
      const size = this.pacer.size(
        queue,
        this.observer.timeLeft(),
        suspects.has(queue[0]) ? {...limits, steps: 1} : limits,
      )
      if (size === 0) {
        // In the order of the list, a step that must run can stand behind one that there is no time for.
        const required = queue.findIndex((step) => step.required)
        if (required < 0) break
        for (const test of this.pending(queue.splice(0, required))) this.observer.deferred(test)
        continue
      }
      const batch = queue.splice(0, size)
      const {exit, isMute} = await this.runBatch(batch)
      code ||= exit.code
      if (exit.interrupted) return {code, interrupted: true}
      // The runner ended before it got to them.
      if (exit.code !== 0) queue.unshift(...batch.filter((step) => this.pending([step]).length > 0))
      muteInARow = isMute ? muteInARow + 1 : 0
      if (isMute && size === 1) suspects.clear()
      else if (isMute) for (const step of batch) suspects.add(step)
    }
    for (const test of this.pending(queue)) this.observer.deferred(test)
    return {code: code || this.checkReported(), interrupted: false}
  }

  /** One test may have its reasons for silence. If all are silent, the command or `--reports` is wrong. */
  private checkReported(): number {
    if (this.done > 0 || this.context.processes.isStopping) return 0
    this.context.warn(
      'None of the tests that were asked for has a result. Check --reports, and the ids in the reports.',
    )
    return ExitCode.checkFailed
  }

  /** A batch is mute if the runner failed without naming any test of it. */
  private async runBatch(batch: Step[]): Promise<{exit: Exit; isMute: boolean}> {
    const {observer} = this
    const asked = this.pending(batch)
    this.announce(asked)

    // A command tells nothing until it ends, so its first test without a result is taken to be the one running.
    if (asked[0]) observer.started(asked[0])
    const began = performance.now()
    const exit = await this.start(asked)
    const wallMs = performance.now() - began
    if (asked[0]) observer.paused(asked[0])
    const wasStopped = this.context.processes.isStopping || exit.interrupted
    const unanswered = this.pending(batch)
    const isMute = exit.code !== 0 && !wasStopped && unanswered.length === asked.length
    if (unanswered[0] && (wasStopped || (isMute && batch.length === 1))) observer.started(unanswered[0])
    observer.ended(exit)

    if (exit.code === 0 && !wasStopped && unanswered.length > 0) {
      this.context.warn(`The runner was asked for ${few(unanswered.map(({id}) => id))}, and gave no result.`)
      for (const test of unanswered) observer.passedOver(test)
    }
    this.done += asked.length - this.pending(batch).length
    const answered = batch.filter((step) => this.pending([step]).length === 0)
    this.pacer.learn(answered, ({tests}) => sum(tests, (test) => observer.spentOn(test) ?? 0), wallMs)
    return {exit, isMute}
  }

  private pending(steps: readonly Step[]): ListedTest[] {
    return steps.flatMap((step) => step.tests).filter((test) => this.observer.spentOn(test) === undefined)
  }

  private announce(next: readonly ListedTest[]): void {
    const {budgetMs} = this.order
    const elapsedMs = performance.now()
    const spent = `${formatDuration(elapsedMs)}${Number.isFinite(budgetMs) ? ` of ${formatDuration(budgetMs)}` : ''}`
    const what = next.length === 1 ? next[0]?.id : count(next.length, 'test')
    this.context.announce(elapsedMs / budgetMs, `${spent} spent, ${digits(this.done)} done. Running ${what}.`)
  }
}
