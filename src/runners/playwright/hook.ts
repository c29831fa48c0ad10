import type {FullConfig, Reporter, Suite, TestCase, TestResult} from '@playwright/test/reporter'
import {groupBy} from '../../collections'
import {emit, FileTally, hideOrders, listAndExit, orders} from '../conversation/hook'

interface File {
  tally: FileTally
  remaining: Set<TestCase>
  running: number
}

/** A test may be declared in a helper, so its own location will not do. */
function fileOf(test: TestCase): string {
  let suite = test.parent
  while (suite.type !== 'file' && suite.parent) suite = suite.parent
  return suite.location?.file ?? test.location.file
}

export default class Hook implements Reporter {
  private readonly files = new Map<string, File>()
  private hasErrors = false

  printsToStdio(): boolean {
    return false
  }

  onError({message}: {message?: string}): void {
    this.hasErrors = true
    if (!orders?.files) console.error(message)
  }

  onBegin({projects, rootDir, maxFailures}: FullConfig, suite: Suite): void {
    hideOrders()
    // Playwright runs set-up and teardown projects along with whatever needs them, so their files are no units.
    const supporting = new Set(projects.flatMap(({dependencies, teardown}) => [...dependencies, teardown]))
    const tests = suite.allTests()
    const own = tests.filter((test) => !supporting.has(test.parent.project()?.name))
    if (!orders?.files && !this.hasErrors)
      listAndExit({files: (own.length > 0 ? own : tests).map(fileOf), bails: maxFailures > 0, notes: rootDir})
    const byFile = groupBy(tests, fileOf)
    for (const file of orders?.files ?? [])
      this.files.set(file, {tally: new FileTally(file), remaining: new Set(byFile.get(file)), running: 0})
  }

  onTestBegin(test: TestCase): void {
    const file = this.files.get(fileOf(test))
    if (file && file.running++ === 0) emit({type: 'started', file: file.tally.file})
  }

  onTestEnd(test: TestCase, {status, retry, duration}: TestResult): void {
    const file = this.files.get(fileOf(test))
    if (!file || status === 'interrupted') return
    const {tally, remaining} = file
    const verdict = test.outcome()
    const isLastTry = verdict !== 'unexpected' || retry >= test.retries
    const hadFailed = tally.hasFailed
    // A test that was skipped because an earlier one failed may still run in a retry.
    const isSettled = isLastTry && (status !== 'skipped' || test.expectedStatus === 'skipped' || hadFailed)
    const outcome = verdict === 'skipped' || !isLastTry ? 'skipped' : verdict === 'unexpected' ? 'failed' : 'passed'
    tally.add(outcome, Math.max(0, duration), verdict === 'flaky')
    if (isSettled) remaining.delete(test)
    // A failure is told at once, in case the rest of the file never comes.
    if (remaining.size === 0 || tally.hasFailed !== hadFailed) tally.report()
    if (--file.running === 0) emit({type: 'paused', file: tally.file})
  }
}
