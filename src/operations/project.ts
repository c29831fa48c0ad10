// A root and its database: what both the library and the commands work on.
import path from 'node:path'
import type {Plan, PlannedTest} from '../api'
import {roundMs} from '../duration'
import {IN_MEMORY} from '../log/file'
import {estimateOf, type Unit} from '../planning/units'
import {defaultDatabase} from '../settings/root'
import {DEFAULTS, type Settings} from '../settings/settings'
import type {ListedTest} from '../suite/model'
import {matcher} from '../suite/patterns'
import {quote} from '../text'
import {pruneTests, resetSuccesses} from './forgetting'
import {checkoutFor} from './listing'
import {plan, type Planned, type PlanRequest} from './plan'
import {Recording} from './recording'
import {Store, type StoreOptions, type Transaction, type WriteOptions} from './store'

export type Listeners = Pick<StoreOptions, 'warn' | 'logSql' | 'progress'>

export class Project {
  readonly store: Store

  constructor(
    readonly root: string,
    settings: Settings,
    private readonly listeners: Listeners,
  ) {
    const db = settings.mode === 'nostate' ? IN_MEMORY : (settings.db ?? defaultDatabase(root))
    this.store = new Store(db === IN_MEMORY ? db : path.resolve(db), {
      ...listeners,
      overwriteBrokenDb: settings.overwriteBrokenDb ?? false,
      lockTimeout: settings.lockTimeout ?? DEFAULTS.lockTimeout,
    })
  }

  plan(request: Omit<PlanRequest, 'root' | 'warn'>, options: WriteOptions): Planned {
    const work = (transaction: Transaction): Planned =>
      plan(transaction, {...request, root: this.root, warn: this.listeners.warn})
    return request.tests ? this.store.write(work, options) : this.amend(work, options)
  }

  /** `run` is the id of the run, where this process planned it. */
  recording(settings: Settings, run?: string): Recording {
    return new Recording(this.store, {root: this.root, settings, run, warn: this.listeners.warn})
  }

  knowsRunId(runId: string | undefined): boolean {
    return (
      runId !== undefined &&
      this.store.write(({views}) => [...views.runs.values()].some((run) => run.runIds?.includes(runId)))
    )
  }

  prune(keep: readonly ListedTest[] | undefined, {olderThan}: Settings, options: WriteOptions): string[] {
    return this.amend((transaction) => {
      const checkout = checkoutFor(this.root, transaction.views)
      return pruneTests(transaction, {keep, olderThan, checkout}).map((test) => test.id)
    }, options)
  }

  reset(patterns: readonly string[], options: WriteOptions): string[] {
    return this.amend((transaction) => {
      const checkout = checkoutFor(this.root, transaction.views)
      const known = transaction.views.tests.all
      const spellings = (pattern: string): string[] => [pattern, checkout.identify({id: pattern}).id]
      for (const pattern of patterns) {
        if (!known.some(matcher(spellings(pattern)))) this.listeners.warn(`No test matches ${quote(pattern)}.`)
      }
      const tests = patterns.length > 0 ? known.filter(matcher(patterns.flatMap(spellings))) : known
      return resetSuccesses(transaction, tests).map((test) => test.id)
    }, options)
  }

  close(): void {
    this.store.close()
  }

  /** A write that makes sense only on existing state, and so creates no file. */
  private amend<T>(work: (transaction: Transaction) => T, options: WriteOptions): T {
    return this.store.write(work, {...options, dryRun: options.dryRun || !this.store.file.exists()})
  }
}

export function toPlan({chosen, deferred, affected}: Planned): Plan {
  const describe = ({id, file, reason, estimateMs, why}: Unit): PlannedTest => ({
    id,
    file,
    reason,
    estimateMs: roundMs(estimateMs),
    ...(why && {why: why()}),
  })
  return {
    tests: chosen.map(describe),
    deferred: deferred.map(describe),
    estimateMs: roundMs(estimateOf(chosen)),
    ...(affected && {affected}),
  }
}
