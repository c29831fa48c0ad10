import {formatAge, formatDuration} from '../../duration'
import {count, digits} from '../../text'
import type {TestDetail} from '../types'
import {type Block, type Cell, table} from './blocks'
import {shortTime} from './style'
import {outcomeCell} from './tests'

const SHOWN = 15

export function testBlocks(detail: TestDetail, now: number): Block[] {
  const {next, history, fileChanges} = detail
  const age = (time: string | null): string => (time === null ? 'none' : formatAge(Date.parse(time), now))
  const facts: [string, Cell][] = [['Last run', detail.lastRun]]
  if (next) {
    facts.push(
      ['Due', next.dueInRuns === 1 ? 'in the next run' : `in about ${next.dueInRuns} runs`],
      ['Place', `${digits(next.place)} of ${digits(next.of)}`],
      ['Reason', next.why],
    )
  }
  for (const {change, waiting} of detail.affectedBy.slice(0, SHOWN))
    facts.push(['Affected by', `${change}, with ${count(waiting, 'test')} still waiting`])
  facts.push(
    ['Outcome', outcomeCell(detail.lastOutcome)],
    ['Last success', age(detail.lastSuccessAt)],
    ['Takes', detail.estimateMs === null ? 'not known yet' : formatDuration(detail.estimateMs)],
    ['Record', `${count(detail.runs, 'run')}, ${count(detail.failures, 'failure')}${detail.flaky ? ', flaky' : ''}`],
  )
  const timeline = [
    ...history.map(({time, run, outcome, flaky, durationMs}) => ({
      time,
      cells: [
        String(run ?? ''),
        flaky ? `${outcome} on a retry` : outcomeCell(outcome),
        durationMs === null ? '' : formatDuration(durationMs),
      ],
    })),
    ...fileChanges.map(({time, file}) => ({time, cells: ['', `${file} changed`, '']})),
  ].sort((a, b) => a.time.localeCompare(b.time))
  const rows = timeline
    .slice(-SHOWN)
    .reverse()
    .map(({time, cells}) => [shortTime(time), ...cells])
  return [
    {kind: 'title', text: detail.id},
    {kind: 'facts', rows: facts},
    table(
      [
        {name: 'Time (UTC)'},
        {name: 'Run', kind: 'number'},
        {name: 'What', kind: 'long'},
        {name: 'Took', kind: 'number'},
      ],
      rows,
      'No history in the log.',
    ),
    ...(timeline.length > SHOWN
      ? [{kind: 'note', text: `--json has the ${digits(timeline.length - SHOWN)} before these.`} as const]
      : []),
  ]
}
