// Saves a run's results while it goes on, so that even SIGKILL loses about a second of them at most.
import {DatabaseError} from '../errors'
import type {Batch, Recording} from '../operations/recording'
import type {Result, TestRef} from '../suite/model'

const INTERVAL_MS = 1000
/** A save in mid-run must not hold up the runner, or the hard timeout. The last save waits in full. */
export const BRIEF_LOCK_TIMEOUT_MS = 500

export interface Ending {
  elapsedMs: number
  exitCode?: number
}

export class Saver {
  /** The tests that have begun and not finished, by id. */
  readonly running = new Map<string, {test: TestRef; since: number; noted: boolean}>()
  /** Results that the database does not have yet. */
  unsaved: Result[] = []
  private missed: TestRef[] = []
  private timer?: NodeJS.Timeout
  private nextSaveAt = 0

  constructor(
    private readonly recording: Recording,
    private readonly immediately: boolean,
  ) {}

  started(test: TestRef): void {
    if (this.running.has(test.id)) return
    this.running.set(test.id, {test, since: performance.now(), noted: false})
    if (this.immediately && performance.now() >= this.nextSaveAt) this.saveSoFar()
    else this.schedule()
  }

  finished(result: Result): void {
    this.running.delete(result.id)
    this.unsaved.push(result)
    this.schedule()
  }

  passedOver(test: TestRef): void {
    this.missed.push(test)
  }

  /** A failure here is not yet an error: the results stay, and the last save reports it if it persists. */
  saveSoFar(): void {
    this.nextSaveAt = performance.now() + (this.immediately ? 0 : INTERVAL_MS)
    try {
      this.save({lockTimeout: BRIEF_LOCK_TIMEOUT_MS})
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error
      this.nextSaveAt += 5 * INTERVAL_MS
    }
  }

  saveLast(ending: Ending): void {
    this.save({last: true, ...ending})
  }

  cancel(): void {
    clearTimeout(this.timer)
    this.timer = undefined
  }

  private schedule(): void {
    this.timer ??= setTimeout(() => this.saveSoFar(), Math.max(0, this.nextSaveAt - performance.now()))
  }

  private save(options: Omit<Batch, 'results'>): void {
    this.cancel()
    const begun = [...this.running.values()].filter(({noted}) => !noted)
    this.recording.add({results: this.unsaved, started: begun.map(({test}) => test), missed: this.missed, ...options})
    for (const entry of begun) entry.noted = true
    this.unsaved = []
    this.missed = []
  }
}
