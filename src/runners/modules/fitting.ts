// Which tests fit in the time left, when modules run in the runner's order, and perhaps several at once.
import {sum} from '../../collections'
import type {ListedTest} from '../../suite/model'
import type {Estimate} from '../runner'
import type {Module} from './module'

/** The tests of a step that lie in one module. */
export interface Part<Test extends ListedTest = ListedTest> extends Estimate {
  /** The step's place in the order. */
  place: number
  tests: Test[]
}

/** A module that is running or still to come. */
export interface Candidate<Test extends ListedTest> {
  module: Module
  /** The time that it takes before any of `parts`. */
  busyMs: number
  /** In the planned order. */
  parts: Part<Test>[]
}

/** The wall time of a start with the first part, the first two, and so on. */
export function wallTimes(parts: readonly Part[], {width, serial}: Module): number[] {
  let [serialMs, parallelMs, longestMs] = [0, 0, 0]
  return parts.map(({tests, estimateMs}) => {
    const eachMs = estimateMs / tests.length
    const parallel = sum(tests, (test) => Number(!serial?.has(test)))
    serialMs += eachMs * (tests.length - parallel)
    parallelMs += eachMs * parallel
    if (parallel > 0) longestMs = Math.max(longestMs, eachMs)
    return serialMs + Math.max(longestMs, parallelMs / width)
  })
}

/**
 * The parts of the first candidate that may run. The others follow in the order in which they get a worker, and time
 * is held back for those of their parts that the plan puts earlier.
 */
export function fitting<Test extends ListedTest>(
  candidates: readonly Candidate<Test>[],
  width: number,
  {leftMs, leewayMs}: {leftMs: number; leewayMs: number},
): Part<Test>[] {
  // A module's own start and end are in no estimate, so most of the last part must lie within the budget.
  const fits = (part: Part, startMs: number, endMs: number): boolean =>
    part.required || (part.guessed ? startMs < leftMs : (startMs + endMs) / 2 < leftMs && endMs <= leftMs + leewayMs)

  // No time is held back for what would not fit even if its module began now.
  const modules = candidates.map(({module, busyMs, parts}) => {
    const ends = [busyMs, ...wallTimes(parts, module).map((ms) => busyMs + ms)]
    const misfit = parts.findIndex((part, index) => !fits(part, ends[index] ?? 0, ends[index + 1] ?? 0))
    return {ends, parts: misfit < 0 ? parts : parts.slice(0, misfit)}
  })

  /** When the last module that has to wait for a worker ends, if the steps before `place` run. */
  const queueEnd = (place: number): number => {
    const workers = Array<number>(Math.min(width, modules.length)).fill(0)
    let last = 0
    for (const {ends, parts} of modules) {
      const ms = ends[countWhile(parts, (part) => part.place < place)] ?? 0
      const start = Math.min(...workers)
      workers[workers.indexOf(start)] = start + ms
      if (start > 0 && ms > 0) last = Math.max(last, start + ms)
    }
    return last
  }
  const own = modules[0]?.parts ?? []
  return own.slice(
    0,
    countWhile(own, (part) => part.required || queueEnd(part.place + 1) <= leftMs),
  )
}

/** By bisection: `holds` must be true of the first items and false of the rest. */
function countWhile<T>(items: readonly T[], holds: (item: T) => boolean): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (holds(items[middle] as T)) low = middle + 1
    else high = middle
  }
  return low
}
