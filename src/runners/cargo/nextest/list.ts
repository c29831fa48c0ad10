import path from 'node:path'
import {isRecord} from '../../../collections'
import {field, listField, textField} from '../../../formats/fields'
import {jsonDocuments} from '../../../formats/json'
import {EndedEarly} from '../../../run/process/exit'
import type {Context} from '../../runner'
import {binaryId, readTarget, sourceFinder} from '../targets'
import type {Found} from '../units'
import type {NextestCommand} from './command'

export interface NextestTest extends Found {
  binary: string
  bareId: string
  /** Nextest does not start one that is `ignored`. */
  status: 'runs' | 'ignored' | 'filtered'
}

export interface Workspace {
  root: string
  packages: string[]
  /** In nextest's order. */
  tests: NextestTest[]
}

export async function listTests(context: Context, command: NextestCommand): Promise<Workspace> {
  context.announce(0, 'Compiling with Cargo, to list the tests.')
  const {exit, stdout, showOutput} = await context.processes.capture(command.list(), context.invocation)
  if (exit.code !== 0) {
    showOutput(() => false)
    throw new EndedEarly('nextest could not build or list the tests; nothing was run or recorded.', exit)
  }
  const suites = entries(field(parse(stdout), 'rust-suites'))
  const {root, sources} = await readMetadata(context, textField(suites[0]?.[1], 'cwd') ?? '.')
  const tests = suites.flatMap(([binary, suite]) => {
    const source = sources.get(binary)
    const fileOf = source === undefined ? undefined : sourceFinder(source)
    return entries(field(suite, 'testcases')).map(([bareId, test]): NextestTest => {
      const match = field(test, 'filter-match')
      const isIgnored = field(match, 'reason') === 'ignored' && field(test, 'ignored') === true
      const status = field(match, 'status') === 'matches' ? 'runs' : isIgnored ? 'ignored' : 'filtered'
      return {binary, bareId, name: `${binary} ${bareId}`, id: `${binary}::${bareId}`, file: fileOf?.(bareId), status}
    })
  })
  return {root, tests, packages: suites.flatMap(([, suite]) => textField(suite, 'package-name') ?? [])}
}

/** The workspace's folder, and the root file of each binary. An archive may be run where there is no Cargo. */
async function readMetadata(
  {processes, invocation}: Context,
  packageFolder: string,
): Promise<{root: string; sources: Map<string, string>}> {
  const manifest = `--manifest-path=${path.join(packageFolder, 'Cargo.toml')}`
  const command = ['cargo', 'metadata', '--no-deps', '--format-version=1', manifest]
  const metadata = await processes.capture(command, invocation).then(
    ({stdout}) => parse(stdout),
    () => undefined,
  )
  const sources = listField(metadata, 'packages').flatMap((each) =>
    listField(each, 'targets')
      .filter((target) => !listField(target, 'kind').includes('custom-build'))
      .map(readTarget)
      .map((target): [string, string] => [binaryId(textField(each, 'name') ?? '', target), target.source]),
  )
  return {root: textField(metadata, 'workspace_root') ?? process.cwd(), sources: new Map(sources)}
}

function parse(output: string): unknown {
  return [...jsonDocuments(output.slice(Math.max(0, output.search(/^\{/m))), 'The output of Cargo')].at(-1)?.value
}

function entries(value: unknown): [string, unknown][] {
  return isRecord(value) ? Object.entries(value) : []
}
