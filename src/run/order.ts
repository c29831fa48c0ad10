// Goes down a planned order on the real clock.
import {sum} from '../collections'
import {formatDuration} from '../duration'
import {lastPace} from '../operations/plan'
import {Pacer} from '../planning/batches'
import {isGuessed} from '../planning/estimates'
import type {Unit} from '../planning/units'
import {DEFAULTS} from '../settings/settings'
import {count, digits, few} from '../text'
import type {Test} from '../views/views'
import type {Exit} from './process/processes'
import type {PlannedRun} from './planned-run'
import type {RunObserver} from './observer'

/** Leaves room for the rest of the command within the 32,767 characters that Windows allows. */
const COMMAND_CHARACTERS = 24_000
/** A batch, its first test alone, and then the rest: if all these die without a word, the runner itself is broken. */
const GIVE_UP_AFTER = 3

/** Returns the runner's exit code. */
export async function execute(run: PlannedRun, observer: RunObserver): Promise<number> {
  const {runner, planned, settings} = run
  const order = [...planned.chosen, ...planned.deferred]
  const allowed = order.slice(0, Math.max(settings.limit ?? Infinity, planned.chosen.length))
  const first = order.find((unit) => unit.reason !== 'always')
  const isRequired = (unit: Unit): boolean => unit === first || unit.reason === 'always'
  if (!runner.keepsTime) return inBatches(run, observer, allowed, isRequired)

  const steps = allowed.map((unit) => ({tests: run.listed(unit), required: isRequired(unit)}))
  const beyondLimit = order.slice(allowed.length).flatMap((unit) => run.listed(unit))
  const exit = await runner.run({steps, beyondLimit, awaitSaving: settings.writeImmediately}, observer)
  observer.settleRunning(exit)
  return exit.code
}

async function inBatches(
  run: PlannedRun,
  observer: RunObserver,
  order: Unit[],
  isRequired: (unit: Unit) => boolean,
): Promise<number> {
  const {runner, listing, planned, settings, supervisor} = run
  const measured = order.filter((unit) => !unit.tests.some(isGuessed)).length
  const pacer = new Pacer(settings.budget ?? DEFAULTS.budget, measured, lastPace(planned.views, settings.shard))
  const queue = [...order.filter(isRequired), ...order.filter((unit) => !isRequired(unit))]
  let code = listing.exitCode ?? 0
  /** After a batch has died without a word, its units run alone, to find the one that kills the runner. */
  const suspects = new Set<Unit | undefined>()
  let muteInARow = 0

  while (!supervisor.stop && muteInARow < GIVE_UP_AFTER) {
    const size = pacer.size(queue, observer.timeLeft(), {
      required: queue.filter(isRequired).length,
      units: runner.oneAtATime || suspects.has(queue[0]) ? 1 : Infinity,
      characters: runner.takesArguments ? COMMAND_CHARACTERS : Infinity,
    })
    if (size === 0) break
    const batch = queue.splice(0, size)
    const {exit, unanswered, isMute} = await runBatch(run, observer, pacer, batch)
    code ||= exit.code
    if (exit.interrupted || (exit.code !== 0 && listing.bails)) break
    if (exit.code !== 0) queue.unshift(...unanswered) // The runner ended before it got to them.
    muteInARow = isMute ? muteInARow + 1 : 0
    if (isMute && size === 1) suspects.clear()
    else if (isMute) for (const unit of batch) suspects.add(unit)
  }
  return code
}

/** A batch is mute if the runner failed without naming any test of it. */
async function runBatch(
  run: PlannedRun,
  observer: RunObserver,
  pacer: Pacer,
  batch: Unit[],
): Promise<{exit: Exit; unanswered: Unit[]; isMute: boolean}> {
  const {runner, listing, settings, supervisor, saver} = run
  const pending = (): Test[] => batch.flatMap((unit) => unit.tests).filter(({id}) => !observer.spent.has(id))
  const asked = pending()
  const budget = settings.budget ?? DEFAULTS.budget
  const spent = `${formatDuration(observer.elapsedMs)}${Number.isFinite(budget) ? ` of ${formatDuration(budget)}` : ''}`
  const what = asked.length === 1 ? asked[0]?.id : count(asked.length, 'test')
  run.announce(observer.elapsedMs / budget, `${spent} spent, ${digits(observer.spent.size)} done. Running ${what}.`)

  // Of a runner that tells nothing until it ends, the first test without a result is taken to be the one running.
  const presumeRunning = (): void =>
    pending()
      .slice(0, 1)
      .forEach((test) => saver.started(test))
  if (listing.blind) presumeRunning()
  observer.firstStartAt = undefined
  const began = performance.now()
  const exit = await runner.run({steps: [{tests: run.listed({tests: asked}), required: true}]}, observer)
  const wallMs = performance.now() - began
  const wasStopped = Boolean(supervisor.stop) || exit.interrupted
  if (listing.blind) saver.running.clear()
  const isMute = exit.code !== 0 && !wasStopped && saver.running.size === 0 && pending().length === asked.length
  if ((listing.blind && wasStopped) || (isMute && batch.length === 1)) presumeRunning()
  observer.settleRunning(exit)

  if (exit.code === 0 && !wasStopped && pending().length > 0) {
    run.warn(`The runner was asked for ${few(pending().map(({id}) => id))}, and gave no result.`)
    for (const test of pending()) saver.passedOver(test)
  }
  const isAnswered = (unit: Unit): boolean => unit.tests.every(({id}) => observer.spent.has(id))
  const spentOn = (unit: Unit): number => sum(unit.tests, ({id}) => observer.spent.get(id) ?? 0)
  pacer.learn(batch.filter(isAnswered), spentOn, wallMs, listing.blind ? 0 : (observer.firstStartAt ?? began) - began)
  return {exit, unanswered: batch.filter((unit) => !isAnswered(unit)), isMute}
}
