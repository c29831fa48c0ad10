// Hands each module its tests. A start cannot be stopped part-way, so the choice is made as it begins.
import {least, sum} from '../../collections'
import {MINUTE} from '../../duration'
import {isFailure, type ListedTest} from '../../suite/model'
import {LEEWAY} from '../conversation/timekeeper'
import type {Observer, Order} from '../runner'
import {type Candidate, fitting, type Part, wallTimes} from './fitting'
import type {ModularSuite, Module} from './module'
import {Results} from './results'
import {Start} from './start'

/** Each start takes at most this many times as many guessed steps as its module has measured, or one a minute. */
const GROWTH = 4
/** A longer wait for the first module is for work that the others need not repeat. */
const LONGEST_LEAD_MS = 1000
/** A start that ends within this share of the expected time has left room for another. */
const EARLY = 0.7

interface Progress<Test extends ListedTest> {
  module: Module<Test>
  waiting: Part<Test>[]
  /** Its latest start. */
  current?: {start: Start<Test>; parts: Part<Test>[]; expectedMs: number; isLast: boolean}
  /** The guessed parts that have run. They say more of the others than any guess does. */
  measured: {parts: number; tests: number; ms: number}
}

/** A build tool stops at the first module that fails. Only a run of the whole suite may, or the rest would never run. */
export function runsOn(order: Order): boolean {
  return !order.ownOrder
}

export class Schedule<Test extends ListedTest> {
  /** Some of the listed tests will not run. */
  isPartial: boolean
  /** The modules that have not ended, in the runner's order. */
  private readonly open = new Map<string, Progress<Test>>()
  private readonly results: Results
  /** The place of the first step that failed, where that stops the run. */
  private bailedAt = Infinity
  private readonly startedAt = performance.now()
  /** The runner gets each module ready, even if it has nothing to run. The first shows how long that takes. */
  private leadMs?: number

  constructor(
    private readonly suite: ModularSuite<Test>,
    private readonly order: Order,
    private readonly observer: Observer,
  ) {
    this.results = new Results(suite.modules.values(), observer)
    const waiting = new Map([...suite.modules.values()].map((module): [Module, Part<Test>[]] => [module, []]))
    for (const [place, step] of order.steps.entries()) {
      const testsIn = new Map<Module, Test[]>()
      for (const test of step.tests as Test[])
        for (const module of this.results.modulesOf(test)) testsIn.set(module, [...(testsIn.get(module) ?? []), test])
      const eachMs = step.estimateMs / sum(testsIn.values(), (tests) => tests.length)
      for (const [module, tests] of testsIn)
        waiting.get(module)?.push({...step, tests, estimateMs: eachMs * tests.length, place})
    }
    for (const [name, module] of suite.modules)
      this.open.set(name, {module, waiting: waiting.get(module) ?? [], measured: {parts: 0, tests: 0, ms: 0}})
    const listed = new Set([...suite.modules.values()].flatMap(({tests}) => tests))
    this.isPartial = sum(order.steps, ({tests}) => tests.length) < listed.size
  }

  /** The module's next start; none if it has had its time. `isNameable` tells whether one start can hold the tests. */
  next(name: string, isNameable: (tests: Test[]) => boolean = () => true): Start<Test> | undefined {
    const own = this.open.get(name)
    if (!own) return undefined
    this.finishWhatHasBegun(own)
    const chosen = own.current?.isLast ? [] : this.choose(own)
    let parts = chosen
    while (parts.length > 1 && !isNameable(testsOf(parts))) parts = parts.slice(0, parts.length * 0.75)
    if (parts.length === 0) {
      for (const test of testsOf(this.allowed(own))) this.observer.deferred(test)
      this.isPartial ||= own.waiting.length > 0
      return void this.close(name)
    }
    own.waiting.splice(0, parts.length)
    own.current = {
      start: new Start(testsOf(parts), own.module, this.results),
      parts,
      expectedMs: wallTimes(parts, own.module).at(-1) ?? 0,
      isLast: parts === chosen && !parts.some(({guessed}) => guessed),
    }
    return own.current.start
  }

  /** The module's start has ended with this code. The tests that a crash has kept from running wait again. */
  ended(name: string, code: number): void {
    const own = this.open.get(name)
    if (!own?.current) return
    const {start, parts, expectedMs} = own.current
    const hasFailed = start.end(code)
    if (this.suite.failsFast) {
      const failed = parts.filter(({tests}) => tests.some((test) => isFailure(start.outcomes.get(test) ?? null)))
      this.bailedAt = least([{place: this.bailedAt}, ...failed], ({place}) => place)
    }
    for (const {tests} of parts.filter(({guessed}) => guessed)) {
      own.measured.parts++
      own.measured.tests += tests.length
      own.measured.ms += sum(tests, (test) => start.spentMs.get(test) ?? 0)
    }
    // One that failed before any of its tests would do no better next time.
    if (hasFailed && start.outcomes.size === 0) return this.close(name)
    const unreached = (hasFailed ? parts : []).flatMap((part) => {
      const tests = part.tests.filter((test) => !start.outcomes.has(test))
      return tests.length > 0 ? {...part, tests, estimateMs: (part.estimateMs * tests.length) / part.tests.length} : []
    })
    own.waiting.unshift(...unreached)
    own.current.isLast &&= unreached.length === 0 && performance.now() - start.startedAt > EARLY * expectedMs
  }

  /** The runner is done with the module, so no time is held back for it. */
  close(name: string): void {
    this.open.delete(name)
  }

  /** A test that has run in one of its modules must run in the others. */
  private finishWhatHasBegun(own: Progress<Test>): void {
    for (const part of own.waiting) part.required ||= part.tests.some((test) => this.results.hasBegun(test))
    own.waiting.sort((a, b) => Number(b.required) - Number(a.required))
  }

  private choose(own: Progress<Test>): Part<Test>[] {
    const {budgetMs} = this.order
    if (!Number.isFinite(budgetMs)) return this.allowed(own)
    const others = [...this.open.values()].filter((other) => other !== own)
    const queue = [...others.filter(({current}) => current), ...others.filter(({current}) => !current)]
    const mostMs = (budgetMs / 2) * (this.suite.width / this.suite.modules.size) // Tests keep half the budget.
    this.leadMs ??= Math.min(performance.now() - this.startedAt, LONGEST_LEAD_MS, mostMs)
    const leftMs = this.observer.timeLeft()
    const candidates = [own, ...queue].map((each) => this.candidate(each, each === own))
    const parts = fitting(candidates, this.suite.width, {leftMs, leewayMs: budgetMs * LEEWAY})

    // Guesses are tried a few at a time, and on half of the time left, so that a wrong one costs little.
    const ends = wallTimes(parts, own.module)
    const fewest = parts[0]?.tests.some((test) => own.module.serial?.has(test)) ? 1 : own.module.width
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

  private candidate(each: Progress<Test>, isFree: boolean): Candidate<Test> {
    const {module, current, measured} = each
    const parts = (current?.isLast ? [] : this.allowed(each)).map((part) =>
      part.guessed && measured.tests > 0
        ? {...part, estimateMs: (part.tests.length * measured.ms) / measured.tests}
        : part,
    )
    const waitMs = current
      ? Math.max(0, current.start.startedAt + current.expectedMs - performance.now())
      : (this.leadMs ?? 0)
    return {module, parts, busyMs: (isFree ? 0 : waitMs) + (current?.start.setUpMs ?? 0)}
  }

  private allowed({waiting}: Progress<Test>): Part<Test>[] {
    return waiting.filter(({place}) => place < this.bailedAt)
  }
}

function testsOf<Test extends ListedTest>(parts: readonly Part<Test>[]): Test[] {
  return parts.flatMap(({tests}) => tests)
}
