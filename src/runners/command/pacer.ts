// Sizes batches, from the estimates and from how the run has gone.
import {sum} from '../../collections'
import {MINUTE} from '../../duration'
import {LEEWAY} from '../conversation/timekeeper'
import type {Order, Step} from '../runner'

/** The share of the time left that a batch aims at: less while the pace is only remembered from an earlier run. */
const FIRST_SHARE = 0.45
const LATER_SHARE = 0.8
/** With this share of the budget left, a batch takes it all. */
const LAST_STRETCH = 0.3

/** The most that one batch can hold. */
export interface Limits {
  steps: number
  /** For ids that go on a command line. */
  characters: number
}

export class Pacer {
  /** Estimated test time, and the wall time that it took. Their ratio takes in the runner's workers. */
  private readonly work = {estimatedMs: 0, wallMs: 0}
  private readonly firstTimers = {steps: 0, ms: 0}
  /** The number of steps with a duration. */
  private measured: number

  constructor(private readonly order: Order) {
    this.measured = order.steps.filter((step) => !step.guessed).length
  }

  /** How many of the first steps go in the next batch. None means that the run is over. */
  size(steps: readonly Step[], leftMs: number, limits: Limits): number {
    const {budgetMs} = this.order
    const isFirst = this.work.wallMs === 0
    const target = leftMs * (leftMs <= budgetMs * LAST_STRETCH ? 1 : isFirst ? FIRST_SHARE : LATER_SHARE)
    const pace = this.work.estimatedMs > 0 ? this.work.estimatedMs / this.work.wallMs : this.order.pace
    // A guess can be far out, so a batch takes twice as many as have been measured, or one for each minute left.
    let guesses = Math.max(1, 2 * this.measured, leftMs / MINUTE)
    let [size, workMs, longestMs, characters] = [0, 0, 0, 0]
    for (const step of steps) {
      workMs += this.estimate(step)
      longestMs = Math.max(longestMs, this.estimate(step))
      characters += sum(step.tests, (test) => test.id.length + 3)
      if (step.guessed) guesses--
      if (size > 0 && (size >= limits.steps || characters > limits.characters)) break
      const wallMs = Math.max(workMs / pace, longestMs)
      const fits = size === 0 ? leftMs > 0 && wallMs <= leftMs + budgetMs * LEEWAY : guesses >= 0 && wallMs <= target
      if (!fits && !step.required) break
      size++
    }
    return size
  }

  /** `spentMs` is the time that a step's tests reported. */
  learn(ran: readonly Step[], spentMs: (step: Step) => number, wallMs: number): void {
    for (const step of ran) {
      this.work.estimatedMs += step.guessed ? spentMs(step) : step.estimateMs
      if (!step.guessed) continue
      this.measured++
      this.firstTimers.steps++
      this.firstTimers.ms += spentMs(step)
    }
    this.work.wallMs += Math.max(1, wallMs)
  }

  private estimate(step: Step): number {
    const {steps, ms} = this.firstTimers
    return steps > 0 && step.guessed ? ms / steps : step.estimateMs
  }
}
