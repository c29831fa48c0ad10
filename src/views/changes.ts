// Steps that the projections of several events share.
import type {TestRef} from '../suite/model'
import type {Run, Status, Test} from './rows'
import type {Views} from './views'

export interface Stamp {
  id: string
  time: number
}

const NO_DURATIONS: readonly number[] = []

export function addTest(views: Views, {id, file}: TestRef, status: Status, time: number): Test {
  const test: Test = {
    position: views.counters.positions++,
    id,
    file,
    status,
    statusAt: time,
    listedAfter: views.counters.runs,
    urgency: 'new',
    ticket: views.counters.tickets++,
    since: views.counters.runs,
    ticketBefore: null,
    sinceBefore: null,
    outcome: null,
    ranAt: null,
    runs: 0,
    failures: 0,
    recent: 0,
    retried: 0,
    durations: NO_DURATIONS,
    misses: 0,
    missedIn: 0,
    successAt: null,
  }
  views.tests.add(test)
  views.unsaved.tests.add(test)
  return test
}

/** Sends a test to the back of the queue. */
export function enqueue(views: Views, test: Test, since: number): void {
  test.ticket = views.counters.tickets++
  test.since = since
}

export function addRun(views: Views, {id, time}: Stamp): Run {
  const run: Run = {id, position: views.runs.size, startedAt: time, number: null, ran: 0, failed: 0, spentMs: 0}
  views.runs.set(id, run)
  views.unsaved.runs.add(run)
  return run
}
