import {sum} from '../../collections'
import type {Outcome, Result} from '../../suite/model'
import {field, listField, numberField, textField, timeField} from '../fields'
import type {JsonFormat} from '../format'
import {isPlaywright, playwrightErrors, playwrightTests} from '../playwright'
import {requireOutcome} from './shared'

export const playwright: JsonFormat<Result> = {
  name: 'playwright',
  accepts: isPlaywright,
  convert(document, sink) {
    const hasErrors = listField(document, 'errors').length > 0
    for (const file of playwrightErrors(document, sink)) {
      if (/\.(spec|test)\.\w+$/.test(file)) sink.add({id: file, outcome: 'error', container: true, aliases: []})
    }
    for (const [test, entry] of playwrightTests(document)) {
      const tries = listField(entry, 'results')
      // These show as skipped, but the run did not get to them.
      if (field(tries.at(-1), 'status') === 'interrupted' || (hasErrors && tries.length === 0)) continue
      const status = textField(entry, 'status')?.toLowerCase() ?? ''
      const asExpected = field(entry, 'expectedStatus') === 'failed' ? 'xfailed' : 'passed'
      const verdicts = new Map<string, Outcome>([
        ['expected', asExpected],
        ['flaky', asExpected],
        ['unexpected', 'failed'],
      ])
      sink.add({
        ...test,
        outcome: verdicts.get(status) ?? requireOutcome(status, test.id, sink),
        durationMs: tries.length > 0 ? sum(tries, (attempt) => numberField(attempt, 'duration') ?? 0) : undefined,
        finishedAt:
          timeField(tries.at(-1), 'startTime', numberField(tries.at(-1), 'duration')) ??
          timeField(field(document, 'stats'), 'startTime'),
        flaky: status === 'flaky',
        aliases: [],
      })
    }
  },
}
