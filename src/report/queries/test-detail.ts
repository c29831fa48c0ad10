// "Why did this test not run last night?"
import {formatDuration} from '../../duration'
import {InputError} from '../../errors'
import {finishTimes} from '../../log/events'
import {readName} from '../../log/names'
import {dueChanges} from '../../planning/affected'
import {isAllRotation} from '../../planning/ledger'
import type {Reason} from '../../planning/units'
import {count, few, nearest, quote} from '../../text'
import {hadTurnIn, isSilent, type Test} from '../../views/rows'
import {selected} from '../../views/selection'
import type {TestDetail} from '../types'
import {runsUntil} from './forecast'
import {type NextPlan, nextPlans} from './next-plans'
import {isoTime, type State} from './state'
import {toTestRow} from './tests'

const REASONS: Record<Reason, string> = {
  failed: 'It failed last time.',
  changed: 'A file that it depends on has changed.',
  new: 'It is new, or was reset.',
  waiting: 'It is waiting for its turn.',
  risk: 'It is likely to fail for what it costs.',
  affected: 'Something that it uses has changed.',
  shuffled: 'It was drawn by lot.',
  always: 'The "always" setting puts it in every run.',
}

/** `spellings` are the id as given, and as normalised. */
export function describeTest(state: State, spellings: readonly string[]): TestDetail {
  const {views, now} = state
  const test = spellings.map((id) => views.tests.get(id)).find(Boolean)
  if (!test) {
    const [id = ''] = spellings
    const near = nearest(
      id,
      views.tests.all.map((test) => test.id),
      5,
    )
    throw new InputError(
      `There is no test ${quote(id)}.`,
      near.length > 0 ? `Did you mean ${few(near, 5)}?` : '"samples inspect tests" lists them.',
    )
  }
  const next = nextPlans(state).find(({tests}) => tests.includes(test))
  return {
    ...toTestRow(test, now),
    status: test.status,
    lastRun: explainLastRun(test, next),
    next: next ? placeOf(test, next) : null,
    affectedBy: dueChanges(views.listed(), views)
      .filter(({waiting}) => waiting.includes(test))
      .map(({source, waiting}) => ({change: source, waiting: waiting.length})),
    ...historyOf(test, state),
  }
}

function placeOf(test: Test, next: NextPlan): TestDetail['next'] {
  const {arrangement} = next
  const order = [...arrangement.chosen, ...arrangement.deferred]
  const unit = order.find(({tests}) => tests.includes(test))
  if (!unit) return null
  const {reason, why} = unit
  return {
    place: order.indexOf(unit) + 1,
    of: order.length,
    reason,
    why: why?.() ?? REASONS[reason],
    dueInRuns: runsUntil(next, unit),
  }
}

function explainLastRun(test: Test, next: NextPlan | undefined): string {
  if (test.status === 'retired') return 'It is retired: the latest list lacks it, so it is in no plan.'
  if (test.status === 'unlisted') return 'It has results, but no list has held it, so it is in no plan.'
  const run = next?.last
  if (!run?.plan || run.number === null)
    return `No planned run${next?.settings.shard ? ' of its shard' : ''} has reported yet.`
  const name = `Run ${run.number}`
  if (test.missedIn === run.number)
    return `${name} asked for it and got no result${isSilent(test) ? `, as in ${count(test.misses, 'run')} in a row` : ''}.`
  if (hadTurnIn(test, run)) return `${name} ran it.`
  if (test.listedAfter >= run.number) return `It was listed only after run ${run.number}.`
  if (run.plan.leftOut)
    return `${name} did not run it. Its list lacked ${count(run.plan.leftOut, 'known test')}, by a filter, a skipped module or an error; it ran ${count(run.ran, 'other')}.`
  if (isAllRotation(run.plan.ledger))
    return `${name} was all rotation, and ended after ${count(run.ran, 'test')} that had waited longer.`
  return `${name} did not get to it: it ended after ${count(run.ran, 'test')}, in ${formatDuration(run.elapsedMs ?? run.spentMs)}.`
}

function historyOf(test: Test, {views, events}: State): Pick<TestDetail, 'history' | 'fileChanges'> {
  const history: TestDetail['history'] = []
  const fileChanges: TestDetail['fileChanges'] = []
  let digest: string | null | undefined
  for (const event of events()) {
    if (event.type === 'results-recorded') {
      const finishedAt = finishTimes(event.time)
      const run = views.runs.get(event.body.run ?? event.id)?.number ?? null
      for (const row of event.body.tests) {
        const time = finishedAt(row)
        if (row[2] === 'unasked' || readName(event.body.files, row).id !== test.id) continue
        if (history.at(-1)?.run === run && history.at(-1)?.outcome === 'interrupted') history.pop()
        const outcome = row[2] === 'started' ? 'interrupted' : row[2]
        history.push({run, time: isoTime(time), outcome, durationMs: row[3] ?? null, flaky: row.includes('flaky', 5)})
      }
    } else if (event.type === 'files-changed') {
      const own = event.body.digests.find(([file]) => file === test.file)
      const files = event.body.dependents
        .filter((tests) => selected(views, tests).some(({id}) => id === test.id))
        .flatMap(({on}) => on)
      if (own && digest !== undefined && digest !== own[1]) files.unshift(own[0])
      if (own) digest = own[1]
      for (const file of new Set(files)) fileChanges.push({time: isoTime(event.time), file})
    }
  }
  return {history, fileChanges}
}
