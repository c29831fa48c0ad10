// `cargo nextest run`. It has no hook, so it is started with filtersets: once, or a few times while durations are unknown.
import {createInterface} from 'node:readline'
import {setImmediate} from 'node:timers/promises'
import {groupBy} from '../../../collections'
import type {Exit} from '../../../run/process/exit'
import type {ListedTest} from '../../../suite/model'
import {runsOn, Schedule} from '../../modules/schedule'
import type {Context, Runner} from '../../runner'
import {Pool} from '../pool'
import {belongsTo, toUnits} from '../units'
import {NextestCommand} from './command'
import {keepingReport} from './junit'
import {listTests, type NextestTest} from './list'
import {readProfile} from './profile'
import {StatusLines} from './status-lines'

/** Nextest runs the tests of all binaries side by side, so they are one module. */
const MODULE = 'workspace'
/** Of the filtersets on one command line. */
const LONGEST = process.platform === 'win32' ? 24_000 : 100_000

export function nextest(context: Context): Runner {
  const {invocation, processes} = context
  const command = new NextestCommand(invocation)
  let root = ''
  let units = new Map<NextestTest, ListedTest>()
  const having = (...statuses: NextestTest['status'][]): [NextestTest, ListedTest][] =>
    [...units].filter(([{status}]) => statuses.includes(status))
  const unitsHaving = (...statuses: NextestTest['status'][]): ListedTest[] => [
    ...new Set(having(...statuses).map(([, unit]) => unit)),
  ]

  /** None if these are all that the user's command runs. */
  function filtersetsFor(tests: readonly ListedTest[]): string[] | undefined {
    const [chosen, all] = [new Set(tests), having('runs')]
    const taken = all.flatMap(([test, unit]) => (chosen.has(unit) ? test : []))
    if (taken.length === all.length) return undefined
    return [...groupBy(taken, ({binary}) => binary)].map(
      ([binary, own]) => `binary_id(${anyOf([binary])}) & test(${anyOf(own.map(({bareId}) => bareId))})`,
    )
  }

  async function follow(words: string[], lines: StatusLines): Promise<Exit> {
    const {child, exit} = processes.start(words, {env: invocation.env, stderr: 'pipe'})
    for await (const line of child.stderr ? createInterface({input: child.stderr}) : []) {
      process.stderr.write(`${line}\n`)
      await setImmediate() // A signal that has ended the test must reach us before the news of that.
      lines.take(line)
    }
    lines.end()
    return exit
  }

  return {
    async list({knownIds}) {
      const workspace = await listTests(context, command)
      root = workspace.root
      units = toUnits(workspace.tests, knownIds())
      const isOwn = belongsTo(workspace.packages, workspace.tests)
      return {
        tests: unitsHaving('runs', 'ignored'),
        filteredOut: unitsHaving('filtered'),
        // It runs no doc tests.
        wouldList: (id) => command.isWhole && isOwn(id) && !id.includes('::doc/'),
        bails: true,
      }
    },

    async run(order, observer) {
      const {threads, limitsThreads, junitFile} = readProfile(command, root, {...process.env, ...invocation.env})
      const width = limitsThreads ? Math.min(threads, Math.max(1, order.pace)) : threads
      const modules = new Map([[MODULE, {tests: unitsHaving('runs', 'ignored'), width}]])
      const schedule = new Schedule({modules, width: 1}, order, observer)
      const names = new Map(having('runs').map(([{name}, unit]) => [name, unit]))
      const runnable = new Set(names.values())
      const goesOn = command.stopsAtFailure ? order.postponesBail : runsOn(order)
      const isNameable = (tests: ListedTest[]): boolean => (filtersetsFor(tests) ?? []).join(' -E ').length < LONGEST
      let exit: Exit = {code: 0, interrupted: false}

      for (let start, starts = 0; (start = schedule.next(MODULE, isNameable));) {
        for (const test of start.tests)
          if (!runnable.has(test)) start.finished(test, {outcome: 'skipped', durationMs: 0})
        if (start.unanswered.length === 0 && runnable.size > 0) {
          schedule.ended(MODULE, 0)
          continue
        }
        const words = command.run({filtersets: filtersetsFor(start.tests), runsOn: goesOn})
        const lines = new StatusLines(new Pool(start, names, threads))
        const last = await keepingReport(junitFile, starts++ === 0, () => follow(words, lines))
        if (exit.code === 0) exit = last
        // It has stopped at a failure, or has not told of tests that the run will then miss.
        if (processes.isStopping || start.unanswered.length > 0) break
        schedule.ended(MODULE, last.code)
      }
      return exit
    },

    // Nextest has its own verdict on a suite with no test.
    dismiss: () =>
      having('runs', 'ignored').length > 0 || context.dryRun
        ? Promise.resolve({code: 0, interrupted: false})
        : processes.start(context.command).exit,
  }
}

/** A matcher of a filterset for exactly these names. */
function anyOf(names: readonly string[]): string {
  const escape = (char: string): string => `\\x{${char.codePointAt(0)?.toString(16)}}`
  return `/^(${names.map((name) => name.replace(/[^\w:-]/gu, escape)).join('|')})$/`
}
