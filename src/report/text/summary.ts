import {formatAge, formatDuration} from '../../duration'
import {count, digits} from '../../text'
import type {Summary} from '../types'
import type {Block, Cell} from './blocks'
import {bar, percent, type Style} from './style'

const NAMED = 5

export function summaryBlocks(summary: Summary, now: number): Block[] {
  const {tests, coverage, longestWait, lap, startedAt, lastRunAt} = summary
  const share = (part: number): string =>
    `${bar(part / (tests || 1), 20)} ${percent(part, tests).padStart(4)}  ${digits(part)} of ${digits(tests)}`
  const age = (time: string): string => formatAge(Date.parse(time), now)
  const history =
    startedAt && lastRunAt
      ? `, ${count(summary.runs, 'run')} (first ${age(startedAt)}, last ${age(lastRunAt)})`
      : ', no runs yet'

  const covered: [string, Cell][] = [
    ['Last day', share(coverage.day)],
    ['Last week', share(coverage.week)],
    ['Last month', share(coverage.month)],
  ]
  if (lap) covered.push([`Lap ${lap.number}`, share(lap.done)])

  const health: [string, Cell][] = [
    ['Longest wait', longestWait ? `${formatDuration(longestWait.waitMs)}, ${longestWait.id}` : '-'],
    ['Never run', digits(summary.neverRun)],
    ...named('Failing', summary.failing, 'bad'),
    ...named('Flaky', summary.flaky, 'doubt'),
  ]
  if (summary.silent.length > 0) health.push(...named('Never reports', summary.silent, 'bad'))
  if (summary.skipped > 0) health.push(['Skipped', `${digits(summary.skipped)}, counted above as run`])
  if (summary.skippedSinceFailing.length > 0)
    health.push(...named('Failed, then skipped', summary.skippedSinceFailing, 'doubt'))
  for (const {number, exitCode} of summary.brokenRuns)
    health.push([`Run ${number}`, {text: `exited ${exitCode}, though no test failed: see its output`, style: 'bad'}])
  if (summary.retired > 0) health.push(['Retired', digits(summary.retired)])
  if (summary.unmatched > 0)
    health.push(['Unmatched', `${count(summary.unmatched, 'result id')} that no list has held`])
  if (summary.forecast) {
    const {terms, weekly} = describeForecast(summary.forecast)
    health.push(['A lap takes', `${count(summary.forecast.runsPerLap, 'run')} ${terms}`], ['A lap a week', weekly])
  }
  return [
    {kind: 'title', text: count(tests, 'test') + history},
    {kind: 'facts', rows: covered},
    {kind: 'facts', rows: health},
  ]
}

export function describeForecast({
  suiteMs,
  budgetMs,
  limit,
  runsPerWeek,
  weeklyBudgetMs,
}: NonNullable<Summary['forecast']>): {terms: string; weekly: string} {
  const bounds = [budgetMs !== null && formatDuration(budgetMs), limit !== null && count(limit, 'test')].filter(Boolean)
  return {
    terms: `of ${bounds.join(' or ') || 'any length'}, for ${formatDuration(suiteMs)} of tests`,
    weekly: `needs a budget of ${formatDuration(weeklyBudgetMs)}, at ${count(runsPerWeek, 'run')} a week`,
  }
}

function named(label: string, ids: readonly string[], style: Style): [string, Cell][] {
  const rows = ids.slice(0, NAMED).map((id): [string, Cell] => ['', {text: id, style}])
  if (ids.length > NAMED) rows.push(['', `and ${digits(ids.length - NAMED)} more`])
  return [[label, digits(ids.length)], ...rows]
}
