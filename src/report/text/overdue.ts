import {formatDuration} from '../../duration'
import {count, digits} from '../../text'
import type {Overdue} from '../queries/overdue'
import type {Block} from './blocks'
import {testsBlocks} from './tests'

const SHOWN = 20

export function describeOverdue({maxAge, tests}: Overdue): string {
  if (tests.length === 0) return 'No test is known, so none is covered'
  return `${count(tests.length, 'test')} waited longer than ${formatDuration(maxAge)}`
}

export function overdueBlocks(overdue: Overdue, now: number): Block[] {
  const {tests} = overdue
  const blocks: Block[] = [{kind: 'title', text: describeOverdue(overdue)}]
  if (tests.length > 0) blocks.push(...testsBlocks(tests.slice(0, SHOWN), now))
  if (tests.length > SHOWN)
    blocks.push({
      kind: 'note',
      text: `"samples inspect tests --only stale" has the other ${digits(tests.length - SHOWN)}.`,
    })
  return blocks
}
