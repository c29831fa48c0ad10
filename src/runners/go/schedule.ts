// Hands each package's binary its tests. A binary cannot be stopped part-way, so the choice is made as it starts.
import {groupBy, least, sum} from '../../collections'
import {MINUTE} from '../../duration'
import {LEEWAY} from '../conversation/timekeeper'
import type {Observer, Order} from '../runner'
import {BinaryRun} from './binary-run'
import type {GoEvent} from './events'
import {type Candidate, fitting, type Part, wallTimes} from './fitting'
import type {GoTest, Suite} from './list'
import type {Toolchain} from './toolchain'

/** Each start of a binary takes at most this many times as many guessed steps as it has measured, or one a minute. */
const GROWTH = 4
/** A longer wait for the first binary is for compiling, which the others need not repeat. */
const LONGEST_LINK_MS = 1000

interface Package {
  waiting: Part[]
  /** Its latest start, and when that should end. */
  current?: {run: BinaryRun; parts: Part[]; until: number; isLast: boolean}
  /** The guessed parts that have run. They say more of the others than any guess does. */
  measured: {parts: number; tests: number; ms: number}
}

export class Schedule {
  /** The packages that have not ended, in go's order. */
  private readonly packages = new Map<string, Package>()
  /** Under `-failfast`, the place of the first step that failed. The steps before it still get their turns. */
  private bailedAt = Infinity
  private readonly startedAt = performance.now()
  /** Go links each package to come, even if it has nothing to run. The first shows how long that takes. */
  private linkMs?: number

  constructor(
    private readonly suite: Suite,
    private readonly widths: Toolchain['widths'],
    private readonly order: Order,
    private readonly observer: Observer,
  ) {
    for (const name of suite.packages.keys())
      this.packages.set(name, {waiting: [], measured: {parts: 0, tests: 0, ms: 0}})
    for (const [place, step] of order.steps.entries()) {
      for (const [name, tests] of groupBy(step.tests as GoTest[], (test) => test.importPath))
        this.packages.get(name)?.waiting.push({...share(step, tests), place})
    }
  }

  take(event: GoEvent): void {
    if (event.test !== undefined) this.packages.get(event.importPath)?.current?.run.take(event)
    else if (['pass', 'fail', 'skip'].includes(event.action)) this.packages.delete(event.importPath)
  }

  /** The package's binary has ended with this code. */
  ended(name: string, code: number): void {
    const own = this.packages.get(name)
    if (!own?.current) return
    const {run, parts} = own.current
    run.end(code)
    const failures = new Set(run.failures)
    if (this.suite.listing.bails) {
      const failed = parts.filter(({tests}) => tests.some((test) => failures.has(test)))
      this.bailedAt = Math.min(
        this.bailedAt,
        least(failed, ({place}) => place),
      )
    }
    for (const {tests} of parts.filter(({guessed}) => guessed)) {
      own.measured.parts++
      own.measured.tests += tests.length
      own.measured.ms += sum(tests, (test) => this.observer.spentOn(test) ?? 0)
    }
    // A binary that got to none of its tests would do no better next time.
    if (run.outcomes.size === 0) return void this.packages.delete(name)
    const cutShort = parts
      .map((part) => ({
        ...part,
        ...share(
          part,
          part.tests.filter((test) => !run.outcomes.has(test)),
        ),
      }))
      .filter(({tests}) => code !== 0 && tests.length > 0)
    own.waiting.unshift(...cutShort)
    own.current.isLast &&= cutShort.length === 0
  }

  /** The tests for the next start of the package's binary; none if it has had its time. */
  next(name: string, isNameable: (tests: GoTest[]) => boolean): readonly GoTest[] {
    const own = this.packages.get(name)
    if (!own) return []
    const chosen = own.current?.isLast ? [] : this.choose(own)
    let parts = chosen
    while (parts.length > 1 && !isNameable(testsOf(parts))) parts = parts.slice(0, parts.length * 0.75)
    if (parts.length === 0) {
      for (const test of testsOf(this.allowed(own))) this.observer.deferred(test)
      this.packages.delete(name)
      return []
    }
    own.waiting.splice(0, parts.length)
    own.current = {
      run: new BinaryRun(testsOf(parts), this.observer),
      parts,
      until: performance.now() + (wallTimes(parts, this.widths.tests).at(-1) ?? 0),
      isLast: parts === chosen && !parts.some(({guessed}) => guessed),
    }
    return own.current.run.tests
  }

  private choose(own: Package): Part[] {
    const {budgetMs} = this.order
    if (!Number.isFinite(budgetMs)) return this.allowed(own)
    const others = [...this.packages.values()].filter((other) => other !== own)
    const queue = [...others.filter(({current}) => current), ...others.filter(({current}) => !current)]
    const mostMs = (budgetMs / 2) * (this.widths.packages / this.suite.packages.size) // Tests keep half the budget.
    this.linkMs ??= Math.min(performance.now() - this.startedAt, LONGEST_LINK_MS, mostMs)
    const leftMs = this.observer.timeLeft()
    const candidates = [own, ...queue].map((each) => this.candidate(each, each === own))
    const parts = fitting(candidates, this.widths, {leftMs, leewayMs: budgetMs * LEEWAY})

    // Guesses are tried a few at a time, and on half of the time left, so that a wrong one costs little.
    const ends = wallTimes(parts, this.widths.tests)
    const fewest = parts[0]?.tests[0]?.isParallel ? this.widths.tests : 1
    let guesses = 0
    const tooMany = parts.findIndex(({guessed, required}, index) => {
      if (!guessed || ++guesses <= fewest || required) return false
      return (
        guesses > Math.max(GROWTH * own.measured.parts, leftMs / MINUTE) ||
        (ends[index] ?? 0) > Math.max(leftMs / 2, budgetMs * LEEWAY)
      )
    })
    return tooMany < 0 ? parts : parts.slice(0, tooMany)
  }

  private candidate(each: Package, isFree: boolean): Candidate {
    const {current, measured} = each
    const parts = (current?.isLast ? [] : this.allowed(each)).map((part) =>
      part.guessed && measured.tests > 0
        ? {...part, estimateMs: (part.tests.length * measured.ms) / measured.tests}
        : part,
    )
    const waitMs = current ? Math.max(0, current.until - performance.now()) : (this.linkMs ?? 0)
    return {parts, busyMs: (isFree ? 0 : waitMs) + (current?.run.setUpMs ?? 0)}
  }

  private allowed({waiting}: Package): Part[] {
    return waiting.filter(({place}) => place < this.bailedAt)
  }
}

function testsOf(parts: readonly Part[]): GoTest[] {
  return parts.flatMap(({tests}) => tests)
}

/** Some of a step's tests, with their share of its estimate. */
function share(step: Order['steps'][number], tests: GoTest[]): Omit<Part, 'place'> {
  return {...step, tests, estimateMs: (step.estimateMs * tests.length) / step.tests.length}
}
