// What the readers of reports have in common.
import {InputError} from '../../errors'
import type {Outcome, Result} from '../../suite/model'
import {quote} from '../../text'
import {readOutcome, textField} from '../fields'
import type {Sink} from '../format'

/** An outcome that is not understood is refused, so that no failure is ever taken for a success. */
export function requireOutcome(value: unknown, id: string, sink: Sink<Result>): Outcome {
  const outcome = readOutcome(value)
  if (outcome) return outcome
  throw new InputError(
    `In ${sink.name}, ${quote(id)} has the unknown outcome ${quote(value)}.`,
    'Check that the report is as the runner wrote it.',
  )
}

export function requireText(entry: unknown, key: string, sink: Sink<never>): string {
  const text = textField(entry, key)
  if (text?.trim()) return text
  throw new InputError(
    `In ${sink.name}, an entry has no ${key}: ${quote(entry)}.`,
    'Check that the file is as the runner wrote it.',
  )
}

/** Charges a file or package that failed with no failing test. */
export function containerFailed(id: string, sink: Sink<Result>, finishedAt?: number): void {
  sink.incomplete(`${quote(id)} failed as a whole`)
  sink.add({id, outcome: 'error', container: true, aliases: [], finishedAt})
}

export function inFile(file: string | undefined, name: string): string {
  return file ? `${file}::${name}` : name
}
