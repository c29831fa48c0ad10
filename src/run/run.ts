// `samples run`, for any runner: list, plan, run, record.
import {mkdtempSync, rmSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'
import {setImmediate} from 'node:timers/promises'
import {formatDuration} from '../duration'
import {DatabaseError, InputError, type SamplesError} from '../errors'
import type {Planned} from '../operations/plan'
import type {Project} from '../operations/project'
import {rescue} from '../operations/rescue'
import {describeRun, nothingToRun} from '../report/text/run-lines'
import type {RunReport} from '../report/types'
import type {Invocation} from '../runners/command-line/invocation'
import type {Adapter, Context, Runner} from '../runners/runner'
import type {Settings} from '../settings/settings'
import {Checkout} from '../suite/checkout'
import type {Warn} from '../text'
import type {Views} from '../views/views'
import {Learning} from './learning'
import {RunObserver} from './observer'
import {toOrder} from './order'
import {EndedEarly} from './process/exit'
import {Processes} from './process/processes'
import {Supervisor} from './process/supervisor'
import {RemoteState} from './remote-state'
import {isGoneFrom} from './retiring'
import {type Ending, Saver} from './saver'
import {adviseOfOrder, reportRun} from './summary'
import {verdict} from './verdict'

export interface Job {
  command: readonly string[]
  recognise(command: readonly string[], settings: Settings): {adapter: Adapter; invocation: Invocation}
  /** The root and the settings, given what the runner's own options say of them. */
  settle(options?: Runner['options']): {root: string; settings: Settings}
  open(root: string, settings: Settings): Project
  dryRun?: boolean
  /** Where the runner's standard output goes. */
  output: typeof process.stdout | typeof process.stderr
  say: (message: string) => void
  warn: Warn
  complain(error: SamplesError): void
  announce: Context['announce']
  /** Shows the run's last lines, and the state, where the CI service has a page for them. */
  publish(lines: readonly string[], project: Project, settings: Settings): void
}

export interface Finish {
  exitCode: number
  report?: RunReport
  /** In a dry run, what would have run. */
  planned?: Planned
}

/** Starts the runner, and leaves nothing of it behind. */
export async function run(job: Job): Promise<Finish> {
  const {root, settings} = job.settle()
  const {command, dryRun = false, warn, announce} = job
  const {adapter, invocation} = job.recognise(command, settings)
  const scratch = mkdtempSync(path.join(tmpdir(), 'samples-'))
  const processes = new Processes(job.output, scratch)
  const supervisor = new Supervisor(processes)
  supervisor.setHardTimeout(settings.hardTimeout)
  let runner: Runner | undefined
  try {
    runner = await adapter({command, invocation, root, settings, dryRun, processes, scratch, warn, announce})
    return await runWithState(job, runner, supervisor)
  } catch (error) {
    if (!(error instanceof EndedEarly)) {
      await processes.stop('SIGTERM')
      throw error
    }
    job.warn(supervisor.stop ? 'The run was stopped before any test had begun.' : error.message)
    if (supervisor.stop || error.exit.code !== 0) return {exitCode: supervisor.stop?.exitCode ?? error.exit.code}
    throw new InputError(
      'The command exited 0, but samples never heard from the runner, and cannot vouch for any test.',
      'Check that the command runs tests, and that a wrapper passes on its arguments and its environment.',
    )
  } finally {
    runner?.close?.()
    await supervisor.release()
    rmSync(scratch, {recursive: true, force: true})
  }
}

/** Opens the state, and syncs it before and after. */
async function runWithState(job: Job, runner: Runner, supervisor: Supervisor): Promise<Finish> {
  const {root, settings} = job.settle(runner.options)
  const project = job.open(root, settings)
  project.store.check()
  const dryRun = Boolean(job.dryRun || runner.options?.dryRun)
  const remote = new RemoteState(project, dryRun ? {} : settings, job)
  try {
    await remote.beforePlanning()
    const {lines = [], ...finish} = await listPlanRunRecord(job, runner, {project, settings, dryRun, supervisor})
    for (const line of lines) job.say(line)
    const exitCode = await remote.afterRecording(finish.exitCode)
    if (exitCode !== finish.exitCode) lines.push('The results could not be synced with the remote: see the log.')
    if (!dryRun) job.publish(lines, project, settings)
    return {...finish, exitCode, report: finish.report && {...finish.report, exitCode}}
  } finally {
    remote.close()
  }
}

/** `lines` sum the run up. */
async function listPlanRunRecord(
  job: Job,
  runner: Runner,
  {
    project,
    settings,
    dryRun,
    supervisor,
  }: {project: Project; settings: Settings; dryRun: boolean; supervisor: Supervisor},
): Promise<Finish & {lines?: string[]}> {
  const tracing = settings.affected && settings.mode !== 'nostate' ? {root: project.root} : undefined
  const knownIds = (): Set<string> => project.store.read((views) => new Set(views.listed().map(({id}) => id)))
  // The views are read while the runner is busy listing, and the store keeps them.
  const [listing] = await Promise.all([
    runner.list({tracing, knownIds}),
    setImmediate().then(() => project.store.preload()),
  ])

  const checkout = new Checkout(project.root)
  const planned = project.plan(
    {settings, tests: listing.tests, covers: isGoneFrom(listing, checkout), live: {pace: listing.workers}},
    {dryRun},
  )
  if (job.dryRun || planned.chosen.length === 0) {
    const exit = await runner.dismiss?.()
    return {exitCode: exit?.code || (listing.exitCode ?? 0), planned, lines: job.dryRun ? [] : [nothingToRun(settings)]}
  }

  const order = toOrder(planned, listing, checkout, settings)
  const saver = new Saver(project.recording(settings, planned.run), order.awaitSaving)
  const learning = new Learning(project, checkout, job.warn)
  const observer = new RunObserver(
    {listing, views: planned.views, checkout, settings, saver, learning, supervisor, warn: job.warn},
    runner.startsClock ? undefined : 0,
  )
  if (!runner.startsClock && observer.elapsedMs > order.budgetMs / 2 && order.budgetMs > 0)
    job.warn(`It took ${formatDuration(observer.elapsedMs)} of the budget to start and list, so few tests can run.`)
  if (dryRun) return {exitCode: (await runner.run(order, observer)).code}

  supervisor.onStop = ({cause}) => {
    if (cause === 'timeout')
      job.warn(`The hard timeout of ${formatDuration(settings.hardTimeout ?? 0)} has passed; stopping the runner.`)
    saver.saveSoFar()
  }
  if (order.learn.length > 0) void learning.readAhead(listing, order.learn)
  let exitCode: number | undefined
  let state = planned.views
  try {
    const exit = await runner.run(order, observer)
    observer.ended(exit)
    exitCode = supervisor.stop?.exitCode ?? verdict(listing.exitCode || exit.code, order, observer, job.warn)
  } finally {
    supervisor.onStop = undefined
    state = saveLast(job, project, saver, {elapsedMs: Math.ceil(observer.elapsedMs), exitCode}) ?? state
  }

  learning.saveLast()

  const happened = {
    results: observer.results,
    interrupted: [...saver.running.keys()],
    elapsedMs: Math.round(observer.elapsedMs),
    exitCode,
  }
  const report = reportRun(happened, planned, state, settings)
  const advice = settings.by === 'file' ? [] : adviseOfOrder(observer.results, planned, order)
  return {exitCode, report, lines: [...advice, ...describeRun(report, state, settings)]}
}

/** Returns the state as saved. If it cannot be saved, the results are kept in a file and the run's outcome stands. */
function saveLast(job: Job, project: Project, saver: Saver, ending: Ending): Views | undefined {
  try {
    if (ending.elapsedMs > 0 || ending.exitCode) saver.saveLast(ending)
    return project.store.read((views) => views)
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error
    job.complain(rescue(error, saver.unsaved, project.store.file.path))
    return undefined
  }
}
