// The files in this folder run inside a JavaScript runner. They read their orders from one file and append what they
// see to another, which survives whatever becomes of the runner.
import {createHash} from 'node:crypto'
import {appendFileSync, readFileSync} from 'node:fs'
import {combineOutcomes, isFailure, type Outcome} from '../../suite/model'

export const ORDERS_VARIABLE = 'SAMPLES_HOOK_ORDERS'

export interface Orders {
  events: string
  /** The files to run. Without them, list the files and exit. */
  files?: string[]
  /** What the adapter wants its hook to know. */
  notes?: unknown
}

export interface Listed {
  type: 'listed'
  files: string[]
  bails?: boolean
  blind?: boolean
  /** What the hook wants its adapter to know. */
  notes?: unknown
}

export type HookEvent =
  | Listed
  | {type: 'started' | 'paused'; file: string}
  /** A `provisional` result counts only if no other follows for the file. */
  | {
      type: 'finished'
      file: string
      outcome: Outcome
      durationMs?: number
      flaky?: boolean
      finishedAt: number
      provisional?: boolean
    }

const ordersFile = process.env[ORDERS_VARIABLE]

/** Undefined in a runner that a test has started, which must be left alone. */
export const orders = ordersFile ? (JSON.parse(readFileSync(ordersFile, 'utf8')) as Orders) : undefined

/** Keeps the processes that are started from now on out of it. */
export function hideOrders(): void {
  delete process.env[ORDERS_VARIABLE]
}

export function emit(event: HookEvent): void {
  if (orders) appendFileSync(orders.events, `${JSON.stringify(event)}\n`)
}

export function listAndExit(listing: Omit<Listed, 'type'>): never {
  emit({type: 'listed', ...listing, files: [...new Set(listing.files)]})
  process.exit(0)
}

/** This file exists if the process of a test file was ended by `process.exit()`, which node:test takes for a pass. */
export function earlyExitMarker(file: string): string {
  return `${orders?.events}.${createHash('sha256').update(file).digest('hex').slice(0, 16)}`
}

/** Adds up the tests of a file. */
export class FileTally {
  private outcome?: Outcome
  private durationMs = 0
  private flaky = false

  constructor(readonly file: string) {}

  add(outcome: Outcome, durationMs = 0, flaky = false): this {
    this.outcome = combineOutcomes(this.outcome ?? outcome, outcome)
    this.durationMs += durationMs
    this.flaky ||= flaky
    return this
  }

  get hasFailed(): boolean {
    return isFailure(this.outcome ?? null)
  }

  /** Reports what was added since the last time. `wallMs` counts if it is more, as it includes hooks and imports. */
  report(wallMs = 0): void {
    const {file, outcome = 'skipped', flaky} = this
    emit({
      type: 'finished',
      file,
      outcome,
      flaky,
      durationMs: Math.round(Math.max(wallMs, this.durationMs)),
      finishedAt: Date.now(),
    })
    this.durationMs = 0
  }
}
