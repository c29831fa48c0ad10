// The runner's side of the conversation. This file runs inside the runner, as does every `hook*.ts`.
import fs from 'node:fs'
import path from 'node:path'
import {combineOutcomes, isFailure, type Outcome} from '../../suite/model'
import {
  type Answer,
  ANSWER_FILE,
  type FileResult,
  FOLDER_VARIABLE,
  type Greeting,
  GREETING_FILE,
  type Listed,
  type Message,
  MESSAGES_FILE,
} from './messages'
import {Timekeeper, type Timetable} from './timekeeper'

const POLL_MS = 2

// Held from the start, because tests in this process may replace them.
const {existsSync, openSync, readFileSync, writeSync} = fs
const {now: date} = Date
const exit = process.exit.bind(process)

/** Undefined in the runner's workers, and in a runner that a test has started: only the first to ask takes part. */
export function join(): Conversation | undefined {
  const folder = process.env[FOLDER_VARIABLE]
  delete process.env[FOLDER_VARIABLE]
  return folder ? new Conversation(folder) : undefined
}

export class Conversation {
  readonly greeting: Greeting
  private readonly messages: number

  constructor(readonly folder: string) {
    this.greeting = JSON.parse(readFileSync(path.join(folder, GREETING_FILE), 'utf8')) as Greeting
    this.messages = openSync(path.join(folder, MESSAGES_FILE), 'a')
  }

  send(message: Message): void {
    writeSync(this.messages, `${JSON.stringify(message)}\n`)
  }

  /** Ends the runner before any test has begun. samples then shows the two sentences as its own error. */
  refuse(problem: string, hint: string): never {
    this.send({type: 'refused', problem, hint})
    return exit(2)
  }

  requireVersion(runner: string, version: string, oldest: string): void {
    if (version.localeCompare(oldest, 'en', {numeric: true}) >= 0) return
    this.refuse(`${runner} ${version} is too old for samples to drive.`, `Use ${runner} ${oldest} or later.`)
  }

  /** For a release that lacks something which the hook relies on. */
  refuseVersion(runner: string, version: string): never {
    return this.refuse(
      `samples cannot drive ${runner} ${version}.`,
      'Use a version that docs/runners.md names, or upgrade samples.',
    )
  }

  /**
   * Says which files exist, and waits for their order. A file is named once for each part in which it runs, as in
   * two projects. If nothing is to run, the process ends here.
   */
  list(listed: Listed, workers = 1): Schedule {
    return this.tryList(listed, workers) ?? exit(0)
  }

  /** The same, for a runner that has something to tear down by now: undefined if nothing is to run. */
  tryList(listed: Listed, workers = 1): Schedule | undefined {
    this.send({type: 'listed', ...listed, files: [...new Set(listed.files)]})
    const answer = this.awaitAnswer()
    return answer ? new Schedule(this, answer, listed.files, workers) : undefined
  }

  private awaitAnswer(): Answer {
    const file = path.join(this.folder, ANSWER_FILE)
    while (!existsSync(file)) {
      process.kill(this.greeting.pid, 0) // Throws once samples is gone.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS)
    }
    return JSON.parse(readFileSync(file, 'utf8')) as Answer
  }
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
  private readonly files = new Map<string, Progress>()

  constructor(
    private readonly conversation: Conversation,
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
    }
  }

  isPlanned(file: string): boolean {
    return this.files.has(file)
  }

  /** Those of the runner's own objects that are planned, in the planned order. */
  arrange<T>(items: readonly T[], fileOf: (item: T) => string): T[] {
    const place = (item: T): number => this.files.get(fileOf(item))?.place ?? -1
    return items.filter((item) => place(item) >= 0).sort((a, b) => place(a) - place(b))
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
}
