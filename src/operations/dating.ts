// What a result's own time says: that it is known already, that it is out of date, or that it is old.
import {DAY, formatAge, MINUTE} from '../duration'
import {isFailure} from '../suite/model'
import {count, few, type Warn} from '../text'
import type {Views} from '../views/views'
import type {UnitResult} from './unit-results'

export class Dating {
  private readonly outdated = {dropped: [] as string[], kept: [] as string[]}
  private readonly old = {ids: [] as string[], since: Infinity}

  /**
   * Whether the result tells something that the views lack. One that is dated before the test's last result does not,
   * unless it is a failure: a clock may be wrong, and a failure must not be lost.
   */
  isNews({tests}: Views, {test: {id}, outcome, finishedAt}: UnitResult, now: number): boolean {
    if (finishedAt === undefined) return true
    if (finishedAt < now - DAY) {
      this.old.ids.push(id)
      this.old.since = Math.min(this.old.since, finishedAt)
    }
    const known = tests.get(id)
    if (finishedAt === known?.ranAt && outcome === known.outcome) return false
    if (finishedAt >= (known?.ranAt ?? 0) - MINUTE) return true
    this.outdated[isFailure(outcome) ? 'kept' : 'dropped'].push(id)
    return isFailure(outcome)
  }

  warnOfDoubts(now: number, warn: Warn): void {
    const fates = {dropped: 'and was left out', kept: 'and still takes its place, as it is a failure'}
    for (const fate of ['dropped', 'kept'] as const) {
      if (this.outdated[fate].length === 0) continue
      warn(
        `The result of ${few(this.outdated[fate])} is dated before one that was recorded earlier, ${fates[fate]}. ` +
          "Record reports in the order of their runs, and check the machines' clocks.",
      )
    }
    const {ids, since} = this.old
    if (ids.length <= this.outdated.dropped.length + this.outdated.kept.length) return
    warn(
      `${count(ids.length, 'result')} ran more than a day ago, the oldest ${formatAge(since, now)}, and count as of then: ` +
        `${few(ids)}. If a report is left from an earlier run, delete it.`,
    )
  }
}
