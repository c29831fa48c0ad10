// Reads the reports that a command has just written.
import {statSync} from 'node:fs'
import {SamplesError} from '../../errors'
import {readReport} from '../../formats/reports'
import type {Result} from '../../suite/model'
import {quote} from '../../text'
import type {Context, Observer} from '../runner'

/** What each report file looks like now, so that one left by an earlier run or batch is not counted. */
export function reportStamps(globs: readonly string[]): Map<string, string> {
  if (globs.length === 0) return new Map()
  const {globSync} = require('tinyglobby') as typeof import('tinyglobby')
  const stamp = (file: string): string => {
    const stat = statSync(file, {bigint: true, throwIfNoEntry: false})
    return [stat?.ino, stat?.mtimeNs, stat?.ctimeNs, stat?.size].join()
  }
  return new Map(
    globSync(globs, {absolute: true, dot: true})
      .sort()
      .map((file) => [file, stamp(file)]),
  )
}

export async function readNewReports(
  {settings, root, warn}: Context,
  before: Map<string, string>,
  observer: Observer,
): Promise<void> {
  const written = [...reportStamps(settings.reports ?? [])].filter(([file, stamp]) => before.get(file) !== stamp)
  if (written.length === 0)
    warn(`The command wrote no report that matches ${settings.reports?.map(quote).join(' or ')}.`)
  for (const [file] of written) {
    try {
      const results: Result[] = []
      await readReport(file, {root, warn}, (result) => results.push(result))
      // These are fresh, whatever zone their times are in.
      for (const result of results) observer.finished({...result, finishedAt: undefined})
    } catch (error) {
      if (!(error instanceof SamplesError)) throw error
      warn(`${error.message} It was passed over.`)
    }
  }
}
