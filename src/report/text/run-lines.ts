// The few lines that `plan`, `record` and `run` end with.
import type {Affected, Recorded, Synced} from '../../api'
import {groupBy} from '../../collections'
import {formatAge, formatDuration} from '../../duration'
import {isAllRotation} from '../../planning/ledger'
import type {Arrangement} from '../../planning/planner'
import {estimateOf} from '../../planning/units'
import {DEFAULTS, type Settings} from '../../settings/settings'
import {shardName} from '../../suite/shard'
import {count, digits, few} from '../../text'
import type {Views} from '../../views/views'
import type {RunReport} from '../types'
import {percent} from './style'

const NAMED = 10

export function describePlan(
  {chosen, deferred, account, views, affected}: Arrangement & {views: Views; affected?: Affected},
  settings: Settings,
): string[] {
  const reasons = [...groupBy(chosen, (unit) => unit.reason)].map(
    ([reason, units]) => `${digits(units.length)} ${reason}`,
  )
  const total = count(chosen.length + deferred.length, settings.by ?? 'test')
  const lines = [
    chosen.length === 0
      ? nothingToRun(settings)
      : `Planned ${digits(chosen.length)} of ${total} (${reasons.join(', ')}): about ${formatDuration(estimateOf(chosen))}${ofBudget(settings)}.`,
  ]
  if (isAllRotation(account.ledger))
    lines.push('This run is all rotation, as urgent tests left it less than half before.')
  return [...lines, ...describeAffected(affected), describeState(views, settings)]
}

export function nothingToRun({shard}: Settings): string {
  return shard ? `Shard ${shardName(shard)} has no tests, so there is nothing to run.` : 'There are no tests to run.'
}

/** A cache that is never saved shows here as a state that is always new. */
function describeState({counters: {runs, startedAt}}: Views, {mode}: Settings): string {
  if (mode === 'nostate') return 'Mode nostate: nothing is stored.'
  return `State: ${count(runs, 'run')}, begun ${formatAge(startedAt ?? Date.now(), Date.now())}.`
}

export function describeRecorded({passed, failed, skipped, duplicate}: Recorded): string {
  if (duplicate) return 'These results, or later ones, were already recorded; nothing was added.'
  return `Recorded ${count(passed + failed + skipped, 'test')}: ${outcomes(passed, failed, skipped)}.`
}

export function describeSynced({fetched, pushed}: Synced): string {
  return `Synced: fetched ${count(fetched, 'event')}, pushed ${digits(pushed)}.`
}

export function describeRun(report: RunReport, views: Views, settings: Settings): string[] {
  const {passed, failed, skipped, interrupted, deferred, stillFailing, lap} = report
  const ran = passed + failed.length + skipped
  const lines = [
    `Ran ${count(ran, 'test')} in ${formatDuration(report.elapsedMs)}${ofBudget(settings)}: ` +
      `${outcomes(passed, failed.length, skipped)}; ${digits(deferred)} deferred.`,
    ...failed.slice(0, NAMED).map((id) => `Failed: ${id}`),
  ]
  if (failed.length > NAMED)
    lines.push(`"samples inspect tests --only failing" names the other ${digits(failed.length - NAMED)}.`)
  if (report.exitCode !== 0 && failed.length === 0 && interrupted.length === 0)
    lines.push(`The exit code is ${report.exitCode}, though no test failed: see the output above.`)
  if (interrupted.length > 0) lines.push(`Interrupted, and sent to the back of the queue: ${few(interrupted)}.`)
  if (stillFailing.length > 0) {
    lines.push(
      `This run did not get to ${count(stillFailing.length, 'test')} that failed earlier: ${few(stillFailing)}.`,
    )
  }
  const progress =
    lap && `Lap ${lap.number}: ${digits(lap.done)} of ${count(lap.total, 'test')} (${percent(lap.done, lap.total)}). `
  return [...lines, ...describeAffected(report.affected), (progress ?? '') + describeState(views, settings)]
}

function describeAffected(affected: Affected | undefined): string[] {
  if (!affected?.tests) return []
  const {changes, tests, waiting} = affected
  return [`Changes to ${few(changes)} affect ${count(tests, 'test')}; ${digits(waiting)} still waiting.`]
}

function ofBudget({budget = DEFAULTS.budget}: Settings): string {
  return Number.isFinite(budget) ? ` of a ${formatDuration(budget)} budget` : ''
}

function outcomes(passed: number, failed: number, skipped: number): string {
  return `${digits(passed)} passed, ${digits(failed)} failed${skipped > 0 ? `, ${digits(skipped)} skipped` : ''}`
}
