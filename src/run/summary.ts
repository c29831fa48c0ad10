import {groupBy} from '../collections'
import type {Planned} from '../operations/plan'
import {summariseChanges} from '../planning/affected'
import {lapProgress} from '../planning/laps'
import type {RunReport} from '../report/types'
import type {Order} from '../runners/runner'
import type {Settings} from '../settings/settings'
import {combineOutcomes, isFailure, isSuccess, type Outcome, type Result} from '../suite/model'
import {inShard} from '../suite/shard'
import {few} from '../text'
import {type Test} from '../views/rows'
import type {Views} from '../views/views'

export interface Happened {
  results: readonly Result[]
  interrupted: string[]
  elapsedMs: number
  exitCode: number
}

/**
 * Counts from what the runner said, so that the report is right even if the state could not be saved. The lap and the
 * earlier failures are of the whole shard, as in `inspect`, even where the runner listed only a part.
 */
export function reportRun(
  {results, interrupted, elapsedMs, exitCode}: Happened,
  {candidates, changes, run: runId}: Planned,
  views: Views,
  settings: Settings,
): RunReport {
  const outcomes = new Map<string, Outcome>()
  for (const {id, outcome} of results) outcomes.set(id, combineOutcomes(outcomes.get(id) ?? outcome, outcome))
  const having = (holds: (outcome: Outcome) => boolean): string[] =>
    [...outcomes].filter(([, outcome]) => holds(outcome)).map(([id]) => id)
  const isUnreached = ({id}: Test): boolean => !outcomes.has(id) && !interrupted.includes(id)
  const suite = views.listed().filter(inShard(settings))
  const run = settings.mode === 'nostate' ? undefined : views.runs.get(runId ?? '')
  return {
    passed: having(isSuccess).length,
    failed: having(isFailure),
    skipped: having((outcome) => outcome === 'skipped').length,
    interrupted,
    deferred: candidates.filter(isUnreached).length,
    stillFailing: suite.filter((test) => isFailure(test.outcome) && isUnreached(test)).map((test) => test.id),
    elapsedMs,
    lap: run ? lapProgress(run, suite) : null,
    exitCode,
    ...(settings.affected && {affected: summariseChanges(changes, (test) => !outcomes.has(test.id))}),
  }
}

/** Points to `--by file` if a test has failed that ran without those before it in its file. */
export function adviseOfOrder(results: readonly Result[], {candidates}: Planned, order: Order): string[] {
  const failed = results.filter(({outcome}) => isFailure(outcome))
  if (failed.length === 0) return []
  const turns = new Map(results.map(({id}, turn) => [id, order.ownOrder ? 0 : turn]))
  const byFile = groupBy(candidates, (test) => test.file)
  const outOfTurn = failed.filter(({id, file}) => {
    const ids = (file ? (byFile.get(file) ?? []) : []).map((test) => test.id)
    const earlier = ids.slice(0, Math.max(0, ids.indexOf(id)))
    return earlier.some((other) => (turns.get(other) ?? Infinity) > (turns.get(id) ?? 0))
  })
  if (outOfTurn.length === 0) return []
  const names = few([...new Set(outOfTurn.map(({id}) => id))])
  return [`${names} ran without earlier tests of the same file. If tests build on each other, give --by file.`]
}
