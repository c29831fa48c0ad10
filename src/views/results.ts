// The projection of `results-recorded`.
import {roundMs} from '../duration'
import {finishTimes, type ResultRow, type ResultsRecorded} from '../log/events'
import {readName} from '../log/names'
import {isFailure, type Outcome} from '../suite/model'
import {addRun, addTest, enqueue, type Stamp} from './changes'
import {isSilent, RECENT_KEPT, type Run, type Test} from './rows'
import {type Views} from './views'

const RECENT_MASK = 2 ** RECENT_KEPT - 1

export function projectResults(views: Views, body: ResultsRecorded, stamp: Stamp): void {
  if (body.receipt !== undefined) {
    if (views.receipts.has(body.receipt)) return
    views.receipts.add(body.receipt)
    views.unsaved.receipts.add(body.receipt)
  }
  const runId = body.run ?? stamp.id
  const run = views.runs.get(runId) ?? addRun(views, {id: runId, time: stamp.time})
  const number = (run.number ??= ++views.counters.runs)
  run.reportedAt = stamp.time
  if (body.runId !== undefined) run.runIds = [...new Set(run.runIds).add(body.runId)]
  run.elapsedMs = body.elapsedMs ?? run.elapsedMs
  run.exitCode = body.exitCode ?? run.exitCode
  views.unsaved.runs.add(run)
  views.counters.seed = stamp.id

  const finishedAt = finishTimes(stamp.time)
  const status = views.counters.everListed ? 'unlisted' : 'listed'
  for (const row of body.tests) {
    const ref = readName(body.files, row)
    const test = views.tests.get(ref.id) ?? addTest(views, ref, status, stamp.time)
    const entry = row[2]
    views.unsaved.tests.add(test)
    if (entry === 'unasked') test.outcome ??= 'skipped'
    else if (entry === 'missed' || entry === 'started') {
      if (test.missedIn !== number) test.misses++
      test.missedIn = number
      if (entry === 'started' || isSilent(test)) takeTurn(views, test, number)
    } else {
      takeTurn(views, test, number)
      learn(test, run, entry, row, finishedAt(row))
    }
  }
  run.spentMs = roundMs(run.spentMs)
}

function takeTurn(views: Views, test: Test, run: number): void {
  if (test.since !== run || test.sinceBefore === null) {
    test.ticketBefore = test.ticket
    test.sinceBefore = test.since
  }
  enqueue(views, test, run)
  test.urgency = null
}

function learn(test: Test, run: Run, outcome: Outcome, row: ResultRow, time: number): void {
  const durationMs = row[3] ?? null
  const marked = row.length > 5
  const continued = marked && row.includes('continued', 5)
  test.outcome = outcome
  test.ranAt = time
  test.misses = test.missedIn = 0
  if (!continued) {
    test.runs++
    run.ran++
  }
  if (outcome === 'skipped') return

  if (!continued) {
    test.recent = (test.recent << 1) & RECENT_MASK
    test.retried = (test.retried << 1) & RECENT_MASK
  }
  if (marked && row.includes('flaky', 5)) test.retried |= 1
  if (isFailure(outcome)) {
    if (!(test.recent & 1)) {
      test.failures++
      run.failed++
    }
    test.recent |= 1
    test.urgency = 'failed'
    test.successAt = null
  } else test.successAt = test.ranAt

  if (durationMs === null) return
  run.spentMs += durationMs
  test.durations = continued ? extendLast(test.durations, durationMs) : lastThree(test.durations, durationMs)
}

/** The median of three shrugs off one outlier, and follows a real change by the second turn. */
function lastThree(durations: readonly number[], latest: number): number[] {
  const [first, second] = [durations.at(-2), durations.at(-1)]
  return second === undefined ? [latest] : first === undefined ? [second, latest] : [first, second, latest]
}

function extendLast(durations: readonly number[], more: number): number[] {
  return [...durations.slice(0, -1), roundMs((durations.at(-1) ?? 0) + more)]
}
