// `go test`, started once. The unit is the top-level test, and a wrapper around each binary asks which to run.
import {renameSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {createInterface} from 'node:readline'
import {once} from '../../collections'
import {InputError} from '../../errors'
import {hookFile} from '../conversation'
import type {Module} from '../modules/module'
import {Schedule} from '../modules/schedule'
import type {Adapter, Context} from '../runner'
import {type GoArguments, joinQuoted} from './arguments'
import {BinaryRun} from './binary-run'
import {parseEvent} from './events'
import {Filter} from './filter'
import {type GoTest, listSuite} from './list'
import {type Answer, type Question, QUESTION_PREFIX} from './messages'
import {GoOutput} from './output'
import {readToolchain} from './toolchain'

export const go: Adapter = async (context) => {
  const {invocation, processes, scratch} = context
  const {args, exec, widths} = await readToolchain(context)
  const command = commandFor(context, args)
  const filter = new Filter(args.value('run'), args.value('skip'))
  const listed = once(() => listSuite(context, args, filter))
  const flags = {v: 'test2json', failfast: String(args.isOn('failfast'))}

  return {
    list: async () => (await listed()).listing,

    async run(order, observer) {
      const suite = await listed()
      const modules = new Map([...suite.packages].map(([name, tests]) => [name, asModule(tests, filter, widths.tests)]))
      const schedule = new Schedule({modules, width: widths.packages, failsFast: suite.listing.bails}, order, observer)
      const binaries = new Map<string, BinaryRun>()

      function answer(importPath: string, {code}: Question): Answer {
        if (processes.isStopping) return null
        const all = suite.packages.get(importPath)?.map(({name}) => name) ?? []
        // With no test to choose from, whatever the package checks is in its TestMain.
        if (all.length === 0) return code === undefined ? {exec, flags} : null
        binaries.get(importPath)?.end()
        if (code !== undefined) schedule.ended(importPath, code)
        const patternFor = (tests: readonly GoTest[]): string | undefined =>
          filter.narrowTo(
            tests.map(({name}) => name),
            all,
          )
        const start = schedule.next(importPath, (some) => patternFor(some) !== undefined)
        if (!start) return null
        binaries.set(importPath, new BinaryRun(start))
        return {exec, flags: {...flags, run: patternFor(start.tests) ?? tooLong(importPath)}}
      }

      const output = new GoOutput(args, (text) => text && processes.output.write(text))
      const {child, exit} = processes.start(command, {env: args.tail.length > 0 ? invocation.env : {}, stdout: 'pipe'})
      async function follow(): Promise<void> {
        for await (const line of child.stdout ? createInterface({input: child.stdout}) : []) {
          const event = parseEvent(line)
          if (event?.output?.startsWith(QUESTION_PREFIX) && event.test === undefined) {
            const question = JSON.parse(event.output.slice(QUESTION_PREFIX.length)) as Question
            const file = path.join(scratch, path.basename(question.file))
            writeFileSync(`${file}.new`, JSON.stringify(answer(event.importPath, question)))
            renameSync(`${file}.new`, file)
            continue
          }
          output.show(line, event)
          if (event?.test !== undefined) binaries.get(event.importPath)?.take(event)
          else if (event && ['pass', 'fail', 'skip'].includes(event.action)) schedule.close(event.importPath)
        }
        output.flush()
      }
      return (await Promise.all([exit, follow()]))[0]
    },
  }
}

function asModule(all: readonly GoTest[], filter: Filter, width: number): Module<GoTest> {
  const tests = all.filter(({name}) => filter.admits(name))
  return {tests, width, serial: new Set(tests.filter(({isParallel}) => !isParallel))}
}

/** Our flags go after the user's, and so win. Go caches no result that came through an `-exec`. */
function commandFor({invocation, scratch}: Context, args: GoArguments): string[] {
  const mode = ['c', 'n'].find((name) => args.isOn(name)) ?? ['list', 'fuzz'].find((name) => args.value(name))
  if (mode)
    throw new InputError(`go test -${mode} does not run the suite.`, `Take -${mode} out, or run it without samples.`)
  const wrapper = joinQuoted([process.execPath, hookFile('go/hook'), scratch, String(process.pid)])
  // The schedule sees to -failfast between packages, as go would stop in its own order and not in the plan's.
  const options = ['-json', '-failfast=false', `-exec=${wrapper}`]
  if (args.tail.length === 0) return invocation.with(...options)
  if (invocation.skipsSteps) {
    throw new InputError(
      'samples cannot add its flags to go test in a package script that has other steps and gives the tests arguments.',
      'Give samples the go command itself.',
    )
  }
  return [...invocation.program, ...invocation.args.slice(0, -args.tail.length), ...options, ...args.tail]
}

function tooLong(importPath: string): never {
  throw new InputError(`A file of ${importPath} has too many tests to name in one argument.`, 'Run with --by test.')
}
