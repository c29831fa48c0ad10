import {statSync} from 'node:fs'
import path from 'node:path'
import {InputError} from '../../errors'
import type {Result} from '../../suite/model'
import {digits} from '../../text'
import {UnknownFormatError} from '../format'
import {checkCount} from '../limits'
import {type Kind, readInput, type ReadOptions} from '../read'
import {readable, STDIN} from '../source'
import {ctrf} from './ctrf'
import {go} from './go'
import {jest} from './jest'
import {junit} from './junit'
import {mocha} from './mocha'
import {json, jsonLines} from './native'
import {playwright} from './playwright'
import {pytestJson, pytestReportlog} from './pytest'
import {tap} from './tap'

export const REPORTS: Kind<Result> = {
  noun: 'report',
  headLength: 256 * 1024, // Enough to get past a banner and compiler errors.
  formats: [pytestReportlog, jsonLines, tap, junit, go, jest, mocha, playwright, pytestJson, ctrf, json],
}

/** Reads files, folders of reports, or `-` for standard input. */
export async function readReports(inputs: readonly string[], options: ReadOptions): Promise<Result[]> {
  const results: Result[] = []
  const add = (result: Result): void => checkCount(results.push(result), 'This run')
  for (const input of new Set(inputs)) {
    if (input !== STDIN && readable(input, () => statSync(input)).isDirectory()) await readFolder(input, options, add)
    else await readReport(input, options, add)
  }
  return results
}

/** Gives each result to `add` as soon as it has been read. */
export async function readReport(file: string, options: ReadOptions, add: (result: Result) => void): Promise<void> {
  // What failed as a whole seldom has a time of its own, and takes the last in its report.
  const wholes: Result[] = []
  let latest = 0
  const {empty, gaps} = await readInput(file, REPORTS, options, (result) => {
    if (result.container) wholes.push(result)
    latest = Math.max(latest, result.finishedAt ?? 0)
    add(result)
  })
  if (latest > 0) for (const result of wholes) result.finishedAt ??= latest
  const name = file === STDIN ? 'standard input' : file
  if (empty)
    throw new UnknownFormatError(`${name} is empty.`, 'Check that the tests ran and that their report was written.')
  const more = gaps.length > 3 ? `; and ${digits(gaps.length - 3)} more` : ''
  if (gaps.length > 0)
    options.warn(`The run in ${name} failed or is incomplete: ${gaps.slice(0, 3).join('; ')}${more}.`)
}

/** Runners leave other files beside their reports, so one in no known format is passed over, with a warning. */
async function readFolder(folder: string, options: ReadOptions, add: (result: Result) => void): Promise<void> {
  const {globSync} = require('tinyglobby') as typeof import('tinyglobby')
  const pattern = '**/*.{xml,json,jsonl,ndjson,tap}'
  let reports = 0
  for (const file of globSync(pattern, {cwd: folder, caseSensitiveMatch: false, ignore: '**/node_modules/**'}).sort()) {
    try {
      await readReport(path.join(folder, file), options, add)
      reports++
    } catch (error) {
      if (!(error instanceof UnknownFormatError)) throw error
      options.warn(`${error.message} It was passed over.`)
    }
  }
  if (reports === 0)
    throw new InputError(
      `The folder ${folder} holds no report.`,
      `Reports are looked for as ${pattern}; name any other file itself.`,
    )
}
