// What the charts show, gathered in one replay. Its size is bounded, whatever the suite and its history.
import {groupBy, least, sum} from '../../collections'
import {readName} from '../../log/names'
import {isFailure, OUTCOMES} from '../../suite/model'
import {measuredMs} from '../../views/health'
import {project} from '../../views/projector'
import {type Run, type Test} from '../../views/rows'
import {Views} from '../../views/views'
import type {Summary} from '../types'
import type {State} from './state'
import {coverageOf} from './summary'

const MOST_ROWS = 60
const MOST_RUNS = 40
const MOST_POINTS = 120

/** Neighbouring files, or tests where they have none. */
export interface Row {
  first: string
  last: string
  tests: number
  /** The number of runs before any of them was listed. */
  listedAfter: number
}

export interface Column {
  run: Run
  /** For each row. */
  cells: {ran: number; failed: number}[]
}

export interface Point extends Pick<Summary, 'coverage' | 'tests'> {
  run: Run
}

export interface History {
  rows: Row[]
  unit: 'file' | 'test'
  columns: Column[]
  points: Point[]
}

const nameOf = ({file, id}: Test): string => file ?? id

/** Joins neighbours into rows of about equal weight, half by number and half by time, so that the band has an even slope. */
function stretches(files: Test[][]): Test[][] {
  if (files.length <= MOST_ROWS) return files
  const times = files.map((tests) => sum(tests, (test) => measuredMs(test) ?? 0) + 1e-6)
  const total = sum(times, (ms) => ms)
  let before = 0
  const rows = groupBy(files.entries(), ([index]) => {
    const row = Math.floor((MOST_ROWS * (index / files.length + before / total)) / 2)
    before += times[index] ?? 0
    return row
  })
  return [...rows.values()].map((row) => row.flatMap(([, tests]) => tests))
}

export function gatherHistory({views, events}: State): History {
  const listed = views.listed()
  const rowOf = new Map<string, number>()
  const rows = stretches([...groupBy(listed, nameOf).values()]).map((tests, index): Row => {
    for (const {id} of tests) rowOf.set(id, index)
    const [first = '', last = ''] = [tests[0], tests.at(-1)].map((test) => test && nameOf(test))
    return {first, last, tests: tests.length, listedAfter: least(tests, (test) => test.listedAfter)}
  })

  const reported = [...views.runs.values()]
    .filter(({number}) => number !== null)
    .sort((a, b) => (a.number ?? 0) - (b.number ?? 0))
  const recent = new Map(
    reported.slice(-MOST_RUNS).map((run) => [run.id, {run, cells: rows.map(() => ({ran: 0, failed: 0}))}]),
  )
  const step = Math.ceil(reported.length / MOST_POINTS)
  const sampled = new Map(
    reported.filter((_, index) => (reported.length - 1 - index) % step === 0).map((run) => [run.id, run]),
  )
  const columns = new Set<Column>()
  const points = new Map<Run, Point>()
  const past = new Views()
  for (const event of events()) {
    project(past, event)
    if (event.type !== 'results-recorded') continue
    const runId = event.body.run ?? event.id
    const [column, run] = [recent.get(runId), sampled.get(runId)]
    if (run?.reportedAt === event.time) {
      const tests = past.listed()
      points.set(run, {run, tests: tests.length, coverage: coverageOf(tests, event.time)})
    }
    if (!column) continue
    columns.add(column)
    for (const row of event.body.tests) {
      const cell = column.cells[rowOf.get(readName(event.body.files, row).id) ?? -1]
      if (!cell || !OUTCOMES.some((outcome) => outcome === row[2])) continue
      if (!row.includes('continued', 5)) cell.ran++
      if (isFailure(row[2])) cell.failed++
    }
  }
  return {
    rows,
    unit: listed.some(({file}) => file !== null) ? 'file' : 'test',
    columns: [...columns],
    points: [...points.values()],
  }
}
