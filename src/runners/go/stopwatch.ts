import type {GoEvent} from './events'

/** Go rounds a test's time to hundredths of a second. */
const ROUNDING_MS = 5

/**
 * Times a top-level test. Go's own figure leaves out parallel subtests, and the clock would count their wait for
 * other tests, so this is the time during which the test or any subtest was at work.
 */
export class Stopwatch {
  private readonly since = new Map<string | undefined, number>()
  private readonly spans: [from: number, to: number][] = []

  take({action, test, time, elapsedMs}: GoEvent): void {
    if (action === 'run' || action === 'cont') this.since.set(test, time)
    if (!['pass', 'fail', 'skip'].includes(action)) return
    const from = this.since.get(test) ?? time
    const isRounded = Math.abs(time - from - elapsedMs) <= ROUNDING_MS
    this.spans.push([from, isRounded ? time : from + elapsedMs])
  }

  get totalMs(): number {
    let [total, reached] = [0, -Infinity]
    for (const [from, to] of this.spans.toSorted(([a], [b]) => a - b)) {
      total += Math.max(0, to - Math.max(from, reached))
      reached = Math.max(reached, to)
    }
    return Math.round(total)
  }
}
