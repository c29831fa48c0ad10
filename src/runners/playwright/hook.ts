// A reporter beside the user's own. It lists the files, has Playwright skip those for which there is no time, and
// follows the others.
import type {FullConfig, FullResult, Reporter, Suite, TestCase, TestError, TestResult} from '@playwright/test/reporter'
import {groupBy} from '../../collections'
import {join} from '../conversation/hook'
import {now} from '../conversation/timekeeper'
import {SpecFile} from './hook-file'
import {Gate} from './hook-gate'
import {fileOf, guard, hasKnownShape, installedVersion, isFocused, mainProjects, skip, workersFor} from './hook-suite'

const [NAME, OLDEST] = ['Playwright', '1.40']

const conversation = join()
const isDryRun = Boolean((conversation?.greeting.notes as {dryRun?: boolean} | undefined)?.dryRun)
if (conversation) delete process.env.PW_TEST_REPORTER
conversation?.requireVersion(NAME, installedVersion() ?? OLDEST, OLDEST)

export default class Hook implements Reporter {
  private readonly files = new Map<TestCase, SpecFile>()
  /** When each worker's last test ended. */
  private readonly freeAt = new Map<number, number>()
  private gate?: Gate
  private version = ''
  private failuresLeft = Infinity

  /** If no reporter prints, Playwright adds one that does. */
  printsToStdio(): boolean {
    return isDryRun
  }

  onError({stack, message, value}: TestError): void {
    if (isDryRun) console.error(stack ?? message ?? value)
  }

  onBegin(config: FullConfig, root: Suite): void {
    if (!conversation) return
    this.version = config.version
    conversation.requireVersion(NAME, this.version, OLDEST)
    // With no test, as after a file has failed to load, Playwright gives its own verdict.
    if (root.allTests().length === 0) return conversation.listNothing()
    const projects = mainProjects(root)
    const tests = projects.flatMap((project) => project.allTests())
    if (tests.length === 0 || !tests.every(hasKnownShape)) conversation.refuseVersion(NAME, this.version)

    const byFile = groupBy(tests, fileOf)
    const schedule = conversation.tryList({
      files: [...byFile.keys()],
      isPartial: Boolean(config.shard) || tests.some(isFocused),
      bails: config.maxFailures > 0 || config.globalTimeout > 0,
    })
    if (!schedule) return root.allTests().forEach(skip)

    const files = new Map([...byFile].map(([path, own]) => [path, new SpecFile(path, own, conversation, schedule)]))
    const gate = (this.gate = new Gate(schedule, files, workersFor(projects, config)))
    if (schedule.timetable.postponesBail) this.postponeBail(config)
    for (const file of files.values()) {
      for (const test of file.tests) {
        this.files.set(test, file)
        guard(test, () => {
          file.dispatched()
          return gate.admit(file)
        })
      }
    }
  }

  onTestBegin(test: TestCase, {parallelIndex}: TestResult): void {
    const file = this.files.get(test)
    // A Playwright that does not ask first would ignore the budget.
    if (file && this.gate?.isWaiting(file)) conversation?.refuseVersion(NAME, this.version)
    if (file && this.gate?.isAdmitted(file)) file.begin(test, this.freeAt.get(parallelIndex) ?? 0)
  }

  onTestEnd(test: TestCase, result: TestResult): void {
    const file = this.files.get(test)
    if (file?.running.has(test) && result.status !== 'interrupted') file.end(test, result)
    if (file?.hasFailed && !file.pending.has(test) && !test.ok() && --this.failuresLeft <= 0) this.gate?.endAfter(file)
    this.freeAt.set(result.parallelIndex, now())
  }

  onEnd({status}: FullResult): void {
    for (const file of new Set(this.files.values())) {
      if (file.running.size > 0 && status !== 'failed') continue
      file.close()
      // What was cut short because other tests had failed is not to blame.
      if (file.running.size > 0) file.tell('paused')
    }
  }

  /** Playwright would stop at the same file in every run. So the failures are counted here, and the gate stops. */
  private postponeBail(config: FullConfig): void {
    this.failuresLeft = config.maxFailures || Infinity
    config.maxFailures = 0
  }
}
