import {formatDuration} from '../../duration'
import {digits} from '../../text'
import type {RunRow} from '../types'
import {type Block, type Cell, table} from './blocks'
import {shortTime} from './style'

export function runsBlocks(rows: readonly RunRow[]): Block[] {
  const time = (ms: number | null): string => (ms === null ? '-' : formatDuration(ms))
  const cells = rows.map((run): Cell[] => [
    String(run.number ?? '-'),
    shortTime(run.startedAt),
    run.planned === null ? '-' : digits(run.planned),
    digits(run.ran),
    run.failed > 0 ? {text: digits(run.failed), style: 'bad'} : '0',
    time(run.estimateMs),
    time(run.spentMs),
    time(run.budgetMs),
    [
      run.number === null && 'no results',
      run.failed === 0 && run.exitCode && `exit code ${run.exitCode}`,
      run.shard && `shard ${run.shard}`,
      run.allRotation && 'all rotation',
      ...run.runIds,
    ]
      .filter(Boolean)
      .join(', '),
  ])
  const numbers = ['Planned', 'Ran', 'Failed', 'Estimated', 'Spent', 'Budget'].map((name) => ({
    name,
    kind: 'number' as const,
  }))
  return [
    table([{name: 'Run', kind: 'number'}, {name: 'Started (UTC)'}, ...numbers, {name: 'Notes'}], cells, 'No runs.'),
  ]
}
