// Any runner, described by a list command, a run command with a placeholder for the ids, and the reports to read.
import {statSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {InputError, SamplesError} from '../../errors'
import {readList} from '../../formats/lists'
import {readReport} from '../../formats/reports'
import type {Result} from '../../suite/model'
import {quote} from '../../text'
import {type Adapter, type Context, EndedEarly, type Observer, testsOf} from '../runner'
import {programName} from '../command-line/arguments'

const AS_WORDS = '{ids}'
const JOINED = /\{ids(?::([^}]+))?\}/g
const AS_FILE = '{ids-file}'

export const anyCommand: Adapter = (context) => {
  const {command, settings, processes, scratch, root, warn} = context
  const {listCommand, reports = []} = settings
  if (listCommand === undefined)
    throw new InputError('The runner "command" needs a way to list its tests.', 'Give --list-command.')
  checkPlaceholders(command)

  return {
    takesArguments: command.some((word) => word.search(JOINED) >= 0),
    oneAtATime: reports.length === 0,

    async list() {
      const {exit, stdoutFile, showOutput} = await processes.capture([listCommand], {shell: true})
      if (exit.code !== 0) {
        showOutput()
        throw new EndedEarly(`The list command ended with code ${exit.code}; nothing was run or recorded.`, exit)
      }
      const {tests, complete} = await readList(stdoutFile, {root, warn})
      // A pipe hides the failure of its first command, and a run of nothing would pass for ever.
      if (tests.length === 0) {
        showOutput()
        throw new InputError('The list command printed no tests.', `Check it by running: ${listCommand}`)
      }
      return {tests, wholeFolder: complete ? root : undefined, blind: true}
    },

    async run(batch, observer) {
      const tests = testsOf(batch)
      const before = reportStamps(reports)
      const began = performance.now()
      const exit = await processes.start(
        fill(
          command,
          tests.map(({id}) => id),
          scratch,
        ),
      ).exit
      if (reports.length > 0) await readNewReports(context, before, observer)
      else if (!exit.interrupted && !processes.isStopping) {
        for (const test of tests)
          observer.finished({
            ...test,
            outcome: exit.code === 0 ? 'passed' : 'failed',
            durationMs: performance.now() - began,
          })
      }
      return exit
    },
  }
}

function checkPlaceholders(command: readonly string[]): void {
  const holdsIds = (word: string): boolean => word.search(JOINED) >= 0
  if (!command.some((word) => holdsIds(word) || word.includes(AS_FILE))) {
    throw new InputError(
      'The command has no placeholder for the tests to run.',
      `Put ${AS_WORDS}, {ids:,} or ${AS_FILE} in it.`,
    )
  }
  const shell = command.findIndex((word) => /^((ba|da|z|k|fi)?sh|cmd|pwsh|powershell)$/i.test(programName(word)))
  const script =
    shell < 0 ? -1 : command.findIndex((word, index) => index > shell && /^(-\w*c|\/c|-command)$/i.test(word))
  if (script >= 0 && holdsIds(command[script + 1] ?? '')) {
    throw new InputError(
      'A shell would read the ids in this command as code.',
      `Pass them after the script, as in: sh -c 'my-runner "$@"' sh ${AS_WORDS}`,
    )
  }
}

function fill(command: readonly string[], ids: readonly string[], scratch: string): string[] {
  const refuse = (id: string, problem: string, hint: string): never => {
    throw new InputError(`The id ${quote(id)} ${problem}.`, hint)
  }
  const joined = (separator: string): string => {
    const split = ids.length > 1 || separator === '\n' ? ids.find((id) => id.includes(separator)) : undefined
    return split === undefined
      ? ids.join(separator)
      : refuse(split, `holds the separator ${quote(separator)}`, `Use ${AS_WORDS} as a word of its own.`)
  }
  const listFile = path.join(scratch, 'ids.txt')
  if (command.some((word) => word.includes(AS_FILE))) writeFileSync(listFile, `${joined('\n')}\n`)

  return command.flatMap((word, index) => {
    const filled =
      word === AS_WORDS
        ? ids
        : [word.replaceAll(AS_FILE, () => listFile).replace(JOINED, (_, separator: string = ' ') => joined(separator))]
    const asFlag =
      word.startsWith('{ids') && !command.slice(0, index).includes('--')
        ? filled.find((id) => id.startsWith('-'))
        : undefined
    return asFlag === undefined
      ? filled
      : refuse(asFlag, 'would be read as a flag', `Put -- before the placeholder, or use ${AS_FILE}.`)
  })
}

/** What each report file looks like now, so that one left by an earlier run or batch is not counted. */
function reportStamps(globs: readonly string[]): Map<string, string> {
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

async function readNewReports(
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
      for (const result of results) observer.finished(result)
    } catch (error) {
      if (!(error instanceof SamplesError)) throw error
      warn(`${error.message} It was passed over.`)
    }
  }
}
