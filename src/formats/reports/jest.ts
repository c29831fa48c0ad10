// `jest --json`, and Vitest's JSON reporter, which has the same shape.
import {isFailure, type Result} from '../../suite/model'
import {field, isTrue, listField, numberField, readOutcome, textField, timeField} from '../fields'
import type {JsonFormat} from '../format'
import {containerFailed, inFile, requireOutcome, requireText} from './shared'

export const jest: JsonFormat<Result> = {
  name: 'jest',
  accepts: (document) => Array.isArray(field(document, 'testResults')),
  convert(document, sink) {
    let runFailed = false
    for (const suite of listField(document, 'testResults')) {
      // Jest's programmatic result, which some reporters save, has other names for two fields.
      const file = textField(suite, 'testFilePath') ?? requireText(suite, 'name', sink)
      const finishedAt = timeField(suite, 'endTime') ?? timeField(document, 'startTime')
      let fileFailed = false
      for (const test of [...listField(suite, 'assertionResults'), ...listField(suite, 'testResults')]) {
        const titles = [...listField(test, 'ancestorTitles'), textField(test, 'title') ?? textField(test, 'fullName')]
        const id = inFile(file, titles.filter(Boolean).join(' > '))
        const outcome = requireOutcome(field(test, 'status'), id, sink)
        const wasRetried = (numberField(test, 'invocations') ?? 1) > 1 || listField(test, 'failureMessages').length > 0
        sink.add({
          id,
          outcome,
          durationMs: numberField(test, 'duration'),
          flaky: outcome === 'passed' && wasRetried,
          finishedAt,
          aliases: [],
        })
        fileFailed ||= isFailure(outcome)
      }
      const hasError = readOutcome(field(suite, 'status')) === 'failed' || Boolean(field(suite, 'testExecError'))
      if (hasError && !fileFailed) containerFailed(file, sink, finishedAt)
      runFailed ||= hasError || fileFailed
    }
    if (isTrue(field(document, 'wasInterrupted'))) sink.incomplete('it was interrupted')
    else if (field(document, 'success') === false && !runFailed)
      sink.incomplete('it reports no success, though no test failed')
  },
}
