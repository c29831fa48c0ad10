// Which tests fit in the time left, given how go runs them: packages in its own order and several at once, and in
// each the serial tests and then the parallel ones.
import {sum} from '../../collections'
import type {Estimate} from '../runner'
import type {GoTest} from './list'
import type {Toolchain} from './toolchain'

/** The tests of a step that lie in one package. */
export interface Part extends Estimate {
  /** The step's place in the order. */
  place: number
  tests: GoTest[]
}

/** A package that is running or still to come. */
export interface Candidate {
  /** The time that it takes before any of `parts`. */
  busyMs: number
  /** In the planned order. */
  parts: Part[]
}

/** The wall time of a binary that runs the first part, the first two, and so on. */
export function wallTimes(parts: readonly Part[], width: number): number[] {
  let [serialMs, parallelMs, longestMs] = [0, 0, 0]
  return parts.map(({tests, estimateMs}) => {
    const eachMs = estimateMs / tests.length
    const parallel = sum(tests, ({isParallel}) => Number(isParallel))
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
export function fitting(
  candidates: readonly Candidate[],
  widths: Toolchain['widths'],
  {leftMs, leewayMs}: {leftMs: number; leewayMs: number},
): Part[] {
  // A binary's own start and end are in no estimate, so most of the last part must lie within the budget.
  const fits = (part: Part, startMs: number, endMs: number): boolean =>
    part.required || (part.guessed ? startMs < leftMs : (startMs + endMs) / 2 < leftMs && endMs <= leftMs + leewayMs)

  // No time is held back for what would not fit even if its package began now.
  const packages = candidates.map(({busyMs, parts}) => {
    const ends = [busyMs, ...wallTimes(parts, widths.tests).map((ms) => busyMs + ms)]
    const misfit = parts.findIndex((part, index) => !fits(part, ends[index] ?? 0, ends[index + 1] ?? 0))
    return {ends, parts: misfit < 0 ? parts : parts.slice(0, misfit)}
  })

  /** When the last package that has to wait for a worker ends, if the steps before `place` run. */
  const queueEnd = (place: number): number => {
    const workers = Array<number>(Math.min(widths.packages, packages.length)).fill(0)
    let last = 0
    for (const {ends, parts} of packages) {
      const ms = ends[countWhile(parts, (part) => part.place < place)] ?? 0
      const start = Math.min(...workers)
      workers[workers.indexOf(start)] = start + ms
      if (start > 0 && ms > 0) last = Math.max(last, start + ms)
    }
    return last
  }
  const own = packages[0]?.parts ?? []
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
