import {isAllRotation} from '../../planning/ledger'
import {shardName} from '../../suite/shard'
import type {RunRow} from '../types'
import {isoTime, type State} from './state'

export function listRuns({views}: State): RunRow[] {
  return [...views.runs.values()].map(
    ({number, startedAt, runIds = [], plan, ran, failed, spentMs, elapsedMs = null, exitCode = null}) => ({
      number,
      startedAt: isoTime(startedAt),
      runIds,
      shard: plan?.shard ? shardName(plan.shard) : null,
      budgetMs: plan?.budgetMs ?? null,
      allRotation: plan ? isAllRotation(plan.ledger) : false,
      planned: plan?.planned ?? null,
      ran,
      failed,
      estimateMs: plan?.estimateMs ?? null,
      spentMs,
      elapsedMs,
      exitCode,
    }),
  )
}
