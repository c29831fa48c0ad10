// Decides whether there is time for a unit. It is loaded inside runners too, so that asking costs them nothing.
import type {Estimate} from '../runner'

/** A unit may run over the budget by this share of it, rather than wait for the next run. */
export const LEEWAY = 0.05

export interface Timetable {
  /** In the planned order. */
  units: (Estimate & {id: string})[]
  ownOrder: boolean
  postponesBail: boolean
  /** Both are null where there is no budget. */
  budgetMs: number | null
  msLeft: number | null
}

// Held from the start, where a library that fakes the clock does not look.
const nanoseconds = process.hrtime.bigint.bind(process.hrtime)
export const now = (): number => Number(nanoseconds()) / 1e6

/**
 * A runner that keeps the order asks `mayStart` of each unit in turn. One that has an order of its own asks the same,
 * and time is then held back for the units that the plan puts earlier.
 */
export class Timekeeper {
  private readonly waiting: Map<string, Estimate>
  private readonly running = new Map<string, {unit: Estimate; since: number}>()
  private readonly deadline: number
  private readonly leewayMs: number
  /** The guessed units that have finished. They say more of the others than any guess does. */
  private readonly measured = {units: 0, ms: 0}

  constructor(
    {units, budgetMs, msLeft}: Pick<Timetable, 'units' | 'budgetMs' | 'msLeft'>,
    private readonly workers: number,
  ) {
    this.waiting = new Map(units.map((unit) => [unit.id, unit]))
    this.deadline = now() + (msLeft ?? Infinity)
    this.leewayMs = (budgetMs ?? 0) * LEEWAY
  }

  /** For a worker that is free now. A unit that has begun may always go on. */
  mayStart(id: string): boolean {
    if (this.running.has(id) || this.deadline === Infinity) return true
    for (const other of this.fitting()) if (other === id) return true
    return false
  }

  /** The waiting units that fit by their estimates, in order, with the first of them starting now. */
  *fitting(): Generator<string> {
    const present = now()
    const busyUntil = [...this.running.values()].map(({unit, since}) => Math.max(present, since + this.estimate(unit)))
    do busyUntil.push(present)
    while (busyUntil.length < this.workers)

    for (const [id, unit] of this.waiting) {
      const start = Math.min(...busyUntil)
      const end = start + this.estimate(unit)
      const fits = start < this.deadline && (unit.guessed || end <= this.deadline + this.leewayMs)
      if (!fits && !unit.required) return
      busyUntil[busyUntil.indexOf(start)] = end
      yield id
    }
  }

  started(id: string): void {
    const unit = this.waiting.get(id)
    if (unit) this.running.set(id, {unit, since: now()})
    this.waiting.delete(id)
  }

  /** The unit will not run, so no time is held back for it. */
  deferred(id: string): void {
    this.waiting.delete(id)
  }

  finished(id: string, durationMs: number): void {
    if (this.running.get(id)?.unit.guessed) {
      this.measured.units++
      this.measured.ms += durationMs
    }
    this.running.delete(id)
    this.waiting.delete(id)
  }

  private estimate({guessed, estimateMs}: Estimate): number {
    return guessed && this.measured.units > 0 ? this.measured.ms / this.measured.units : estimateMs
  }
}
