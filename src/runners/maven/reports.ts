// Surefire writes an XML report as each class ends. They are read while the others run.
import {readdirSync, rmSync, statSync} from 'node:fs'
import path from 'node:path'
import {SamplesError} from '../../errors'
import {readNumber} from '../../formats/fields'
import {type Attributes, readTags} from '../../formats/markup'
import {Source} from '../../formats/source'
import {isFailure, type ListedTest, type Outcome} from '../../suite/model'
import type {Watch} from '../jvm'
import {topLevel} from '../jvm/classes'
import {combineVerdicts, type Verdict} from '../modules/results'
import type {Start} from '../modules/start'

const POLL_MS = 250
const OUTCOMES: Partial<Record<string, Outcome>> = {failure: 'failed', error: 'error', skipped: 'skipped'}

interface Report {
  stamp: string
  /** The class that the file is named for, and the time of that as a whole. */
  className: string
  durationMs: number
  writtenAt: number
  cases: (Verdict & {className: string})[]
}

export class Reports implements Watch {
  private readonly byId: Map<string, ListedTest>
  private readonly stale: Map<string, string>
  private readonly reports = new Map<string, Report>()
  private nextPollAt = 0

  constructor(
    private readonly folder: string,
    private readonly start: Start<ListedTest>,
  ) {
    this.byId = new Map(start.tests.map((test) => [test.id, test]))
    this.stale = stamps(folder)
  }

  async read(isLast: boolean): Promise<void> {
    if (!isLast && performance.now() < this.nextPollAt) return
    this.nextPollAt = performance.now() + POLL_MS
    for (const [name, stamp] of stamps(this.folder)) {
      if (stamp === (this.reports.get(name)?.stamp ?? this.stale.get(name))) continue
      const report = await readReport(path.join(this.folder, name), stamp)
      if (report) this.reports.set(name, report)
    }
    for (const [test, {verdict, isWhole}] of this.verdicts()) {
      if (this.start.outcomes.has(test)) continue
      const hasFailed = isFailure(verdict.outcome)
      // Surefire may try a failure again, and then rewrites the report.
      if (isLast ? isWhole || hasFailed : isWhole && !hasFailed) this.start.finished(test, verdict)
      else if (isWhole) this.start.paused(test)
    }
    // A class of which nothing was to run has a report with no case.
    for (const {className} of this.reports.values()) {
      const test = this.byId.get(className)
      if (test && this.start.running.has(test)) this.start.paused(test)
    }
  }

  /** A class is whole once it has more than the reports of its nested classes. */
  private verdicts(): Map<ListedTest, {verdict: Verdict; isWhole: boolean}> {
    const found = new Map<ListedTest, {verdict: Verdict; isWhole: boolean}>()
    for (const {className, cases, writtenAt} of this.reports.values()) {
      const owner = this.byId.get(topLevel(className))
      for (const {className: own, ...verdict} of cases) {
        const test = owner ?? this.byId.get(topLevel(own))
        if (!test) continue
        const before = found.get(test)
        const dated = {...verdict, finishedAt: writtenAt}
        found.set(test, {verdict: before ? combineVerdicts(before.verdict, dated) : dated, isWhole: !owner})
      }
    }
    for (const {className, durationMs} of this.reports.values()) {
      const entry = found.get(this.byId.get(className) as ListedTest)
      if (!entry) continue
      entry.isWhole = true
      entry.verdict.durationMs = Math.max(entry.verdict.durationMs ?? 0, durationMs) // That has its set-up too.
    }
    return found
  }
}

export function clearReports(folder: string, tests: readonly ListedTest[]): void {
  const ids = new Set(tests.map(({id}) => id))
  for (const name of stamps(folder).keys()) {
    const file = path.join(folder, name)
    if (ids.has(topLevel(classOf(file))) && statSync(file).mtimeMs < performance.timeOrigin) rmSync(file)
  }
}

/** The name may end in a suffix of the user's. */
function classOf(report: string): string {
  return /^TEST-([^-]*).*\.xml$/.exec(path.basename(report))?.[1] ?? ''
}

function stamps(folder: string): Map<string, string> {
  const names = statSync(folder, {throwIfNoEntry: false}) ? readdirSync(folder) : []
  return new Map(
    names
      .filter((name) => /^TEST-.*\.xml$/.test(name))
      .map((name) => {
        const stat = statSync(path.join(folder, name), {bigint: true, throwIfNoEntry: false})
        return [name, [stat?.mtimeNs, stat?.size].join()]
      }),
  )
}

/** Undefined while it is being written. */
async function readReport(file: string, stamp: string): Promise<Report | undefined> {
  const milliseconds = ({time = ''}: Attributes): number => 1000 * (readNumber(time.replaceAll(',', '')) || 0)
  const report: Report = {stamp, className: classOf(file), durationMs: 0, writtenAt: Date.now(), cases: []}
  let isBegun = false
  function open(name: string, attributes: Attributes): void {
    const latest = report.cases.at(-1)
    isBegun = true
    if (name === 'testsuite') report.durationMs = milliseconds(attributes)
    else if (name === 'testcase') {
      const className = attributes.classname?.replace(/\(.*\)$/, '') ?? ''
      report.cases.push({className, outcome: 'passed', durationMs: milliseconds(attributes)})
    } else if (latest && name.startsWith('flaky')) latest.flaky = true
    else if (latest) latest.outcome = OUTCOMES[name] ?? latest.outcome
  }
  try {
    report.writtenAt = Math.floor(statSync(file, {throwIfNoEntry: false})?.mtimeMs ?? report.writtenAt)
    return (await readTags(new Source(file), 0, {open, close: () => {}})) && isBegun ? report : undefined
  } catch (error) {
    if (error instanceof SamplesError) return undefined
    throw error
  }
}
