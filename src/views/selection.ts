// A selection names a stretch of a file's tests by its first, which keeps plans small in the log. The views tell the rest.
import {memoize} from '../collections'
import {Namer, readName, type Selection} from '../log/names'
import type {Known, Test} from './rows'
import type {Views} from './views'

/** For each listed test, by its position, the next listed test of its file. */
function successors(views: Views): (Known | undefined)[] {
  const next = new Array<Known | undefined>(views.counters.positions)
  const latestOf = memoize<string | null, {test?: Known}>(() => ({}))
  for (const test of views.tests.known) {
    if (test.status !== 'listed') continue
    const latest = latestOf(test.file)
    if (latest.test) next[latest.test.position] = test
    latest.test = test
  }
  return next
}

export function select(views: Views, tests: readonly Test[]): Selection {
  const next = successors(views)
  const namer = new Namer()
  const rows: Selection['tests'] = []
  let previous: Test | undefined
  for (const test of tests) {
    const row = rows.at(-1)
    if (row && previous && next[previous.position]?.position === test.position) row[2] = (row[2] ?? 1) + 1
    else rows.push(namer.name(test))
    previous = test
  }
  return {files: namer.files, tests: rows}
}

/** The selected tests that the views know, in order. */
export function selected(views: Views, {files, tests: rows}: Selection): Known[] {
  const next = successors(views)
  const tests: Known[] = []
  for (const row of rows) {
    let test = views.tests.find(readName(files, row).id)
    for (let left = row[2] ?? 1; test && left > 0; left--, test = next[test.position]) tests.push(test)
  }
  return tests
}
