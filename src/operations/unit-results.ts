// Combines results by the unit that they belong to, and keeps note of those that are doubtful.
import {DAY} from '../duration'
import {EXTENSION} from '../suite/checkout'
import {combineOutcomes, type Outcome, type Result, type TestRef} from '../suite/model'
import {count, digits, few, quote, type Warn} from '../text'
import {type Test} from '../views/rows'
import type {Views} from '../views/views'
import {checkoutFor} from './listing'
import {Matcher} from './matching'

/** No test takes this long; a frozen clock reports decades. */
const LONGEST_DURATION = 7 * DAY

export interface UnitResult {
  test: TestRef
  outcome: Outcome
  durationMs?: number
  finishedAt?: number
  flaky?: boolean
}

/** The results of one batch, by unit. Listed tests are found by their position, which is much faster than by their id. */
export class UnitResults {
  readonly all: UnitResult[] = []
  private readonly ofListed: (UnitResult | undefined)[]
  private readonly ofOthers = new Map<string, UnitResult>()

  constructor(views: Views) {
    this.ofListed = new Array<undefined>(views.counters.positions)
  }

  of(test: Test | TestRef): UnitResult | undefined {
    return isListed(test) ? this.ofListed[test.position] : this.ofOthers.get(test.id)
  }

  /** Within a unit a failure wins and durations add up. */
  add(part: UnitResult): void {
    const unit = this.of(part.test)
    if (unit) {
      unit.outcome = combineOutcomes(unit.outcome, part.outcome)
      unit.flaky ||= part.flaky
      if (part.durationMs !== undefined) unit.durationMs = (unit.durationMs ?? 0) + part.durationMs
      if (part.finishedAt !== undefined) unit.finishedAt = Math.max(unit.finishedAt ?? 0, part.finishedAt)
      return
    }
    this.all.push(part)
    if (isListed(part.test)) this.ofListed[part.test.position] = part
    else this.ofOthers.set(part.test.id, part)
  }

  /** By finishing time if every one has it, else as given. */
  inOrderRun(): readonly UnitResult[] {
    const isTimed = this.all.every(({finishedAt}) => finishedAt !== undefined)
    return isTimed ? this.all.toSorted((a, b) => (a.finishedAt ?? 0) - (b.finishedAt ?? 0)) : this.all
  }
}

function isListed(test: Test | TestRef): test is Test {
  return 'status' in test && test.status === 'listed'
}

export class Combiner {
  readonly unmatched = new Map<string, TestRef>()
  private readonly impossibleDurations = new Set<string>()

  constructor(private readonly root: string) {}

  combine(views: Views, results: readonly Result[]): UnitResults {
    const matcher = new Matcher(views, checkoutFor(this.root, views))
    const units = new UnitResults(views)
    const add = (result: Result): void => {
      const {outcome, finishedAt, flaky} = result
      const test = matcher.match(result)
      const members = result.container && !isListed(test) ? matcher.within(test) : undefined
      if (members?.length) {
        // What befell a file or package as a whole falls to those of its tests that reported, else to all of them.
        const reported = members.filter((member) => units.of(member))
        for (const member of reported.length > 0 ? reported : members) units.add({test: member, outcome, finishedAt})
        return
      }
      const isUnmatched = !isListed(test) && views.counters.everListed
      // Vitest and others leave out of their lists the tests that their reports show as skipped.
      if (isUnmatched && outcome === 'skipped' && result.aliases) return
      if (isUnmatched) this.unmatched.set(test.id, test)
      units.add({test, outcome, durationMs: this.durationOf(result), finishedAt, flaky})
    }
    for (const result of results) if (!result.container) add(result)
    for (const result of results) if (result.container) add(result)
    return units
  }

  /** `total` is the number of units that reported. */
  warnOfDoubts(views: Views, total: number, warn: Warn): void {
    if (this.impossibleDurations.size > 0) {
      warn(
        `Dropped the duration of ${few([...this.impossibleDurations])}: it is negative or over a week, as a frozen clock makes it. The outcome counts.`,
      )
    }
    const [stray] = this.unmatched.values()
    if (!stray) return
    const {example, cause} = diagnose(stray, views.listed(), this.unmatched.size > total / 2)
    warn(
      `${digits(this.unmatched.size)} of ${count(total, 'result')} matched no listed test, and will count once listed. ` +
        `One has the id ${quote(stray.id)}${example ? `; a listed id is ${quote(example.id)}` : ''}. ${cause}`,
    )
  }

  private durationOf({id, outcome, durationMs}: Result): number | undefined {
    if (outcome === 'skipped' || durationMs === undefined) return undefined
    if (durationMs >= 0 && durationMs <= LONGEST_DURATION) return durationMs
    this.impossibleDurations.add(id)
    return undefined
  }
}

function diagnose(stray: TestRef, listed: readonly TestRef[], isCommon: boolean): {example?: TestRef; cause: string} {
  const lastPart = ({id}: TestRef): string => id.replace(/^(?:(?!::).)*\//s, '')
  const twin = listed.find((test) => lastPart(test) === lastPart(stray))
  if (twin)
    return {
      example: twin,
      cause: 'Likely cause: the list and the report start from different folders; use the same one, or set --root.',
    }
  const [example] = listed
  if (!isCommon) return {example, cause: 'Likely cause: the list is older than the report, or it was filtered.'}
  if (example?.id === example?.file && !EXTENSION.test(stray.file ?? '')) {
    return {
      example,
      cause:
        "Likely cause: the list is of files and the report names none; use the runner's JSON report, or have it add a file attribute.",
    }
  }
  return {
    example,
    cause: 'Likely cause: the report is of another suite, or its runner names tests otherwise than the list does.',
  }
}
