// Lists the tests without starting a binary: `go list -test` generates each package's main, which names them.
import {readFileSync} from 'node:fs'
import path from 'node:path'
import {field, listField, textField} from '../../formats/fields'
import {jsonDocuments} from '../../formats/json'
import {EndedEarly} from '../../run/process/exit'
import type {ListedTest} from '../../suite/model'
import {few} from '../../text'
import type {Context, Listing} from '../runner'
import type {GoArguments} from './arguments'
import type {Filter} from './filter'
import {readFunctions} from './source'

const FIELDS = 'ImportPath,Dir,Match,GoFiles,TestGoFiles,XTestGoFiles,IgnoredGoFiles,Error'

export interface GoTest extends ListedTest {
  importPath: string
  name: string
  /** Its source shows that it calls `t.Parallel()`. */
  isParallel: boolean
}

export interface Suite {
  listing: Listing
  /** In go's order, the packages that have a binary, each with all the tests in it. */
  packages: Map<string, GoTest[]>
}

export async function listSuite(context: Context, args: GoArguments, filter: Filter): Promise<Suite> {
  const {invocation, processes, warn} = context
  const command = [...invocation.program, 'list', ...args.buildFlags, '-e', '-test', `-json=${FIELDS}`]
  const {exit, stdout, showOutput} = await processes.capture([...command, ...args.packages], invocation)
  if (exit.code !== 0) {
    showOutput(() => false)
    throw new EndedEarly('go could not list any test; nothing was run or recorded.', exit)
  }
  const entries = new Map<string, unknown>()
  for (const {value} of jsonDocuments(stdout, 'The output of go list'))
    entries.set(textField(value, 'ImportPath') ?? '', value)

  const packages = new Map<string, GoTest[]>()
  const problems = new Map<string, string>()
  const [wholeFiles, switchedOff]: [string[], ListedTest[]] = [[], []]
  for (const [importPath, entry] of entries) {
    // The other entries are the mains, and the variants of a package that they import.
    if (importPath.includes(' [') || (importPath.endsWith('.test') && entries.has(importPath.slice(0, -5)))) continue
    const main = entries.get(`${importPath}.test`)
    const problem = textField(field(entry, 'Error') ?? field(main, 'Error'), 'Err')
    if (problem !== undefined) problems.set(importPath, problem)
    if (problem !== undefined || main === undefined) continue

    const files = [...filesOf(entry, 'TestGoFiles'), ...filesOf(entry, 'XTestGoFiles')]
    const functions = readFunctions(files)
    const describe = (name: string): GoTest => {
      const {file, isParallel = false} = functions.get(name) ?? {}
      return {id: `${importPath}::${name}`, file, importPath, name, isParallel}
    }
    packages.set(importPath, filesOf(main, 'GoFiles').flatMap(namesInMain).map(describe))
    wholeFiles.push(...files)
    const ignored = filesOf(entry, 'IgnoredGoFiles').filter((file) => file.endsWith('_test.go'))
    for (const [name, {file}] of readFunctions(ignored))
      if (/^(Test|Fuzz|Example)/.test(name) && !functions.has(name))
        switchedOff.push({id: `${importPath}::${name}`, file})
  }

  const all = [...packages.values()].flat()
  const tests = all.filter(({name}) => filter.admits(name))
  if (problems.size > 0) warn(`go could not list the tests of ${few([...problems].map((pair) => pair.join(': ')))}.`)
  return {
    packages,
    // No folder is whole: go passes in silence over other modules, and packages whose every file needs a build tag.
    listing: {
      tests,
      filteredOut: [...all.filter(({name}) => !filter.admits(name)), ...switchedOff],
      wholeFiles,
      bails: args.isOn('failfast'),
      exitCode: problems.size > 0 ? 1 : 0,
    },
  }
}

function filesOf(entry: unknown, key: string): string[] {
  return listField(entry, key).map((name) => path.resolve(textField(entry, 'Dir') ?? '', String(name)))
}

function namesInMain(file: string): string[] {
  const rows = readFileSync(file, 'utf8').matchAll(/^\s*\{"((?:Test|Fuzz|Example)[^"]*)", _x?test\./gm)
  return [...new Set([...rows].map(([, name = '']) => name))]
}
