// The views of `inspect`. Each gives what `--json` prints, and the same as blocks for people.
import type {Event} from '../log/events'
import {toEventEntry} from './queries/events'
import {listFiles} from './queries/files'
import {findTests, type Query} from './queries/filters'
import {listRuns} from './queries/runs'
import type {State} from './queries/state'
import {summarise} from './queries/summary'
import {describeTest} from './queries/test-detail'
import {toTestRow} from './queries/tests'
import type {Block} from './text/blocks'
import {eventsBlocks} from './text/events'
import {filesBlocks} from './text/files'
import {runsBlocks} from './text/runs'
import {summaryBlocks} from './text/summary'
import {testBlocks} from './text/test-detail'
import {testsBlocks} from './text/tests'

export interface Report {
  data: unknown
  blocks(): Block[]
}

interface View {
  /** The parts of a query that it heeds. */
  takes: (keyof Query)[]
  /** `spellings` are those of the id that was asked about. */
  report(state: State, query: Query, spellings: string[]): Report
}

function report<T>(data: T, blocks: (data: T) => Block[]): Report {
  return {data, blocks: () => blocks(data)}
}

export const VIEWS = {
  summary: {takes: [], report: (state) => report(summarise(state), (summary) => summaryBlocks(summary, state.now))},
  tests: {
    takes: ['only', 'sort', 'match', 'top'],
    report: (state, query) =>
      report(
        findTests(state, query)
          .slice(0, query.top)
          .map((test) => toTestRow(test, state.now)),
        (rows) => testsBlocks(rows, state.now),
      ),
  },
  test: {
    takes: [],
    report: (state, _, spellings) => report(describeTest(state, spellings), (detail) => testBlocks(detail, state.now)),
  },
  files: {
    takes: ['only', 'match', 'top'],
    report: (state, query) => report(listFiles(state, findTests(state, query)).slice(0, query.top), filesBlocks),
  },
  runs: {
    takes: ['since', 'top'],
    report: (state, {since = -Infinity, top = Infinity}) =>
      report(
        listRuns(state)
          .filter(({startedAt}) => Date.parse(startedAt) >= since)
          .slice(-top),
        runsBlocks,
      ),
  },
  events: {
    takes: ['type', 'since', 'top'],
    report(state, {type, since = -Infinity, top = Infinity}) {
      const events: Event[] = []
      for (const event of state.events()) {
        if (event.time >= since && event.type === (type ?? event.type) && events.push(event) > top) events.shift()
      }
      return report(events.map(toEventEntry), () => eventsBlocks(events))
    },
  },
} satisfies Record<string, View>
