import type {Planned} from '../operations/plan'
import {lapProgress} from '../planning/laps'
import type {RunReport} from '../report/types'
import type {Settings} from '../settings/settings'
import {combineOutcomes, isFailure, isSuccess, type Outcome, type Result} from '../suite/model'
import {inShard} from '../suite/shard'
import type {Test, Views} from '../views/views'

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
  {candidates, run: runId}: Planned,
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
  }
}
