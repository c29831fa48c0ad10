import type {Observer, Order} from '../runner'
import type {Timetable} from './timekeeper'

/** The order as a timekeeper takes it, with each step known by the id of its first test. */
export function timetable({steps, budgetMs, ownOrder, postponesBail}: Order, observer: Observer): Timetable {
  const units = steps.map(({tests, ...estimate}) => ({id: tests[0]?.id ?? '', ...estimate}))
  const time = Number.isFinite(budgetMs) ? {budgetMs, msLeft: observer.timeLeft()} : {budgetMs: null, msLeft: null}
  return {units, ownOrder, postponesBail, ...time}
}
