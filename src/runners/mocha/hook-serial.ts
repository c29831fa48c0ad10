// Mocha in one process. All files are loaded, as without samples, and their suites are then run file by file.
import path from 'node:path'
import {once} from '../../collections'
import type {Outcome} from '../../suite/model'
import type {Conversation} from '../conversation/hook'
import type {Schedule} from '../conversation/hook-schedule'
import {now} from '../conversation/timekeeper'
import type {Mocha, Next, Runner, Suite, Test} from './hook-types'

/** What Mocha runs of a file in one stretch: its tests outside any suite, or one of its suites. */
type Part = {file: string; tests: Test[]} | {file: string; suite: Suite}

interface Plan {
  schedule: Schedule
  parts: Part[]
}

export function serialRunner(mocha: Mocha, conversation: Conversation): Mocha['_runnerClass'] {
  const plan = once(() => list(mocha, conversation))
  // Before the global set-up, unless the suites are yet to be declared.
  if (!mocha.options.delay) plan()

  return class extends mocha._runnerClass {
    /** The root's hooks run around this, and its suites would follow it. Here the parts take the place of both. */
    override runTests(root: Suite, next: Next): void {
      const planned = root.root && plan()
      if (!planned) return super.runTests(root, next)
      const {schedule, parts} = planned
      const finishPart = observe(this, schedule)
      const {tests, suites} = root
      root.suites = []

      const runFrom = (index: number, failed?: Suite): void => {
        const isOver = failed || this._abort || (mocha.options.bail && this.failures > 0)
        while (!isOver && parts[index] && !mayRun(parts[index] as Part, schedule)) index++
        const part = parts[index]
        if (isOver || !part) {
          // Told that the root has failed, Mocha passes over its suites, and goes on with its `after` hooks.
          Object.assign(root, {tests, suites})
          return next(root)
        }
        const began = now()
        const goOn: Next = (failure) => {
          finishPart(part.file, now() - began)
          runFrom(index + 1, failure === root ? root : undefined)
        }
        this.suite = root
        if ('suite' in part) return this.runSuite(part.suite, goOn)
        root.tests = part.tests
        super.runTests(root, goOn)
      }
      runFrom(0)
    }
  }
}

/** What belongs to no file, such as a suite of a `--file` or a `--require`, is in every run. */
function mayRun({file}: Part, schedule: Schedule): boolean {
  return file === '' || schedule.tryStart(file)
}

/** A file without tests holds root hooks or other set-up, so it is no unit. */
function list({suite: root, options, files}: Mocha, conversation: Conversation): Plan | undefined {
  const setUp = new Set(options.file?.map((file) => path.resolve(file)))
  const all = partsOf(root, setUp)
  if (root.hasOnly()) root.filterOnly()
  const isWanted = (test: Test): boolean =>
    (options.grep ? test.fullTitle().search(options.grep) >= 0 : true) !== Boolean(options.invert)
  const parts = partsOf(root, setUp).filter((part) => testsOf(part).some(isWanted))
  const places = new Map(files.map((file, index) => [path.resolve(file), index]))
  const named = parts.map(({file}) => file).filter(Boolean)
  if (named.length === 0) return void conversation.listNothing()

  const schedule = conversation.list({
    files: named.toSorted((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0)),
    filteredOut: all.map(({file}) => file).filter(Boolean),
    bails: options.bail,
    imposesOrder: options.sort,
  })
  return {schedule, parts: [...parts.filter(({file}) => !file), ...schedule.arrange(parts, ({file}) => file)]}
}

/** In Mocha's own order. */
function partsOf(root: Suite, setUp: ReadonlySet<string>): Part[] {
  const unitOf = ({file = ''}: Test | Suite): string => (setUp.has(file) ? '' : file)
  const parts: Part[] = []
  for (const test of root.tests) {
    const last = parts.at(-1)
    if (last && 'tests' in last && last.file === unitOf(test)) last.tests.push(test)
    else parts.push({file: unitOf(test), tests: [test]})
  }
  return [...parts, ...root.suites.map((suite) => ({file: unitOf(suite), suite}))]
}

function testsOf(part: Part): Test[] {
  if ('tests' in part) return part.tests
  const tests: Test[] = []
  part.suite.eachTest((test) => tests.push(test))
  return tests
}

/** Gathers outcomes. The function that it returns ends a part, with those since the part before. */
function observe(runner: Runner, schedule: Schedule): (file: string, durationMs: number) => void {
  let outcomes: Outcome[] = []
  let flaky = false
  runner.on('fail', () => outcomes.push('failed'))
  runner.on('pass', (test: Test) => {
    outcomes.push('passed')
    flaky ||= (test.currentRetry?.() ?? 0) > 0
  })
  return (file, durationMs) => {
    schedule.finish(file, outcomes, durationMs, flaky)
    outcomes = []
    flaky = false
  }
}
