// Any runner, described by a list command, a run command with a placeholder for the ids, and the reports to read.
import {InputError} from '../../errors'
import {readList} from '../../formats/lists'
import {EndedEarly, type Exit} from '../../run/process/exit'
import type {ListedTest} from '../../suite/model'
import type {Adapter, Observer, Order} from '../runner'
import {Batches} from './batches'
import {checkPlaceholders, fill, holdsIds} from './placeholders'
import {readNewReports, reportStamps} from './reports'

/** Leaves room for the rest of the command within the 32,767 characters that Windows allows. */
const COMMAND_CHARACTERS = 24_000

export const anyCommand: Adapter = (context) => {
  const {command, settings, processes, scratch, root, warn} = context
  const {listCommand, reports = []} = settings
  if (listCommand === undefined)
    throw new InputError('The runner "command" needs a way to list its tests.', 'Give --list-command.')
  checkPlaceholders(command)

  let listed: ListedTest[] = []

  async function start(tests: ListedTest[], observer: Observer): Promise<Exit> {
    const ids = tests.map(({id}) => id)
    const before = reportStamps(reports)
    const began = performance.now()
    const exit = await processes.start(fill(command, ids, scratch)).exit
    if (reports.length > 0) await readNewReports(context, before, observer)
    else if (!exit.interrupted && !processes.isStopping) {
      const outcome = exit.code === 0 ? 'passed' : 'failed'
      for (const test of tests) observer.finished({...test, outcome, durationMs: performance.now() - began})
    }
    return exit
  }

  return {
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
      listed = tests
      return {tests, wholeFolder: complete ? root : undefined}
    },

    run: (order, observer) =>
      new Batches(context, order.ownOrder ? inListedOrder(order, listed) : order, observer, (tests) =>
        start(tests, observer),
      ).run({
        // With no report, the exit code is the only result.
        steps: reports.length === 0 ? 1 : Infinity,
        characters: command.some(holdsIds) ? COMMAND_CHARACTERS : Infinity,
      }),
  }
}

function inListedOrder(order: Order, listed: readonly ListedTest[]): Order {
  const places = new Map<ListedTest | undefined, number>(listed.map((test, place) => [test, place]))
  const steps = order.steps.toSorted((a, b) => (places.get(a.tests[0]) ?? 0) - (places.get(b.tests[0]) ?? 0))
  return {...order, steps}
}
