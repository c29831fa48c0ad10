// What Maven and Gradle share. A first build compiles and lists, and a second runs what there is time for.
import {ExitCode, InputError} from '../../errors'
import {packageFile} from '../../package'
import {EndedEarly, type Exit} from '../../run/process/exit'
import type {ListedTest} from '../../suite/model'
import {few} from '../../text'
import {HookedProcess, type Launch} from '../conversation/hooked-process'
import {runsOn, Schedule} from '../modules/schedule'
import type {Start} from '../modules/start'
import type {Context, Listing, Observer, Order, Runner} from '../runner'
import {type JvmModule, readModules, topLevel} from './classes'
import {type Answer, type ListedModule, type Message, type Task, TASK_VARIABLE} from './messages'

export interface BuildTool {
  name: string
  launch: Launch
  /** Builds that go further, tried in turn if the one before fails. */
  fallbacks?: Launch[]
  /** Which of the tests that were not listed are gone. */
  covers(modules: readonly ListedModule[]): Pick<Listing, 'wholeFolder' | 'wholeFiles' | 'filteredOut'>
  /** For a tool whose hook does not tell the results. */
  reports?: {
    /** Removes those that an earlier build has written of these classes, as the plain command would replace them. */
    clear(folder: string, tests: readonly ListedTest[]): void
    watch(folder: string, start: Start<ListedTest>): Watch
  }
}

export interface Watch {
  /** `isLast` once the start has ended. */
  read(isLast: boolean): Promise<void>
}

/** The folder with the Java sources of a hook. They are compiled by the user's JDK, against the user's build tool. */
export function hookFolder(runner: string): string {
  return packageFile(`src/runners/${runner}/hook`)
}

export function jvmRunner(context: Context, tool: BuildTool): Runner {
  let listed: ListedModule[] = []
  let suite = readModules([])

  return {
    async list() {
      listed = await listModules(context, tool.name, tool.launch, ...(tool.fallbacks ?? []))
      suite = readModules(listed)
      return {tests: suite.tests, ...tool.covers(listed), bails: true}
    },

    run(order, observer) {
      const width = listed[0]?.modulesAtOnce ?? 1
      return runModules(context, tool, {modules: suite.modules, width}, order, observer)
    },

    // With no test that we know for one, the verdict is the plain command's.
    dismiss: () =>
      suite.tests.length > 0 || context.dryRun
        ? Promise.resolve({code: 0, interrupted: false})
        : context.processes.start(context.command).exit,
  }
}

function startBuild(context: Context, launch: Launch, task: Task): HookedProcess<Message, Answer> {
  return new HookedProcess(context, {...launch, env: {...launch.env, [TASK_VARIABLE]: task}})
}

async function listModules(
  context: Context,
  name: string,
  launch: Launch,
  ...fallbacks: Launch[]
): Promise<ListedModule[]> {
  context.announce(0, `Compiling with ${name}, to list the tests.`)
  const build = startBuild(context, launch, 'list')
  const modules: ListedModule[] = []
  let isWhole = false
  for await (const message of build.messages) {
    if (message.type === 'refused') throw new InputError(message.problem, message.hint)
    if (message.type === 'module') modules.push(message)
    isWhole ||= message.type === 'listed'
  }
  const exit = await build.exit
  if (exit.code === 0 && isWhole) return modules
  const [next, ...later] = fallbacks
  if (next && isWhole && !exit.interrupted && !context.processes.isStopping)
    return listModules(context, name, next, ...later)
  throw new EndedEarly(`${name} ended before it had listed its tests; nothing was run or recorded.`, exit)
}

async function runModules(
  context: Context,
  tool: BuildTool,
  suite: {modules: Map<string, JvmModule>; width: number},
  order: Order,
  observer: Observer,
): Promise<Exit> {
  const schedule = new Schedule(suite, order, observer)
  const build = startBuild(context, tool.launch, runsOn(order) ? 'run-on' : 'run')
  const starts = new Map<string, {start: Start<ListedTest>; byId: Map<string, ListedTest>; watch?: Watch}>()
  const hasAsked = new Set<string>()
  const heard = {results: 0, silent: 0}
  const readReports = async (isLast: boolean): Promise<void> => {
    for (const {watch} of starts.values()) await watch?.read(isLast)
  }
  build.onPoll = () => readReports(false)

  async function end(name: string, hasFailed: boolean): Promise<void> {
    const {start, watch} = starts.get(name) ?? {}
    await watch?.read(true)
    if (!start || context.processes.isStopping) return
    starts.delete(name)
    const silent = start.unanswered.filter((test) => !start.running.has(test)).map(({id}) => id)
    heard.results += start.outcomes.size
    heard.silent += silent.length
    if (!hasFailed && silent.length > 0)
      context.warn(`${tool.name} ran no test of ${few(silent)}. If that is right, exclude such classes in the build.`)
    schedule.ended(name, Number(hasFailed))
  }

  function next(name: string, reports?: string): Answer {
    const module = suite.modules.get(name)
    const isFirst = !hasAsked.has(name)
    hasAsked.add(name)
    if (context.processes.isStopping) return null
    if (!module?.tests.length) return isFirst ? [] : null
    if (isFirst && reports) tool.reports?.clear(reports, module.tests)
    const start = schedule.next(name)
    if (schedule.isPartial) build.markPartial()
    if (!start) return null
    const byId = new Map(start.tests.map((test) => [test.id, test]))
    starts.set(name, {start, byId, watch: reports ? tool.reports?.watch(reports, start) : undefined})
    return [...module.tests.map(({id}) => id).filter((id) => !byId.has(id)), ...(isFirst ? [] : module.others)]
  }

  for await (const message of build.messages) {
    if (message.type === 'refused') throw new InputError(message.problem, message.hint)
    if (message.type === 'asks') {
      await end(message.module, message.lastFailed)
      build.answer(next(message.module, message.reports), message.file)
    } else if (message.type === 'started' || message.type === 'finished') {
      for (const [name, {start, byId}] of starts) {
        const test = (message.module ?? name) === name && byId.get(topLevel(message.className))
        if (!test) continue
        if (message.type === 'started') start.started(test)
        else if (message.outcome) start.finished(test, {outcome: message.outcome, durationMs: message.durationMs})
        else start.paused(test)
      }
    }
  }
  await readReports(true)
  const exit = await build.exit
  if (exit.code !== 0 || heard.results > 0 || heard.silent === 0) return exit
  // One class may have its reasons for silence. If all are silent, the build is broken, though it says nothing.
  context.warn(`${tool.name} ran none of the classes that it was given. Check that the plain command runs any.`)
  return {...exit, code: ExitCode.checkFailed}
}
