import type {Observer, Order} from '../runner'
import type {Timetable} from './timekeeper'

/** The order as a timekeeper takes it, with each step known by the id of its first test. */
export function timetable({steps, budgetMs}: Order, observer: Observer): Timetable {
  const units = steps.map(({tests, ...estimate}) => ({id: tests[0]?.id ?? '', ...estimate}))
  return Number.isFinite(budgetMs)
    ? {units, budgetMs, msLeft: observer.timeLeft()}
    : {units, budgetMs: null, msLeft: null}
}
