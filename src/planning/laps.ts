import {type Run, type Test} from '../views/rows'
export interface LapProgress {
  number: number
  /** The tests that have had a turn in this lap, and given an outcome. */
  done: number
  total: number
}

/** A lap ends when all the tests that were waiting at its start have had a turn. */
export function isLapOver({lap}: Run, tests: readonly Test[]): boolean {
  return !lap || tests.every((test) => test.since >= lap.start)
}

export function lapProgress({lap}: Run, tests: readonly Test[]): LapProgress | null {
  if (!lap) return null
  const done = tests.filter((test) => test.since >= lap.start && test.sinceBefore !== null && test.misses === 0).length
  return {number: lap.number, done, total: tests.length}
}
