import {combineOutcomes, isFailure, type Outcome} from '../../suite/model'
import type {FileResult, Message} from './messages'
import {Timekeeper, type Timetable} from './timekeeper'

// Held from the start, because tests in this process may replace it.
const {now: date} = Date

interface Line {
  send(message: Message): void
  markPartial(): void
}

interface Progress {
  place: number
  partsLeft: number
  partsRunning: number
  isDeferred: boolean
  result: FileResult
  reportedMs: number
}

/** The files of one run: which may begin, and what became of them. */
export class Schedule {
  readonly timekeeper: Timekeeper
  /** Some of the listed files will not run. */
  isPartial = false
  private readonly files = new Map<string, Progress>()

  constructor(
    private readonly conversation: Line,
    readonly timetable: Timetable,
    parts: readonly string[],
    workers: number,
  ) {
    this.timekeeper = new Timekeeper(timetable, workers)
    for (const [place, {id}] of timetable.units.entries()) {
      const result: FileResult = {outcome: 'skipped', durationMs: 0, flaky: false}
      this.files.set(id, {place, partsLeft: 0, partsRunning: 0, isDeferred: false, result, reportedMs: 0})
    }
    for (const file of parts) {
      const progress = this.files.get(file)
      if (progress) progress.partsLeft++
      else this.markPartial()
    }
  }

  isPlanned(file: string): boolean {
    return this.files.has(file)
  }

  /** Those of the runner's own objects that are planned, in the order in which to run them. */
  arrange<T>(items: readonly T[], fileOf: (item: T) => string): T[] {
    const place = (item: T): number => this.files.get(fileOf(item))?.place ?? -1
    const planned = items.filter((item) => place(item) >= 0)
    const {ownOrder, postponesBail} = this.timetable
    return ownOrder && !postponesBail ? planned : planned.sort((a, b) => place(a) - place(b))
  }

  /** Begins a part of the file if there is time. If not, the whole file is deferred. */
  tryStart(file: string): boolean {
    const hasTime = this.files.get(file)?.isDeferred === false && this.timekeeper.mayStart(file)
    if (hasTime) this.start(file)
    else this.defer(file)
    return hasTime
  }

  start(file: string): void {
    const progress = this.files.get(file)
    if (!progress || progress.partsRunning++ > 0) return
    this.timekeeper.started(file)
    this.conversation.send({type: 'started', file})
  }

  defer(file: string): void {
    const progress = this.files.get(file)
    if (!progress || progress.isDeferred) return
    progress.isDeferred = true
    // In the plan's order, what comes later must not overtake it.
    if (this.timetable.ownOrder) this.timekeeper.deferred(file)
    this.markPartial()
    this.conversation.send({type: 'deferred', file})
  }

  /** Ends a part. A file is reported with its last part, but a failure at once, in case the rest never comes. */
  finish(file: string, outcomes: readonly Outcome[], durationMs: number, flaky = false): void {
    const progress = this.files.get(file)
    if (!progress) return
    const {result} = progress
    result.outcome = outcomes.reduce(combineOutcomes, result.outcome)
    result.durationMs += durationMs
    result.flaky ||= flaky
    progress.partsRunning = Math.max(0, progress.partsRunning - 1)
    const isDone = --progress.partsLeft <= 0
    if (isDone) this.timekeeper.finished(file, result.durationMs)

    if (isDone || outcomes.some(isFailure)) {
      const moreMs = Math.round(result.durationMs - progress.reportedMs)
      progress.reportedMs = result.durationMs
      this.conversation.send({type: 'finished', file, ...result, durationMs: moreMs, finishedAt: date()})
    } else if (progress.partsRunning === 0) this.conversation.send({type: 'paused', file})
  }

  private markPartial(): void {
    if (!this.isPartial) this.conversation.markPartial()
    this.isPartial = true
  }
}
