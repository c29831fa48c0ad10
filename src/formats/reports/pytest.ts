// The reports of pytest-json-report and pytest-reportlog. A call that passed can still have a failed teardown.
import {sum} from '../../collections'
import {combineOutcomes, isFailure, type Outcome, type Result} from '../../suite/model'
import {count} from '../../text'
import {field, listField, numberField, readOutcome, textField, timeField} from '../fields'
import type {JsonFormat, Sink, TextFormat} from '../format'
import {eachLoggedObject} from '../json'
import {containerFailed, requireOutcome, requireText} from './shared'

const PHASES = ['setup', 'call', 'teardown']
/** pytest's exit codes above these mean that it was interrupted or could not run. */
const ORDINARY_EXITS = [undefined, 0, 1, 5]

export const pytestJson: JsonFormat<Result> = {
  name: 'pytest-json',
  accepts: (document) => field(document, 'exitcode') !== undefined && field(document, 'summary') !== undefined,
  convert(document, sink) {
    for (const collector of listField(document, 'collectors')) noteCollector(collector, sink)
    noteExit(numberField(document, 'exitcode'), sink)
    if (field(document, 'tests') === undefined) sink.incomplete('it holds a summary and no tests')
    const tests = listField(document, 'tests')
    for (const test of tests) {
      const id = requireText(test, 'nodeid', sink)
      const phases = PHASES.map((phase) => field(test, phase))
      const [setup, call, teardown] = phases.map((phase) => readOutcome(field(phase, 'outcome')))
      // With pytest-rerunfailures the test's own outcome stays "rerun", and the phases are those of the last try.
      const flaky = field(test, 'outcome') === 'rerun'
      const stated = flaky ? (call ?? setup ?? 'error') : requireOutcome(field(test, 'outcome'), id, sink)
      if (stated === 'passed' && setup && !call) continue // It was interrupted.
      const outcome = isFailure(stated) || ![setup, call, teardown].includes('failed') ? stated : 'error'
      const durationMs = 1000 * sum(phases, (phase) => numberField(phase, 'duration') ?? 0)
      sink.add({
        id,
        outcome,
        durationMs,
        finishedAt: timeField(document, 'created'),
        flaky: flaky && outcome === 'passed',
        aliases: [],
      })
    }
    // A subtest that failed shows only here.
    const shown = tests.some((test) => isFailure(readOutcome(field(test, 'outcome')) ?? 'failed'))
    if (numberField(document, 'exitcode') === 1 && !shown) sink.incomplete('pytest failed, though no test in it did')
  },
}

interface Progress {
  failure?: Outcome
  other?: Outcome
  durationMs: number
  finishedAt?: number
  flaky?: boolean
}

export const pytestReportlog: TextFormat<Result> = {
  name: 'pytest-reportlog',
  detect: (head) => /^\s*\{.*"\$report_type"\s*:/im.test(head),
  async read(source, sink) {
    const running = new Map<string, Progress>()
    const finish = (id: string, {failure, other, durationMs, finishedAt, flaky}: Progress): void => {
      const outcome = failure ?? other
      if (outcome) sink.add({id, outcome, durationMs, finishedAt, flaky: flaky && !failure, aliases: []})
      running.delete(id)
    }
    await eachLoggedObject(source, sink, (report) => {
      const type = textField(report, '$report_type')
      if (type === 'CollectReport') return noteCollector(report, sink)
      if (type === 'SessionFinish') return noteExit(numberField(report, 'exitstatus'), sink)
      if (!/TestReport$/i.test(type ?? '')) return
      const id = requireText(report, 'nodeid', sink)
      const progress = running.get(id) ?? {durationMs: 0}
      running.set(id, progress)
      advance(progress, report, type !== 'TestReport', id, sink)
      if (field(report, 'when') === 'teardown') finish(id, progress)
    })
    if (running.size > 0) sink.incomplete(`${count(running.size, 'test')} never finished`)
    for (const [id, progress] of running) if (progress.failure) finish(id, progress)
  },
}

function advance(progress: Progress, report: unknown, isSubtest: boolean, id: string, sink: Sink<Result>): void {
  progress.finishedAt = timeField(report, 'stop')
  if (!isSubtest) progress.durationMs += 1000 * (numberField(report, 'duration') ?? 0)
  if (field(report, 'outcome') === 'rerun')
    return void Object.assign(progress, {failure: undefined, other: undefined, flaky: true})
  const outcome = requireOutcome(field(report, 'outcome'), id, sink)
  const isCall = field(report, 'when') === 'call'
  const wasXfail = field(report, 'wasxfail') !== undefined // It may be an empty string.
  if (isFailure(outcome)) progress.failure = combineOutcomes(progress.failure ?? 'error', isCall ? 'failed' : 'error')
  else if (outcome === 'skipped') progress.other = wasXfail ? 'xfailed' : 'skipped'
  else if (isCall) progress.other = wasXfail ? 'xpassed' : 'passed'
}

function noteCollector(collector: unknown, sink: Sink<Result>): void {
  const file = textField(collector, 'nodeid')?.split('::')[0]
  const outcome = readOutcome(field(collector, 'outcome'))
  if (outcome === 'failed' && !file) sink.incomplete('the collection failed')
  else if (outcome === 'failed' && file) containerFailed(file, sink)
  else if (outcome === 'skipped' && file) sink.add({id: file, outcome, container: true, aliases: []})
}

function noteExit(code: number | undefined, sink: Sink<Result>): void {
  if (!ORDINARY_EXITS.includes(code)) sink.incomplete(`pytest ended with code ${code}`)
}
