// Decides which files run. Playwright keeps its own order and goes project by project, so time is held back both for
// the files that the plan puts earlier and for the rest of those that have begun.
import type {Schedule} from '../conversation/hook-schedule'
import {now, Timekeeper} from '../conversation/timekeeper'
import type {Estimate} from '../runner'
import type {SpecFile} from './hook-file'

export class Gate {
  /** In the planned order. */
  private readonly waiting = new Map<SpecFile, Estimate>()
  private readonly admitted = new Map<SpecFile, Estimate>()
  private readonly deadline: number

  constructor(
    private readonly schedule: Schedule,
    files: ReadonlyMap<string, SpecFile>,
    private readonly workers: number,
  ) {
    this.deadline = now() + (schedule.timetable.msLeft ?? Infinity)
    for (const unit of schedule.timetable.units) {
      const file = files.get(unit.id)
      if (file) this.waiting.set(file, unit)
    }
  }

  /** The first answer for a file stands. */
  admit(file: SpecFile): boolean {
    const unit = this.waiting.get(file)
    if (unit && (unit.required || this.deadline === Infinity || this.hasTime(file))) this.admitted.set(file, unit)
    else if (unit) this.schedule.defer(file.path)
    this.waiting.delete(file)
    return this.admitted.has(file)
  }

  /** Gives up the files that the plan puts later than this one. */
  endAfter({path}: SpecFile): void {
    const places = new Map(this.schedule.timetable.units.map(({id}, place) => [id, place]))
    for (const file of this.waiting.keys())
      if ((places.get(file.path) ?? 0) > (places.get(path) ?? 0)) this.waiting.delete(file)
  }

  isWaiting(file: SpecFile): boolean {
    return this.waiting.has(file)
  }

  isAdmitted(file: SpecFile): boolean {
    return this.admitted.has(file)
  }

  private hasTime(file: SpecFile): boolean {
    const msLeft = this.deadline - now()
    if (msLeft <= 0) return false
    const waiting = [...this.waiting]
    const place = waiting.findIndex(([other]) => other === file)
    // A file that goes before its turn must fit for sure: the leeway is for those that it overtakes.
    const overtakes = place > 0
    const begun = [...this.admitted].filter(([{pending}]) => pending.size > 0)
    const testMs = this.meanOfGuessed()

    const units = [...begun, ...waiting.slice(0, place + 1)].flatMap(([other, unit]) => {
      const width = Math.min(other.width, other.pending.size, this.workers)
      return Array<Estimate>(width).fill({
        estimateMs: workLeft(other, unit, testMs) / width,
        guessed: unit.guessed && !overtakes,
        required: unit.required || this.admitted.has(other),
      })
    })
    const budgetMs = overtakes ? 0 : this.schedule.timetable.budgetMs
    const timetable = {units: units.map((unit, index) => ({...unit, id: String(index)})), budgetMs, msLeft}
    return [...new Timekeeper(timetable, this.workers).fitting()].length === units.length
  }

  /** What a test has taken so far in the files of unknown duration. It says more of the others than any guess does. */
  private meanOfGuessed(): number | undefined {
    let [tests, ms] = [0, 0]
    for (const [file, {guessed}] of this.admitted) {
      if (!guessed) continue
      tests += file.tests.length - file.pending.size
      ms += file.spentMs
    }
    return tests > 0 ? ms / tests : undefined
  }
}

function workLeft({tests, pending, running, spentMs}: SpecFile, unit: Estimate, testMs?: number): number {
  const done = tests.length - pending.size
  const byEstimate = unit.estimateMs - spentMs
  const byOwnTests = done > 0 ? (spentMs / done) * pending.size : undefined
  const byOtherTests = testMs === undefined ? undefined : testMs * pending.size
  // Between two projects, what the file has just taken corrects an estimate that is too low.
  const ms = unit.guessed
    ? (byOwnTests ?? byOtherTests ?? byEstimate)
    : Math.max(byEstimate, running.size === 0 ? (byOwnTests ?? 0) : 0)
  const runningMs = [...running.values()].reduce((sum, since) => sum + now() - since, 0)
  return Math.max(0, ms - runningMs)
}
