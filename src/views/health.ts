// What a test's row says of its health.

import {RECENT_KEPT, type Test} from './rows'
/** The median of the test's last three durations, the lower of two; null if it has none. */
export function measuredMs({durations}: Test): number | null {
  const [a, b, c] = durations
  if (a === undefined || b === undefined) return a ?? null
  return c === undefined ? Math.min(a, b) : Math.max(Math.min(a, b), Math.min(Math.max(a, b), c))
}

function ones(bits: number): number {
  let total = 0
  for (let rest = bits; rest !== 0; rest &= rest - 1) total++
  return total
}

/** How many results `recent` holds, at most: skips count as runs, and leave no bit. */
export function recentResults({runs}: Test): number {
  return Math.min(runs, RECENT_KEPT)
}

export function recentFailures({recent}: Test): number {
  return ones(recent)
}

/** How often it went from passing to failing or back, among its latest results. */
export function flips(test: Test): number {
  const {recent} = test
  const pairs = Math.max(0, recentResults(test) - 1)
  return ones((recent ^ (recent >>> 1)) & (2 ** pairs - 1))
}

/** It has lately needed a retry, or flipped more often than one break and one fix explain. */
export function isFlaky(test: Test): boolean {
  return test.retried !== 0 || (test.recent !== 0 && flips(test) > 2)
}

/** A turn that brought no outcome does not count here: people ask when a test last told them something. */
export function waitMs(test: Test, now: number): number {
  return Math.max(0, now - (test.ranAt ?? test.statusAt))
}
