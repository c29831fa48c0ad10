import {formatDuration} from '../../duration'
import {digits} from '../../text'
import type {FileRow} from '../types'
import {type Block, type Cell, table} from './blocks'

export function filesBlocks(rows: readonly FileRow[]): Block[] {
  const cells = rows.map((row): Cell[] => [
    row.file ?? '(no file)',
    digits(row.tests),
    row.failing > 0 ? {text: digits(row.failing), style: 'bad'} : '0',
    digits(row.neverRun),
    formatDuration(row.estimateMs),
    formatDuration(row.waitMs),
    row.changed ? {text: 'due', style: 'doubt'} : row.digest === null ? '-' : 'none seen',
  ])
  const numbers = ['Tests', 'Failing', 'Never run', 'Takes', 'Longest wait'].map((name) => ({
    name,
    kind: 'number' as const,
  }))
  return [table([{name: 'File', kind: 'long'}, ...numbers, {name: 'Change'}], cells, 'No files.')]
}
