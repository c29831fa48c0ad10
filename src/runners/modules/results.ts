// Tells the observer what has become of a test. One that is in several modules has passed only once it has in all.
import {combineOutcomes, isFailure, type ListedTest, type Result} from '../../suite/model'
import type {Observer} from '../runner'
import type {Module} from './module'

export type Verdict = Pick<Result, 'outcome' | 'durationMs' | 'finishedAt' | 'flaky'>

export class Results {
  /** For each test, the modules that it has yet to be heard from. */
  private readonly awaited = new Map<ListedTest, Set<Module>>()
  private readonly held = new Map<ListedTest, Verdict>()
  private readonly begun = new Set<ListedTest>()

  constructor(
    modules: Iterable<Module>,
    readonly observer: Observer,
  ) {
    for (const module of modules)
      for (const test of module.tests) this.awaited.set(test, (this.awaited.get(test) ?? new Set<Module>()).add(module))
  }

  modulesOf(test: ListedTest): Module[] {
    return [...(this.awaited.get(test) ?? [])]
  }

  hasBegun(test: ListedTest): boolean {
    return this.begun.has(test)
  }

  /** With no verdict, the module was asked for the test, and had nothing of it to run. */
  add(module: Module, test: ListedTest, latest?: Verdict): void {
    this.awaited.get(test)?.delete(module)
    const earlier = this.held.get(test)
    const verdict = earlier && latest ? combineVerdicts(earlier, latest) : (earlier ?? latest)
    this.held.delete(test)
    if (this.modulesOf(test).length > 0 && !isFailure(verdict?.outcome ?? null)) {
      if (verdict) this.held.set(test, verdict)
      this.observer.paused(test)
    } else if (verdict) this.observer.finished({id: test.id, file: test.file, ...verdict})
    else if (this.observer.spentOn(test) === undefined) this.observer.passedOver(test)
    this.begun.add(test)
  }
}

export function combineVerdicts(earlier: Verdict, later: Verdict): Verdict {
  return {
    ...later,
    outcome: combineOutcomes(earlier.outcome, later.outcome),
    durationMs: (earlier.durationMs ?? 0) + (later.durationMs ?? 0),
    flaky: earlier.flaky || later.flaky,
  }
}
