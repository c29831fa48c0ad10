import {formatAge, formatDuration} from '../../duration'
import {isFailure, isSuccess} from '../../suite/model'
import {digits} from '../../text'
import type {TestRow} from '../types'
import {type Block, type Cell, table} from './blocks'

export function outcomeCell(outcome: string | null): Cell {
  if (outcome === null) return {text: 'never run', style: 'dim'}
  return {text: outcome, style: isFailure(outcome) ? 'bad' : isSuccess(outcome) ? 'good' : 'doubt'}
}

export function testsBlocks(rows: readonly TestRow[], now: number): Block[] {
  const columns = [
    {name: 'Test', kind: 'long'},
    {name: 'Outcome'},
    {name: 'Last run'},
    {name: 'Takes', kind: 'number'},
    {name: 'Runs', kind: 'number'},
    {name: 'Failures', kind: 'number'},
  ] as const
  const cells = rows.map((row) => [
    row.id,
    outcomeCell(row.lastOutcome),
    row.lastRunAt === null ? '-' : formatAge(now - row.waitMs, now),
    row.estimateMs === null ? '-' : formatDuration(row.estimateMs),
    digits(row.runs),
    digits(row.failures) + (row.flaky ? ' (flaky)' : ''),
  ])
  return [table([...columns], cells, 'No tests.')]
}
