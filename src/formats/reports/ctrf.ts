// The Common Test Report Format.
import type {Result} from '../../suite/model'
import {field, isTrue, listField, numberField, textField, timeField} from '../fields'
import type {JsonFormat} from '../format'
import {inFile, requireOutcome, requireText} from './shared'

export const ctrf: JsonFormat<Result> = {
  name: 'ctrf',
  accepts: (document) => Array.isArray(field(field(document, 'results'), 'tests')),
  convert(document, sink) {
    for (const test of listField(field(document, 'results'), 'tests')) {
      const name = requireText(test, 'name', sink)
      const file = textField(test, 'filePath')
      const suites = [field(test, 'suite')].flat().filter((suite) => typeof suite === 'string' && suite !== '')
      const id = inFile(file, [...suites, name].join(' > '))
      const status = textField(test, 'status')
      const outcome = status?.toLowerCase() === 'other' ? 'skipped' : requireOutcome(status, id, sink)
      const flaky = outcome === 'passed' && (isTrue(field(test, 'flaky')) || (numberField(test, 'retries') ?? 0) > 0)
      const finishedAt = timeField(test, 'stop') ?? timeField(field(field(document, 'results'), 'summary'), 'stop')
      sink.add({
        id,
        outcome,
        durationMs: numberField(test, 'duration'),
        finishedAt,
        flaky,
        aliases: [inFile(file, name), name],
      })
    }
  },
}
