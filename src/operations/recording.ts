// Turns the results of one run into events, all at once or in batches as they come.
import {createHash} from 'node:crypto'
import type {Recorded} from '../api'
import {MINUTE, roundMs} from '../duration'
import type {Entry, Mark, ResultRow, ResultsRecorded} from '../log/events'
import {nameInFile, Namer} from '../log/names'
import type {Settings} from '../settings/settings'
import {combineOutcomes, isFailure, isSuccess, type Outcome, type Result, type TestRef} from '../suite/model'
import {inShard} from '../suite/shard'
import type {Warn} from '../text'
import type {Known} from '../views/rows'
import {Dating} from './dating'
import {resetIfSaturated} from './forgetting'
import {noteChangedFiles} from './hashing'
import {findOpenPlan, type OpenPlan, passedOver} from './open-plan'
import type {Store, Transaction} from './store'
import {Combiner, type UnitResult} from './unit-results'

/** With more results than this, it is quicker to read all tests at once. */
const FEW_RESULTS = 5000

export interface RecordingOptions {
  root: string
  settings: Settings
  /** The run that `run` planned. Its results were all asked for. By default, the latest plan is answered. */
  run?: string
  warn: Warn
}

export interface Batch {
  results: readonly Result[]
  /** Tests that have begun and not finished. */
  started?: readonly TestRef[]
  /** Tests that were handed to a runner, which finished without a word of them. */
  missed?: readonly TestRef[]
  elapsedMs?: number
  exitCode?: number
  /** No more will follow. */
  last?: boolean
  now?: number
  lockTimeout?: number
}

export class Recording {
  /** The outcome of each unit in the batches so far, where more may follow. */
  private outcomes?: Map<string, Outcome>
  private readonly counts = {passed: 0, failed: 0, skipped: 0}
  private readonly combiner: Combiner
  private readonly dating = new Dating()
  private receipt = createHash('sha256')
  private run?: string
  private duplicate = false
  private takesDigests?: boolean

  constructor(
    private readonly store: Store,
    private readonly options: RecordingOptions,
  ) {
    this.run = options.run
    this.combiner = new Combiner(options.root)
    this.receipt.update(`${options.settings.runId}\n`)
  }

  /** Commits the batch. If that fails, the batch can be given again. */
  add(batch: Batch): void {
    // A run is known again by its id, or by the times of its results.
    const isKnowable =
      this.options.settings.runId !== undefined ||
      (this.run === undefined && batch.results.length > 0 && batch.results.every(({finishedAt}) => finishedAt))
    const receipt = this.receipt.copy()
    if (isKnowable) {
      for (const {id, outcome, durationMs, finishedAt} of batch.results)
        receipt.update(JSON.stringify([id, outcome, durationMs, finishedAt]))
    }
    const digest = batch.last && isKnowable ? receipt.copy().digest('hex').slice(0, 20) : undefined
    const {run, units} = this.store.write((transaction) => this.append(transaction, batch, digest), {
      ...batch,
      onDemand: batch.last && batch.results.length <= FEW_RESULTS,
    })
    this.run = run
    this.receipt = receipt
    for (const {test, outcome} of units) {
      const before = this.outcomes?.get(test.id)
      if (before) this.counts[kindOf(before)]--
      this.counts[kindOf(outcome)]++
      if (!batch.last) (this.outcomes ??= new Map<string, Outcome>()).set(test.id, outcome)
    }
  }

  summary(): Recorded {
    return {...this.counts, unmatched: this.combiner.unmatched.size, duplicate: this.duplicate}
  }

  private append(transaction: Transaction, batch: Batch, receipt?: string): {run?: string; units: UnitResult[]} {
    const {views, now} = transaction
    const {root, settings, warn} = this.options
    this.duplicate = receipt !== undefined && views.receipts.has(receipt)
    if (this.duplicate) return {run: this.run, units: []}

    const units = this.combiner.combine(views, batch.results)
    const isNews = (unit: UnitResult): boolean => this.options.run !== undefined || this.dating.isNews(views, unit, now)
    const news = units.inOrderRun().filter(isNews)
    if (news.length === 0 && units.all.length > 0 && this.run === undefined) {
      this.duplicate = true
      this.dating.warnOfDoubts(now, warn)
      return {units: []}
    }
    const reported = (test: Known): boolean => Boolean(units.of(test) ?? this.outcomes?.has(test.id))
    const plan = this.options.run === undefined ? findOpenPlan(views, reported) : undefined
    // A plan's digests were taken before its tests ran. Later ones would vouch for an edit that was never tested.
    this.takesDigests ??= this.options.run === undefined && !(plan?.run.plan?.hashed && plan.run.number === null)
    if (settings.hashFiles && this.takesDigests) {
      noteChangedFiles(transaction, {root, tests: news.map(({test}) => test), warn})
    }

    const namer = new Namer()
    const rows: ResultRow[] = []
    const note = (test: TestRef, entry: Entry): number => rows.push([...namer.name(test), entry])
    let lastFinish = now
    const wasAsked = this.asked(plan)
    for (const test of batch.missed ?? (batch.last && plan ? passedOver(views, plan, reported) : []))
      note(test, 'missed')
    for (const unit of news) {
      // A time with no zone is read as UTC, which east of Greenwich lies ahead.
      if (unit.finishedAt !== undefined && unit.finishedAt > now + MINUTE) unit.finishedAt = now
      const before = this.outcomes?.get(unit.test.id)
      if (before) unit.outcome = combineOutcomes(before, unit.outcome)
      if (unit.outcome === 'skipped' && !wasAsked(unit.test.id)) note(unit.test, 'unasked')
      else {
        rows.push(toRow(namer, unit, lastFinish, before !== undefined && before !== 'skipped'))
        lastFinish = unit.finishedAt ?? lastFinish
      }
    }
    for (const test of batch.started ?? []) note(test, 'started')

    let run = this.run ?? plan?.run.id
    if (rows.length > 0 || receipt !== undefined || batch.elapsedMs !== undefined) {
      const body: ResultsRecorded = {
        run,
        runId: settings.runId,
        receipt,
        elapsedMs: batch.elapsedMs,
        exitCode: batch.exitCode,
        files: namer.files,
        tests: rows,
      }
      const id = transaction.append({type: 'results-recorded', body})
      run ??= id
    }
    if (batch.last) this.conclude(transaction, plan, (this.outcomes?.size ?? 0) + units.all.length)
    return {run, units: news}
  }

  /** A plan asks for one turn. A later report that skips the test, as `jest -t` does, was not asked for it. */
  private asked(plan: OpenPlan | undefined): (id: string) => boolean {
    if (this.options.run !== undefined) return () => true
    let waiting: Set<string> | undefined
    return (id) =>
      (waiting ??= new Set(
        plan
          ?.asked()
          .filter((test) => !plan.withTurn(test))
          .map((test) => test.id),
      )).has(id)
  }

  private conclude(transaction: Transaction, plan: OpenPlan | undefined, total: number): void {
    const {settings, warn} = this.options
    this.combiner.warnOfDoubts(transaction.views, total, warn)
    this.dating.warnOfDoubts(transaction.now, warn)
    if (settings.resetOnSaturation) {
      const ours = inShard(plan?.run.plan ?? settings)
      resetIfSaturated(transaction, transaction.views.listed().filter(ours), warn)
    }
  }
}

function kindOf(outcome: Outcome): 'passed' | 'failed' | 'skipped' {
  return isSuccess(outcome) ? 'passed' : isFailure(outcome) ? 'failed' : 'skipped'
}

function toRow(
  namer: Namer,
  {test, outcome, durationMs, finishedAt, flaky}: UnitResult,
  lastFinish: number,
  continued: boolean,
): ResultRow {
  const file = namer.fileOf(test)
  const name = nameInFile(test)
  const duration = durationMs === undefined ? null : roundMs(durationMs)
  const finished = finishedAt === undefined ? null : finishedAt - lastFinish
  if (flaky || continued) {
    const marks = [flaky && 'flaky', continued && 'continued'].filter((mark): mark is Mark => typeof mark === 'string')
    return [file, name, outcome, duration, finished, ...marks]
  }
  if (finished !== null) return [file, name, outcome, duration, finished]
  return duration === null ? [file, name, outcome] : [file, name, outcome, duration]
}
