// Mocha's JSON reporter. A test's outcome is the list that holds it; a hook that fails is a failure of its own.
import type {Result} from '../../suite/model'
import {field, listField, numberField, textField, timeField} from '../fields'
import type {JsonFormat} from '../format'
import {inFile, requireText} from './shared'

const LISTS = [
  ['passes', 'passed'],
  ['pending', 'skipped'],
  ['failures', 'failed'],
] as const

export const mocha: JsonFormat<Result> = {
  name: 'mocha',
  accepts: (document) =>
    field(document, 'stats') !== undefined && LISTS.every(([key]) => Array.isArray(field(document, key))),
  convert(document, sink) {
    for (const [key, outcome] of LISTS) {
      for (const test of listField(document, key)) {
        const title = requireText(test, 'fullTitle', sink)
        const flaky = outcome === 'passed' && (numberField(test, 'currentRetry') ?? 0) > 0
        sink.add({
          id: inFile(textField(test, 'file'), title),
          outcome,
          durationMs: numberField(test, 'duration'),
          finishedAt: timeField(field(document, 'stats'), 'end'),
          flaky,
          aliases: [title],
        })
      }
    }
  },
}
