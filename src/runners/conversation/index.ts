// Our side of the conversation with a JavaScript runner. The unit is the file, and a hook in the runner does the work.
import {InputError} from '../../errors'
import {packageFile} from '../../package'
import {EndedEarly, type Exit} from '../../run/process/exit'
import type {ListedTest} from '../../suite/model'
import {programName} from '../command-line/arguments'
import type {Invocation} from '../command-line/invocation'
import type {Context, Observer, Order, Runner, Step} from '../runner'
import {HookedProcess, type Launch} from './hooked-process'
import type {Answer, Listed, Message} from './messages'
import {timetable} from './timetable'

/** The compiled file that a runner loads, such as `jest/hook`. */
export function hookFile(name: string): string {
  return packageFile(`dist/src/runners/${name}.js`)
}

/** `neutral` are the arguments that filter nothing, such as a subcommand. */
export function converse(context: Context, given: Launch, neutral: readonly string[] = []): Runner {
  const {invocation, processes, warn} = context
  const launch = withCoverageHook(given, invocation)
  let runner = new HookedProcess<Message, Answer>(context, launch)
  let listed: Listed = {files: []}

  async function follow(order: Order, observer: Observer): Promise<Exit> {
    runner.answer(timetable(order, observer))
    for await (const message of runner.messages) relay(message, observer, listed)
    return runner.exit
  }

  return {
    async list() {
      const message = await runner.firstMessage()
      if (message?.type === 'refused') throw new InputError(message.problem, message.hint)
      if (message?.type !== 'listed') {
        const problem = 'The runner ended without listing its test files; nothing was run or recorded.'
        throw new EndedEarly(problem, await runner.exit)
      }
      listed = message
      const isWhole = !message.isPartial && invocation.args.every((argument) => neutral.includes(argument))
      return {
        tests: message.files.map(asTest),
        filteredOut: message.filteredOut?.map(asTest),
        wholeFolder: isWhole ? process.cwd() : undefined,
        bails: message.bails,
        order: message.imposesOrder ? 'imposed' : undefined,
      }
    },

    async run(order, observer) {
      let exit = await follow(order, observer)
      let code = exit.code
      while (observer.ended(exit) && !listed.bails && !processes.isStopping) {
        const steps = order.steps.filter((step) => !isAnswered(step, observer))
        if (!steps[0] || (!steps[0].required && observer.timeLeft() <= 0)) break
        warn('Starting the runner again for the other tests. Its own reports will hold only those.')
        runner = new HookedProcess(context, launch)
        if ((await runner.firstMessage())?.type !== 'listed') break
        exit = await follow({...order, steps}, observer)
        code ||= exit.code
      }
      return {...exit, code}
    },

    async dismiss() {
      runner.answer(null)
      const exit = await runner.exit
      // Where there are tests, a run of none is our choice, whatever the steps after it make of that.
      return listed.files.length === 0 ? exit : {...exit, code: 0}
    },
  }
}

function withCoverageHook(launch: Launch, {program, skipsSteps}: Invocation): Launch {
  if (!skipsSteps && !program.some((word) => ['c8', 'nyc'].includes(programName(word)))) return launch
  const own = launch.env?.NODE_OPTIONS ?? process.env.NODE_OPTIONS ?? ''
  const NODE_OPTIONS = `${own} --require ${JSON.stringify(hookFile('conversation/hook-coverage'))}`
  return {...launch, env: {...launch.env, NODE_OPTIONS}}
}

function asTest(file: string): ListedTest {
  return {id: file, file}
}

function isAnswered({tests}: Step, observer: Observer): boolean {
  return tests.every((test) => observer.spentOn(test) !== undefined)
}

function relay(message: Message, observer: Observer, {filtersNames}: Listed): void {
  if (message.type === 'refused') throw new InputError(message.problem, message.hint)
  if (message.type === 'listed') {
    throw new InputError(
      'The command starts the runner more than once, and samples can follow only one.',
      'Give each start a "samples run" of its own, with its own --db.',
    )
  }
  const test = asTest(message.file)
  if (message.type !== 'finished') return observer[message.type](test)
  const {outcome, durationMs, flaky, finishedAt} = message
  // The filter may have left nothing of the file, and then it has not had its turn.
  if (outcome === 'skipped' && filtersNames) return observer.passedOver(test)
  observer.finished({...test, outcome, durationMs, flaky, finishedAt})
}
