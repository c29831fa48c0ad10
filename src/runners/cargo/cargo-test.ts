// `cargo test`, started twice: to list, and to run. A wrapper around each binary asks which of its tests to run.
import {availableParallelism} from 'node:os'
import path from 'node:path'
import type {ListedTest} from '../../suite/model'
import {HookedProcess} from '../conversation/hooked-process'
import {runsOn, Schedule} from '../modules/schedule'
import type {Context, Listing, Runner} from '../runner'
import {BinaryRun, type Listed, narrow} from './binary-run'
import {type CargoCommand, readCommand} from './cargo-command'
import {type Binary, listBinaries} from './list'
import type {Answer, Question} from './messages'
import {belongsTo, type Found, toUnits} from './units'

export function cargoTest(context: Context): Runner {
  const {processes, scratch} = context
  const command = readCommand(context)
  const threads = threadsOf(context, command)
  const binaries = new Map<string, Listed>()

  return {
    async list({knownIds}) {
      const found = await listBinaries(context, command)
      const units = toUnits(
        [...found.values()].flatMap(({tests, filteredOut}) => [...tests, ...filteredOut]),
        knownIds(),
      )
      for (const [key, {kind, tests}] of found)
        binaries.set(key, {kind, names: new Map(tests.map((test) => [test.name, units.get(test) as ListedTest]))})
      return toListing([...found.values()], units, command)
    },

    async run(order, observer) {
      const modules = new Map(
        [...binaries].map(([key, {names}]) => [key, {tests: [...new Set(names.values())], width: threads}]),
      )
      const schedule = new Schedule({modules, width: 1}, order, observer)
      const isGiven = context.invocation.args.includes('--no-fail-fast')
      const launch = runsOn(order) && !isGiven ? command.launch('--no-fail-fast') : command.launch()
      const cargo = new HookedProcess<Question, Answer>(context, launch)
      let current: BinaryRun | undefined
      cargo.onPoll = () => current?.read()

      function answer({key, code}: Question): Answer {
        if (processes.isStopping) return null
        if (code !== undefined) {
          current?.end(code)
          current = undefined
          schedule.ended(key, code)
        }
        const listed = binaries.get(key)
        const start = listed && schedule.next(key, (tests) => narrow(listed, tests, command) !== undefined)
        if (!start) return null
        current = new BinaryRun(start, listed, threads, path.join(scratch, 'log'))
        return current.answer(narrow(listed, start.tests, command) ?? [])
      }

      for await (const question of cargo.messages) cargo.answer(answer(question), question.file)
      return cargo.exit
    },
  }
}

function toListing(binaries: Binary[], units: Map<Found, ListedTest>, {isWhole}: CargoCommand): Listing {
  const unitsOf = (tests: Found[]): ListedTest[] => [...new Set(tests.flatMap((test) => units.get(test) ?? []))]
  const packages = binaries.map(({packageName}) => packageName)
  return {
    tests: unitsOf(binaries.flatMap(({tests}) => tests)),
    filteredOut: unitsOf(binaries.flatMap(({filteredOut}) => filteredOut)),
    wouldList: isWhole ? belongsTo(packages, [...units.keys()]) : undefined,
    bails: true,
  }
}

function threadsOf({invocation}: Context, {testOptions}: CargoCommand): number {
  const given = /--test-threads[= ](\d+)/.exec(testOptions.join(' '))?.[1]
  return Number(given ?? invocation.env.RUST_TEST_THREADS ?? process.env.RUST_TEST_THREADS) || availableParallelism()
}
