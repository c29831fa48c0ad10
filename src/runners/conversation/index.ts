// Our side of the conversation with a JavaScript runner. The unit is the file, and a hook in the runner does the work.
import {InputError} from '../../errors'
import {packageFile} from '../../package'
import {EndedEarly, type Exit} from '../../run/process/exit'
import type {ListedTest} from '../../suite/model'
import type {Context, Observer, Order, Runner, Step} from '../runner'
import {HookedProcess, type Launch} from './hooked-process'
import type {Message} from './messages'
import {timetable} from './timetable'

/** The compiled file that a runner loads, such as `jest/hook`. */
export function hookFile(name: string): string {
  return packageFile(`dist/src/runners/${name}.js`)
}

/** `neutral` are the arguments that filter nothing, such as a subcommand. */
export function converse(context: Context, launch: Launch, neutral: readonly string[] = []): Runner {
  const {invocation, processes, warn} = context
  let runner = new HookedProcess(context, launch)
  let bails = false

  async function follow(order: Order, observer: Observer): Promise<Exit> {
    runner.answer(timetable(order, observer))
    for await (const message of runner.messages) relay(message, observer)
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
      bails = message.bails ?? false
      const isWhole = !message.isPartial && invocation.args.every((argument) => neutral.includes(argument))
      return {
        tests: message.files.map(asTest),
        filteredOut: message.filteredOut?.map(asTest),
        wholeFolder: isWhole ? process.cwd() : undefined,
        bails,
      }
    },

    async run(order, observer) {
      let exit = await follow(order, observer)
      let code = exit.code
      while (observer.ended(exit) && !bails && !processes.isStopping) {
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
      // What is around the runner, such as a check of coverage, may well object to a run of nothing.
      return {...(await runner.exit), code: 0}
    },
  }
}

function asTest(file: string): ListedTest {
  return {id: file, file}
}

function isAnswered({tests}: Step, observer: Observer): boolean {
  return tests.every((test) => observer.spentOn(test) !== undefined)
}

function relay(message: Message, observer: Observer): void {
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
  observer.finished({...test, outcome, durationMs, flaky, finishedAt})
}
